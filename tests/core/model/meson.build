glib_tests += files('test-edit.c', 'test-history.c', 'test-model.c')
