core_sources += files('rw-unv.c', 'rw-unv-read.c', 'rw-unv-types.c', 'rw-unv-write.c')
