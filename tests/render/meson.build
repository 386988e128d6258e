render_tests = files(
  'test-camera.c',
  'test-pick.c',
  'test-scene.c',
)
