#pragma once

/* The part of a model that an edit may change. */

#include "core/base/rw-error.h"
#include "core/groups/rw-domain.h"
#include "core/model/rw-model.h"
#include "core/remesh/rw-tool.h"

/* Cells to be made by one edit. Past this it is refused before any work is done. */
#define RW_MAX_NEW_CELLS 5000000

typedef enum
{
  RW_STATE_OUTSIDE,
  RW_STATE_SEEN,
  RW_STATE_IN_ZONE,
  RW_STATE_KEPT
} RwCellState;

typedef struct
{
  const RwModel *model;
  const RwMesh *mesh;
  const RwTool *tool;

  float *distances;    /* From the tool, by node. */
  guint8 *cell_states; /* RwCellState, by cell. */
  GArray *cells;       /* RwIndex: tetrahedra and shells, then whatever is found to lie on them. */

  /* Nodes in one place are one vertex, so that the lips of a crack change together. */
  GArray *nodes;     /* RwIndex, by vertex: the first of its nodes. */
  int *vertex_ranks; /* By node: its vertex plus one, or 0. */
  GHashTable *twins; /* Node to the next one in its place, plus one. */
} RwZone;

/* Takes the cells within about @width of their own longest edge from the tool, but never more than
 * three of the edges that it cuts. Refuses a tool that cuts what cannot be remeshed, or needs too
 * many cells. */
RwZone *rw_zone_new (const RwModel *model, const RwTool *tool, double width, GError **error);
void rw_zone_free (RwZone *zone);

void rw_zone_add_cell (RwZone *zone, RwIndex cell);

static inline int
rw_zone_vertex (const RwZone *zone, RwIndex node)
{
  return zone->vertex_ranks[node] - 1;
}

static inline RwIndex
rw_zone_next_twin (const RwZone *zone, RwIndex node)
{
  return g_hash_table_size (zone->twins) == 0
             ? RW_NONE
             : GPOINTER_TO_INT (g_hash_table_lookup (zone->twins, GINT_TO_POINTER (node))) - 1;
}

/* Adds the cells that a removing tool takes whole, and refuses where a pinned node would go. Call
 * it once the zone holds all that lies on its bodies. */
gboolean rw_zone_swallow (RwZone *zone, RwDomains *domains, RwGroups *groups, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwZone, rw_zone_free)
