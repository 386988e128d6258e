glib_tests += files('test-comm-script.c')
