core_sources += files(
  'rw-groups.c',
)
