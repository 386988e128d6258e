render_sources = files(
  'rw-camera.c',
  'rw-colour.c',
  'rw-detail-signs.c',
  'rw-drawing.c',
  'rw-elementary-look.c',
  'rw-exposure.c',
  'rw-gauge.c',
  'rw-ghost.c',
  'rw-handles.c',
  'rw-highlight.c',
  'rw-look.c',
  'rw-offscreen.c',
  'rw-opening.c',
  'rw-patch.c',
  'rw-pick.c',
  'rw-placement.c',
  'rw-program.c',
  'rw-renderer.c',
  'rw-scene.c',
  'rw-screen-select.c',
  'rw-shape-map.c',
  'rw-signs.c',
  'rw-snap-sign.c',
  'rw-snap.c',
  'rw-tint.c',
  'rw-warp.c',
)

render_deps = [core_dep, dependency('epoxy'), dependency('cglm', include_type: 'system')]
render_library = static_library('rework-render', render_sources, shader_resources,
  dependencies: render_deps,
)
render_dep = declare_dependency(link_with: render_library, dependencies: render_deps)
