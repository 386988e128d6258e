core_sources += files(
  'rw-ends.c',
  'rw-fillet.c',
  'rw-layout.c',
  'rw-room.c',
  'rw-sweep.c',
  'rw-trace.c',
)
