glib_tests += files('test-cad.c')
