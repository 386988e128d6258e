#pragma once

/* Finds where in the old cells the new nodes and cells of an edit lie. */

#include "core/carry/rw-state.h"

typedef struct RwLocator RwLocator;

/* Old nodes, and weights that sum to one. */
typedef struct
{
  int n_nodes;
  const RwIndex *nodes;
  double weights[RW_MAX_CELL_NODES];
} RwStencil;

/* Borrows both states. The search trees are built when first needed. */
RwLocator *rw_locator_new (RwState *before, RwState *after);
void rw_locator_free (RwLocator *locator);

/* The old cell of the same dimension that @cell was made from, or the nearest; RW_NONE if there is
 * none. Unless @group is RW_NONE, only its members count. */
RwIndex rw_locator_parent (RwLocator *locator, RwIndex cell, int group);

/* Whether @p lies in one of the old solids that the edit replaces or borders on. */
gboolean rw_locator_in_material (RwLocator *locator, RwVec3 p);

/* The shape functions, at @node, of the old element on its own side of any crack or contact. They
 * are extrapolated a little way, as new nodes on curved skin lie outside the old cells. */
RwStencil rw_locator_stencil (RwLocator *locator, RwIndex node);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwLocator, rw_locator_free)
