glib_tests += files('test-crack.c', 'test-remove.c', 'test-sequences.c', 'test-tetgen.c')
