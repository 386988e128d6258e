# CHOLMOD is loaded when first needed; see rw-cholesky.h.
cc.has_header('suitesparse/cholmod.h', required: true)
core_deps += dependency('dl')
core_sources += files('rw-cholesky.c', 'rw-force-density.c')
core_sources += files(
  'rw-collision.c',
  'rw-companions.c',
  'rw-deformation.c',
  'rw-face-lead.c',
  'rw-fences.c',
  'rw-following.c',
  'rw-footing.c',
  'rw-holds.c',
  'rw-membrane.c',
  'rw-network.c',
  'rw-pull-lead.c',
  'rw-rings.c',
  'rw-sparse.c',
  'rw-springs.c',
)
