ui_sources += files('rw-mesh-mode.c', 'rw-mesh-plan.c', 'rw-mesh-sketch.c')
