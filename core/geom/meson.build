core_sources += files(
  'rw-box-tree.c',
  'rw-ellipse.c',
  'rw-scatter.c',
  'rw-sheet.c',
  'rw-simplex.c',
  'rw-surface.c',
)
