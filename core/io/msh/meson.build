core_sources += files(
  'rw-msh-layout.c',
  'rw-msh-read-mesh.c',
  'rw-msh-read.c',
  'rw-msh-write.c',
  'rw-msh.c',
)
