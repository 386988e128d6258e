core_sources += files(
  'rw-ends.c',
  'rw-fillet.c',
  'rw-layout.c',
  'rw-room.c',
  'rw-stretch.c',
  'rw-sweep.c',
  'rw-trace.c',
  'rw-walk.c',
)
