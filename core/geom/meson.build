core_sources += files('rw-box-tree.c', 'rw-simplex.c', 'rw-surface.c')
