glib_tests += files('test-box-tree.c', 'test-simplex.c', 'test-surface.c')
