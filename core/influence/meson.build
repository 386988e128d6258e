core_sources += files('rw-contrast.c', 'rw-influence.c', 'rw-local-problem.c')
