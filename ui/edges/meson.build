ui_sources += files('rw-edges-mode.c')
