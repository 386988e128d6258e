ui_sources += files(
  'rw-changes-mode.c',
  'rw-choice-card.c',
  'rw-choice.c',
  'rw-group-list.c',
  'rw-groups-mode.c',
  'rw-histogram-chart.c',
  'rw-quality-mode.c',
)
