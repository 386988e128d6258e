core_sources += files(
  'rw-analysis.c',
  'rw-edit.c',
  'rw-history.c',
  'rw-model.c',
  'rw-moved-model.c',
)
