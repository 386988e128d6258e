core_sources += files(
  'rw-domain.c',
  'rw-groups.c',
  'rw-rulings.c',
)
