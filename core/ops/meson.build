core_sources += files(
  'rw-args.c',
  'rw-operator.c',
  'rw-operators.c',
  'rw-op-defeature.c',
  'rw-op-edges.c',
  'rw-op-mesh.c',
  'rw-op-setup.c',
  'rw-page.c',
  'rw-report.c',
  'rw-tallies.c',
)
subdir('blend')
subdir('convert')
subdir('groups')
subdir('merge')
subdir('simplify')
subdir('tools')
