glib_tests += files(
  'test-adjacency.c',
  'test-basis.c',
  'test-cell.c',
  'test-quality.c',
  'test-retype.c',
  'test-skin.c',
  'test-validate.c',
)
