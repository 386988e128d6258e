executable('time-drag', 'time-drag.c', dependencies: core_dep)
executable('time-window', 'time-window.c', dependencies: render_dep)

brepmesh = executable('brepmesh', 'brepmesh.cpp',
  include_directories: include_directories('/usr/include/opencascade', is_system: true),
  dependencies: [occt, meson.get_compiler('cpp').find_library('TKMesh')],
  build_by_default: false,
)
