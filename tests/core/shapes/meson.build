glib_tests += files('test-curves.c', 'test-shapes.c', 'test-shapes-again.c')
