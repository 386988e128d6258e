#pragma once

/* A mesh with its groups, analysis and fields. A reader fills one and finishes it; from then on
 * only edits change it. Any number of threads may read it, while none applies or reverts an edit.
 */

#include "core/mesh/rw-adjacency.h"
#include "core/model/rw-analysis.h"

typedef struct
{
  char *name;
  gboolean on_nodes; /* Else on cells. */
  int n_components;
  GArray *values; /* double: n_components for each index of the mesh, NAN where there is none. */
} RwField;

/* How much a label or a group holds. */
typedef struct
{
  gint64 n_nodes;
  gint64 n_cells[4];  /* By dimension, marks too. */
  double measures[4]; /* Length, area and volume, by dimension. */
} RwExtent;

/* What a reader keeps for the writer of the same format. */
typedef struct
{
  const char *format; /* Its name in the table of formats; NULL for a model made in memory. */
  char *path;
  gboolean binary;
  gpointer data;
  GDestroyNotify free_data;
  GPtrArray *dropped; /* char *: see rw_model_drop. */
} RwSource;

typedef struct
{
  RwMesh *mesh;
  RwGroups *groups;
  RwAnalysis *analysis;
  GPtrArray *fields; /* RwField */
  RwSource source;
  GPtrArray *warnings; /* char *: what the reader had to say. */
  GArray *extents;     /* RwExtent, by label. */
  GPtrArray
      *subdomains;  /* The details that were removed: see core/details. Replace, never change. */
  guint64 revision; /* Rises with each change, undo too. */
} RwModel;

RwModel *rw_model_new (void);
void rw_model_free (RwModel *model);

/* A field of NANs for @n_items. */
RwField *rw_field_new (const char *name, gboolean on_nodes, int n_components, RwIndex n_items);
void rw_field_free (RwField *field);

/* A field of NANs for the nodes or cells that there are now. The model owns it. */
RwField *rw_model_add_field (RwModel *model, const char *name, gboolean on_nodes, int n_components);

/* Says what a reader could not keep: a warning now, and a loss whenever the model is saved. */
void rw_model_drop (RwModel *model, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* Builds adjacency and extents, and pads the fields. The last step of reading. */
void rw_model_finish (RwModel *model);

/* That of the highest elements. */
int rw_model_dimension (const RwModel *model);

/* Counts a cell in (@sign 1) or out (-1) of its label's extent. */
void rw_extent_count_cell (RwExtent *extent, RwCellKind kind, const RwVec3 *points, int sign);

void rw_extent_add (RwExtent *sum, const RwExtent *extent);

/* The sum over a group's labels. */
RwExtent rw_group_extent (const RwGroups *groups, const GArray *extents, int group);

/* The nodes of a node group; the cells or marks of another. */
gint64 rw_extent_count_members (const RwExtent *extent, const RwGroup *group);

/* The components at one node or cell. */
static inline double *
rw_field_values (const RwField *field, RwIndex item)
{
  return &g_array_index (field->values, double, (gsize) item * field->n_components);
}

gboolean rw_field_has_value (const RwField *field, RwIndex item);

/* Pads or cuts a field to @n_items. */
void rw_field_resize (RwField *field, RwIndex n_items);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwModel, rw_model_free)
