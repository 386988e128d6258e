core_sources += files('rw-adapt.c', 'rw-contrast.c', 'rw-detail-ratings.c')
core_sources += files('rw-influence.c', 'rw-local-problem.c')
