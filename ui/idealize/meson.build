ui_sources += files('rw-ideal-cards.c', 'rw-idealize-mode.c')
