subdir('inp')
subdir('med')
glib_tests += files(
  'test-bad-files.c',
  'test-names.c',
  'test-numbers.c',
  'test-output.c',
  'test-round-trips.c',
  'test-samples.c',
)
