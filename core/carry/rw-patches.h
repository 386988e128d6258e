#pragma once

/* The volumes, faces or edges whose nodes are all in a group: the region that it stands for. */

#include "core/carry/rw-state.h"

typedef enum
{
  RW_PATCH_VOLUMES,
  RW_PATCH_SKIN, /* Outer faces of solids, and shells. */
  RW_PATCH_FACES,
  RW_PATCH_EDGES,
} RwLoadPatchSort;

typedef struct
{
  RwCellKind kind;
  RwIndex solid;  /* The first one seen with this face. */
  gboolean inner; /* Another has it too. */
  RwIndex nodes[RW_MAX_CELL_NODES];
} RwLoadPatch;

typedef struct
{
  GPtrArray *list; /* RwLoadPatch */
  GHashTable *set; /* The same. It also finds a patch of another state, by its nodes. */
} RwLoadPatches;

/* Those at any of the @seeds that are members in this state. */
RwLoadPatches *rw_patches_new (RwState *state, int group, RwLoadPatchSort sort,
                               const GArray *seeds);

/* The highest sort of patch that reaches nearly all of those seeds. */
RwLoadPatchSort rw_patches_choose_sort (RwState *state, int group, const GArray *seeds);

void rw_patches_free (RwLoadPatches *patches);

/* An empty set of borrowed patches, in which those with the same nodes are equal. */
GHashTable *rw_patch_set_new (void);

static inline int
rw_patch_count_nodes (const RwLoadPatch *patch)
{
  return rw_cell_shapes[patch->kind].n_nodes;
}

/* As rw_basis_integrate. */
double rw_patch_integrate (const RwLoadPatch *patch, const RwState *state,
                           double loads[RW_MAX_CELL_NODES]);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwLoadPatches, rw_patches_free)
