# The only interface that is installed. All else in core stays free to change.
exports = meson.current_source_dir() / 'rework.map'
public_library = shared_library('rework', 'rework.c', 'rw-catalogue.c',
  dependencies: core_dep,
  # Never unloaded, as its threads and its types in GLib would outlive the code.
  link_args: ['-Wl,--version-script=' + exports, '-Wl,-z,nodelete'],
  link_depends: exports,
  version: meson.project_version(),
  soversion: 0,
  install: true,
)
install_headers('rework.h')
import('pkgconfig').generate(name: 'rework',
  description: 'Edits finite element models, keeping their groups and loads',
  libraries: ['-L${libdir}', '-lrework'],
  version: meson.project_version(),
)

# Built here so that the compiler and the lint see it.
executable('example', 'example.c', link_with: public_library)
