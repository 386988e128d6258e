glib_tests += files(
  'test-interpolate.c',
  'test-nodal-loads.c',
  'test-proposals.c',
  'test-review.c',
  'test-setup.c',
)
