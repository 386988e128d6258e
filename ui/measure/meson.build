ui_sources += files('rw-measure-mode.c')
