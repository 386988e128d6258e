core_sources += files(
  'rw-convert.c',
  'rw-curved-cell.c',
  'rw-middles.c',
  'rw-split.c',
  'rw-spread.c',
  'rw-unfold.c',
)
