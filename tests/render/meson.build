render_tests = files(
  'test-camera.c',
  'test-colour.c',
  'test-follow.c',
  'test-opening.c',
  'test-pick.c',
  'test-placement.c',
  'test-scene.c',
  'test-shape-map.c',
  'test-snap.c',
)
