shader_resources = import('gnome').compile_resources('rw-shaders', 'shaders.gresource.xml',
  c_name: 'rw_shaders',
)
