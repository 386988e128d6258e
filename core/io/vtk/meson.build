core_deps += [dependency('expat'), dependency('liblz4'), dependency('liblzma')]
core_sources += files(
  'rw-vtk-array.c',
  'rw-vtk-export.c',
  'rw-vtk-import.c',
  'rw-vtk-read.c',
  'rw-vtk-write.c',
  'rw-vtk.c',
  'rw-vtu-block.c',
  'rw-vtu-data.c',
  'rw-vtu-read.c',
  'rw-vtu-write.c',
)
