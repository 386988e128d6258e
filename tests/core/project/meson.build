glib_tests += files('test-project.c')
