# Every build compiles the harness, so that it is linted and stays true; tests/fuzz/run links it.
fuzz_harness = static_library('fuzz-harness', 'fuzz-formats.c', dependencies: core_dep)

if cc.get_id() == 'clang'
  executable('fuzz-formats',
    link_whole: fuzz_harness,
    dependencies: core_dep,
    link_args: '-fsanitize=fuzzer',
    build_by_default: false,
  )
endif
