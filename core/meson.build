core_sources = []
core_deps = [dependency('gio-2.0'), dependency('json-glib-1.0'), cc.find_library('m')]

# Each folder uses only those before it.
subdir('base')
subdir('geom')
subdir('mesh')
subdir('groups')
subdir('model')
subdir('io')
subdir('shapes')
subdir('deform')
subdir('remesh')
subdir('carry')
subdir('solve')
subdir('details')
subdir('influence')
subdir('cad')
subdir('mesher')
subdir('idealize')
subdir('ops')
subdir('project')

core_include = include_directories('..')
core_library = static_library('rework-core', core_sources,
  include_directories: core_include,
  dependencies: core_deps,
)
core_dep = declare_dependency(
  link_with: core_library,
  include_directories: core_include,
  dependencies: core_deps,
)
