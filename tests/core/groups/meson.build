glib_tests += files('test-groups.c')
