glib_tests += files('test-idealize.c')
