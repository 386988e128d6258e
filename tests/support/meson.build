test_support_sources = files(
  'rw-test-edits.c',
  'rw-test-files.c',
  'rw-test-models.c',
  'rw-test-snapshot.c',
  'rw-test-tools.c',
  'rw-test-zones.c',
)

test_support_dep = declare_dependency(
  link_with: static_library('test-support', test_support_sources,
    dependencies: core_dep,
  ),
  dependencies: core_dep,
)
