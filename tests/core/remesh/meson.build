glib_tests += files('test-tetgen.c')
