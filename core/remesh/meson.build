core_sources += files(
  'rw-tetgen.c',
)

# A process of its own: see rw-tetgen.h.
tetgen_helper = executable('rework-tetgen', 'rw-tetgen-helper.cpp',
  include_directories: include_directories('../..'),
  dependencies: meson.get_compiler('cpp').find_library('tet', has_headers: 'tetgen.h'),
  install: true,
  install_dir: helper_dir,
)
