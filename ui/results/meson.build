ui_sources += files(
  'rw-crack-plot.c',
  'rw-influence-card.c',
  'rw-probe-card.c',
  'rw-ratings-card.c',
  'rw-result-cards.c',
  'rw-result-files.c',
  'rw-solve-mode.c',
  'rw-study.c',
)
