core_sources += files(
  'rw-obj-write.c',
  'rw-obj.c',
  'rw-stl-write.c',
  'rw-stl.c',
  'rw-tiles.c',
)
