core_sources += files(
  'rw-crack-path.c',
  'rw-crack.c',
  'rw-cut.c',
  'rw-deform.c',
  'rw-drill.c',
  'rw-incise.c',
  'rw-mouth.c',
  'rw-moves.c',
  'rw-remesh.c',
  'rw-ring-fillet.c',
  'rw-tools.c',
)
