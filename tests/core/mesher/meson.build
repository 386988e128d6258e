glib_tests += files('test-mesher.c', 'test-topology.c')
