glib_tests += files('test-groups.c')
glib_tests += files('test-domain.c')
