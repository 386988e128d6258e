core_sources += files(
  'rw-analysis.c',
  'rw-edit.c',
  'rw-history.c',
  'rw-model.c',
  'rw-moved-model.c',
)
core_sources += files('rw-model-copy.c')
