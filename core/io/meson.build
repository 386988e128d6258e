core_deps += dependency('zlib')
core_sources += files(
  'rw-decimal.cc',
  'rw-format.c',
  'rw-index-set.c',
  'rw-inflate.c',
  'rw-input.c',
  'rw-io.c',
  'rw-listing.c',
  'rw-losses.c',
  'rw-names.c',
  'rw-number-map.c',
  'rw-output.c',
  'rw-polygon.c',
  'rw-printer.c',
  'rw-reading.c',
  'rw-scanner.c',
  'rw-span.c',
  'rw-writing.c',
)
subdir('medit')
subdir('msh')
subdir('inp')
subdir('surface')
subdir('vtk')
