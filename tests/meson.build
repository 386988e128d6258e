# To add a GLib test, put `glib_tests += files('test-NAME.c')` in its folder's meson.build.
# `meson test -C build test-NAME` builds and runs it. Pytest finds test_*.py by itself.
glib_tests = []

test_environment = environment({
  'G_DEBUG': 'gc-friendly',
  'G_SLICE': 'always-malloc',
  'G_TEST_SRCDIR': meson.project_source_root(),
  'G_TEST_BUILDDIR': meson.project_build_root(),
})

subdir('support')
foreach folder : ['geom', 'mesh', 'groups', 'model', 'io', 'shapes', 'deform', 'remesh', 'carry', 'solve', 'influence', 'cad', 'mesher', 'idealize', 'ops', 'project']
  subdir('core' / folder)
endforeach
subdir('campaign')
subdir('bench')
subdir('fuzz')
subdir('render')
subdir('library')

fs = import('fs')
foreach source : glib_tests + render_tests
  name = fs.stem(source)
  tested = source in render_tests ? render_dep : []
  test(name, executable(name, source, dependencies: [test_support_dep, tested]),
    env: test_environment,
    protocol: 'tap',
    timeout: 300,
  )
endforeach
