glib_tests += files('test-deform.c', 'test-force-density.c', 'test-objectives.c', 'test-rings.c')
