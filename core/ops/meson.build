core_sources += files(
  'rw-args.c',
  'rw-operator.c',
  'rw-operators.c',
  'rw-report.c',
)
subdir('convert')
