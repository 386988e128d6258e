core_sources += files(
  'rw-comm-clauses.c',
  'rw-comm-files.c',
  'rw-comm-loads.c',
  'rw-comm-names.c',
  'rw-comm-read.c',
  'rw-comm-regions.c',
  'rw-comm-script.c',
  'rw-comm-sections.c',
  'rw-comm-tokens.c',
  'rw-comm-write.c',
  'rw-med.c',
  'rw-med-groups.c',
  'rw-med-read.c',
  'rw-med-write.c',
)

# A process of its own: see rw-med-protocol.h. Debian builds MED on the HDF5 for MPI.
med_helper = executable('rework-med',
  'helper/main.c',
  'helper/read-fields.c',
  'helper/read-mesh.c',
  'helper/write-mesh.c',
  include_directories: include_directories('../../..'),
  dependencies: [
    cc.find_library('medC'),
    dependency('hdf5-mpi', include_type: 'system'),
    dependency('glib-2.0'),
  ],
  install: true,
  install_dir: helper_dir,
)
