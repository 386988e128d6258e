# It sees only what a user's program sees.
test('test-library',
  executable('test-library', 'test-library.c',
    include_directories: core_include,
    link_with: public_library,
    dependencies: [dependency('glib-2.0'), cc.find_library('m')],
  ),
  env: test_environment,
  protocol: 'tap',
  timeout: 300,
)
