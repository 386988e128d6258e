core_sources += files(
  'rw-mesh-settings.c',
)
