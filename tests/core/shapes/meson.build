glib_tests += files('test-curves.c', 'test-shapes.c')
