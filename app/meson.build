app_sources = files(
  'main.c',
  'rw-call.c',
  'rw-command-check.c',
  'rw-command-edit.c',
  'rw-command-info.c',
  'rw-command-render.c',
  'rw-command-shapes.c',
  'rw-commands.c',
  'rw-flags.c',
  'rw-hint.c',
  'rw-json.c',
  'rw-print-report.c',
)
