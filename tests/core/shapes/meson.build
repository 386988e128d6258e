glib_tests += files('test-curves.c', 'test-outline.c', 'test-shapes.c', 'test-shapes-again.c')
