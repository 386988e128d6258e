ui_sources += files('rw-detail-list.c', 'rw-details-mode.c')
