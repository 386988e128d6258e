# CHOLMOD is loaded when first needed; see rw-cholesky.h.
cc.has_header('suitesparse/cholmod.h', required: true)
core_deps += dependency('dl')
core_sources += files('rw-cholesky.c', 'rw-force-density.c')
core_sources += files('rw-deformation.c', 'rw-footing.c')
