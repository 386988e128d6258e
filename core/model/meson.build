core_sources += files(
  'rw-analysis.c',
  'rw-edit.c',
  'rw-model.c',
)
