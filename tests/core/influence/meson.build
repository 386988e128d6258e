glib_tests += files('test-influence.c')
