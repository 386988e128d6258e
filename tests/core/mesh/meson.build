glib_tests += files('test-skin.c')
