core_sources += files(
  'rw-tetgen.c',
)

helper_dir = get_option('prefix') / get_option('libexecdir') / 'rework'
helper_places = configuration_data()
helper_places.set_quoted('RW_BUILD_DIR', meson.project_build_root())
helper_places.set_quoted('RW_LIBEXEC_DIR', helper_dir)
configure_file(output: 'rw-helper-places.h', configuration: helper_places)

# A process of its own: see rw-tetgen.h.
tetgen_helper = executable('rework-tetgen', 'rw-tetgen-helper.cpp',
  include_directories: include_directories('../..'),
  dependencies: meson.get_compiler('cpp').find_library('tet', has_headers: 'tetgen.h'),
  install: true,
  install_dir: helper_dir,
)
