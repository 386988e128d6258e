#pragma once

/* The cells around each node, and the look-ups that follow from them. A finished model has this
 * index, and edits keep it true at the cost of their zone. */

#include "core/mesh/rw-mesh.h"

typedef struct
{
  guint32 first;
  guint32 count;
  float reach; /* The longest edge of any cell around the node. */
} RwStar;

struct RwAdjacency
{
  GArray *stars; /* RwStar, by node. */
  GArray *cells; /* RwIndex: each star's live cells and marks, ascending. */
};

#define RW_FOREACH_AROUND(mesh, node, cell)                                                        \
  for (RwIndex cell##_rank = 0, cell;                                                              \
       ((cell) = rw_mesh_around (mesh, node, cell##_rank)) != RW_NONE; cell##_rank++)

static inline const RwStar *
rw_mesh_star (const RwMesh *mesh, RwIndex node)
{
  return &g_array_index (mesh->adjacency->stars, RwStar, node);
}

static inline RwIndex
rw_mesh_around (const RwMesh *mesh, RwIndex node, RwIndex rank)
{
  const RwStar *star = rw_mesh_star (mesh, node);
  return (guint32) rank < star->count
             ? g_array_index (mesh->adjacency->cells, RwIndex, star->first + rank)
             : RW_NONE;
}

/* Builds the index anew. A reader may call this early, to find sides. */
void rw_mesh_build_adjacency (RwMesh *mesh);
void rw_adjacency_free (RwAdjacency *adjacency);

/* Follows a change: @gone cells leave their stars and @come cells join. The nodes of @moved have
 * new places. */
void rw_mesh_update_adjacency (RwMesh *mesh, const GArray *gone, const GArray *come,
                               const GArray *moved);

double rw_mesh_longest_edge (const RwMesh *mesh, RwIndex cell);

typedef struct
{
  RwIndex cell;
  int side;
  gboolean outward; /* The corners were given in the side's own turn. */
} RwSide;

/* The elements that have these corners as a side: solids for a face, shells for an edge.
 * Fills at most @room of @found, and returns how many there are. */
int rw_mesh_find_sides (const RwMesh *mesh, const RwIndex *corners, int n_corners, RwSide *found,
                        int room);

/* The element whose side a face or edge cell is, preferring the one that it points out of.
 * Its cell is RW_NONE where there is none. */
RwSide rw_mesh_find_owner (const RwMesh *mesh, RwIndex cell);

/* The mid-side node between two corners, or RW_NONE. */
RwIndex rw_mesh_find_middle (const RwMesh *mesh, RwIndex a, RwIndex b);

/* Whether each corner of @cell is a node of @holder. */
gboolean rw_mesh_has_corners_of (const RwMesh *mesh, RwIndex holder, RwIndex cell);

/* Whether @cell is a face, edge or point of an element of more dimensions. */
gboolean rw_mesh_lies_on_higher_cell (const RwMesh *mesh, RwIndex cell);
