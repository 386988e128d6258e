core_sources += files(
  'rw-convert.c',
  'rw-curved-cell.c',
  'rw-middles.c',
  'rw-retype.c',
  'rw-split.c',
  'rw-spread.c',
  'rw-unfold.c',
)
