campaign_sequence = executable('campaign-sequence',
  'rw-disguise.c', 'rw-poor-cells.c', 'rw-random-edit.c', 'rw-verdict.c', 'sequence.c',
  dependencies: test_support_dep,
)
