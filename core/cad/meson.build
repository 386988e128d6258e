core_sources += files(
  'rw-brep-read.c',
  'rw-brep.c',
  'rw-cad-assemble.c',
  'rw-cad-faults.c',
  'rw-cad-open.c',
  'rw-cad.c',
  'rw-contact.c',
  'rw-delaunay.c',
  'rw-face-border.c',
  'rw-face-mesh.c',
  'rw-glue.c',
  'rw-parametric.c',
  'rw-quadtree.c',
  'rw-weld.c',
  'rw-wireframe.c',
)

# A process of its own: see rw-brep-protocol.h. OpenCASCADE has no pkg-config files.
occt = []
foreach name : ['TKernel', 'TKMath', 'TKG2d', 'TKG3d', 'TKGeomBase', 'TKGeomAlgo', 'TKBRep',
                'TKTopAlgo', 'TKShHealing', 'TKLCAF', 'TKXCAF', 'TKXSBase', 'TKSTEP', 'TKIGES',
                'TKXDESTEP', 'TKXDEIGES']
  occt += meson.get_compiler('cpp').find_library(name)
endforeach

# It only passes data on, so optimising it would just slow the build.
cad_helper = executable('rework-cad', 'helper/encode.cpp', 'helper/main.cpp', 'helper/read.cpp',
  include_directories: [
    include_directories('../..'),
    include_directories('/usr/include/opencascade', is_system: true),
  ],
  dependencies: occt,
  override_options: ['optimization=0', 'debug=false'],
  install: true,
  install_dir: helper_dir,
)
