#pragma once

/* Gmsh's .msh: what its reader and writer share. */

#include "core/io/rw-format.h"

typedef enum
{
  RW_MSH_2_2,
  RW_MSH_4_0,
  RW_MSH_4_1,
} RwMshVersion;

typedef struct
{
  int code;
  RwCellKind kind;
  int n_nodes;         /* In the file; more than the kind has where we hold no face centres. */
  const guint8 *order; /* For each of our nodes, its place in the file. */
} RwMshType;

/* NULL for a type that we do not hold. */
const RwMshType *rw_msh_type_of_code (gint64 code);
const RwMshType *rw_msh_type_of_kind (RwCellKind kind);

/* One time step of a view, which is one field. */
typedef struct
{
  char *name;
  double time;
  int step;
} RwMshView;

/* What the reader keeps for the writer. */
typedef struct
{
  RwMshVersion version;
  GHashTable *entities[4];  /* By dimension: from a label to the tag of its elementary entity. */
  GHashTable *points;       /* From a node's number to that of the point element on it. */
  GHashTable *views;        /* RwMshView, by the name of the field. */
  GString *sections;        /* Those that we do not interpret, verbatim. */
  GPtrArray *section_names; /* Of the same. */
  int n_free_points;        /* Point elements in no group. */
} RwMshSource;

RwMshSource *rw_msh_source_new (void);
void rw_msh_source_free (gpointer data);

gboolean rw_msh_read (RwInput *input, const RwReadOptions *options, RwModel *model, GError **error);
gboolean rw_msh_write (RwWriting *writing, GError **error);
