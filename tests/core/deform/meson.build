glib_tests += files('test-force-density.c')
