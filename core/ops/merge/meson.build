core_sources += files(
  'rw-adopt.c',
  'rw-attach.c',
  'rw-features.c',
  'rw-joint-analysis.c',
  'rw-joint-edit.c',
  'rw-joint-fields.c',
  'rw-joint.c',
  'rw-merge.c',
  'rw-pose.c',
  'rw-prism.c',
  'rw-turn-loads.c',
)
