core_sources += files('rw-error.c', 'rw-task.c')
