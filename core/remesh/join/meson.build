core_sources += files(
  'rw-contact.c',
  'rw-hull.c',
  'rw-join-cut.c',
  'rw-join-outcome.c',
  'rw-join-share.c',
  'rw-join-sort.c',
  'rw-join-weld.c',
  'rw-join.c',
  'rw-part-skin.c',
  'rw-pit-fill.c',
  'rw-pit.c',
)
