#pragma once

/* One saving of a model, and what all writers need for it. */

#include "core/io/rw-names.h"
#include "core/io/rw-output.h"
#include "core/model/rw-model.h"

typedef struct RwFormat RwFormat;

typedef struct
{
  const RwModel *model;
  const RwFormat *format;
  const char *path;
  RwOutput *output;
  gboolean binary;      /* Where the format has such a form. */
  gboolean same_format; /* The model's source data is this format's own. */
  gboolean keeps_laws;  /* The cards that define materials go along, and are no loss. */
  const RwTask *task;
  GPtrArray *lost;
} RwWriting;

#define RW_CELL_LEFT_OUT RW_N_CELL_KINDS

/* Adds a sentence to the account of what is lost or changed. */
void rw_writing_lose (RwWriting *writing, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* Adds "@what: a, b, c", unless there are no @names (char *). */
void rw_writing_lose_named (RwWriting *writing, const char *what, const GPtrArray *names);

/* The kind to write for @kind: itself; one that the format holds, made of the cell's first nodes
 * (hex27 as hex20, tet10 as tet4); or RW_CELL_LEFT_OUT. The loss is reported already. */
RwCellKind rw_writing_kind (const RwWriting *writing, RwCellKind kind);

/* Names by group, NULL for hidden ones; free only the array. Those that are fit keep their name,
 * and each change is reported. @space_of may be NULL, for one space. */
const char **rw_writing_name_groups (RwWriting *writing, RwNames *names,
                                     int (*space_of) (const RwGroup *group));

/* By node, its place among the live nodes, from 0: for formats without numbers. Sets @count. */
RwIndex *rw_mesh_dup_node_ranks (const RwMesh *mesh, RwIndex *count);
