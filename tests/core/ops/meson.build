glib_tests += files('test-args.c', 'test-run.c')
glib_tests += files('test-blend.c', 'test-convert.c', 'test-simplify.c')
glib_tests += files('groups/test-group-regions.c')
glib_tests += files('test-merge.c')
