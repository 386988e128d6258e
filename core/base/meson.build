core_sources += files('rw-error.c', 'rw-helper.c', 'rw-memory.c', 'rw-parallel.c', 'rw-task.c')
core_sources += files('rw-machine.c')

helper_dir = get_option('prefix') / get_option('libexecdir') / 'rework'
helper_places = configuration_data()
helper_places.set_quoted('RW_BUILD_DIR', meson.project_build_root())
helper_places.set_quoted('RW_LIBEXEC_DIR', helper_dir)
helper_places.set_quoted('RW_BIN_FOLDER', '/' + get_option('bindir'))
helper_places.set_quoted('RW_LIB_FOLDER', '/' + get_option('libdir'))
helper_places.set_quoted('RW_HELPER_FOLDER', '/' + get_option('libexecdir') / 'rework')
configure_file(output: 'rw-helper-places.h', configuration: helper_places)
