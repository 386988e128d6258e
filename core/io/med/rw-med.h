#pragma once

/* What the reader and the writer of Salome's MED files share. */

#include "core/io/med/rw-comm.h"
#include "core/io/med/rw-med-protocol.h"
#include "core/io/rw-format.h"

/* Families part by dimension; this stands for that of nodes. */
#define RW_MED_NODE_LEVEL 4
#define RW_MED_N_LEVELS 5

typedef struct
{
  GVariant *head;                        /* RW_MED_HEAD */
  GPtrArray *field_heads;                /* RW_MED_FIELD_HEAD, by field. */
  GHashTable *families[RW_MED_N_LEVELS]; /* From a label to its RW_MED_FAMILY. */
  int n_groups;       /* Those from the file. The hidden among them are families without groups. */
  int highest_family; /* In size. */
  char **other_meshes;
  RwComm *comm; /* NULL where no command file lies beside it. */
} RwMedSource;

/* RW_CELL_OTHER for a shape that only MED has. */
RwCellKind rw_med_kind (int geometry);

/* The element type that a cell of this geometry is given, or 0. */
GQuark rw_med_type (int geometry);

/* 0 for a cell that MED does not hold. */
int rw_med_geometry (const RwCell *cell);

/* For each node in MED's order, its local number; NULL where the two are the same. */
const guint8 *rw_med_node_order (RwCellKind kind);

/* Runs the helper. Messages name @path. */
GBytes *rw_med_call (const char *const *arguments, GBytes *input, const char *path,
                     const RwTask *task, GError **error);

GStrv rw_med_list_meshes (RwInput *input, GError **error);
gboolean rw_med_read (RwInput *input, const RwReadOptions *options, RwModel *model, GError **error);
gboolean rw_med_write (RwWriting *writing, GError **error);
