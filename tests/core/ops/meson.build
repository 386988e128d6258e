glib_tests += files('test-args.c', 'test-run.c')
