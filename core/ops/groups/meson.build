core_sources += files(
  'rw-anatomy.c',
  'rw-elementary.c',
  'rw-extent-words.c',
  'rw-group-edits.c',
  'rw-histogram.c',
  'rw-member-list.c',
  'rw-op-group-members.c',
  'rw-op-group.c',
  'rw-select.c',
  'rw-selection.c',
  'rw-step-changes.c',
)
