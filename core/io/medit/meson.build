core_sources += files(
  'rw-medit-read.c',
  'rw-medit-write.c',
  'rw-medit.c',
)
