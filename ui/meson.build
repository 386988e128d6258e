ui_deps = [core_dep, dependency('libadwaita-1', version: '>= 1.2', include_type: 'system')]
ui_library = static_library('rework-ui', 'rw-ui.c', dependencies: ui_deps)
ui_dep = declare_dependency(link_with: ui_library, dependencies: ui_deps)
