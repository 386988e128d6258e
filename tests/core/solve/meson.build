glib_tests += files('test-limits.c')
