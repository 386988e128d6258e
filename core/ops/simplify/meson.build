core_sources += files(
  'rw-decimate.c',
  'rw-envelope.c',
  'rw-faces.c',
  'rw-fasten.c',
  'rw-folds.c',
  'rw-interior.c',
  'rw-loosen.c',
  'rw-obstacles.c',
  'rw-radii.c',
  'rw-simplify.c',
)
