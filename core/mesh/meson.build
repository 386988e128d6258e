core_sources += files(
  'rw-adjacency.c',
  'rw-basis.c',
  'rw-cell.c',
  'rw-measure.c',
  'rw-mesh.c',
  'rw-quality.c',
  'rw-retype.c',
  'rw-skin.c',
  'rw-validate.c',
)
