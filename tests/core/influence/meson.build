glib_tests += files('test-influence.c', 'test-ratings.c')
