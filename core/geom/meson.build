core_sources += files('rw-box-tree.c', 'rw-scatter.c', 'rw-simplex.c', 'rw-surface.c')
