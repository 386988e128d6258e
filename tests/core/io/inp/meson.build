glib_tests += files('test-inp.c')
executable('reissue-deck', 'reissue-deck.c', dependencies: test_support_dep)
