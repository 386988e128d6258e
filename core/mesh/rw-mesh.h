#pragma once

/* Nodes and cells in arrays that only grow. An edit appends what it makes and flags what it
 * removes, so indices stay valid and undo is exact. Loops therefore skip removed items: use
 * RW_FOREACH_*.
 *
 * A face or edge that is in a group without being an element (a deck's surface, a hole's wall) is a
 * *mark*: a cell whose number is 0. A mark on a solid's face points out of the cell that it belongs
 * to; one on a shell turns with the shell for its positive side, and against it for the negative.
 *
 * Members are for reading. Readers build a mesh with the functions here; after that only edits
 * change it. */

#include "core/geom/rw-vec3.h"
#include "core/mesh/rw-cell.h"
#include "core/mesh/rw-indices.h"

typedef guint32 RwNumber; /* The user's number of a node or element, from 1. */
typedef guint32 RwLabel;  /* A set of groups; 0 is the empty set. */

typedef struct
{
  RwNumber number;
  RwLabel label;
  gboolean removed;
} RwNode;

typedef struct
{
  guint32 first; /* Into cell_nodes. */
  RwNumber number;
  RwLabel label;
  GQuark type; /* The solver's element type, such as C3D10T; 0 where the file gives just a shape. */
  guint8 kind; /* RwCellKind */
  guint8 n_nodes;
  guint8 removed;
} RwCell;

typedef struct RwAdjacency RwAdjacency;

typedef struct
{
  RwIndex n_nodes; /* Removed ones too. */
  RwVec3 *xyz;
  RwNode *nodes;

  RwIndex n_cells; /* Removed ones and marks too. */
  RwCell *cells;
  guint32 n_cell_nodes;
  RwIndex *cell_nodes;

  RwNumber highest_node;
  RwNumber highest_cell;

  RwAdjacency *adjacency; /* See rw-adjacency.h; NULL until it is built. */
  gsize node_capacity, cell_capacity, cell_node_capacity;
} RwMesh;

#define RW_FOREACH_NODE(mesh, node)                                                                \
  for (RwIndex node = rw_mesh_next_node (mesh, 0); (node) < (mesh)->n_nodes;                       \
       (node) = rw_mesh_next_node (mesh, (node) + 1))
#define RW_FOREACH_CELL(mesh, cell)                                                                \
  for (RwIndex cell = rw_mesh_next_cell (mesh, 0); (cell) < (mesh)->n_cells;                       \
       (cell) = rw_mesh_next_cell (mesh, (cell) + 1))

RwMesh *rw_mesh_new (void);
void rw_mesh_free (RwMesh *mesh);

/* Makes room for this many more, to spare regrowth. */
void rw_mesh_reserve (RwMesh *mesh, gsize nodes, gsize cells, gsize cell_nodes);

RwIndex rw_mesh_add_node (RwMesh *mesh, RwVec3 xyz, RwNumber number, RwLabel label);

/* Of @cell, the number, label, type and kind are used, and n_nodes for RW_CELL_OTHER. */
RwIndex rw_mesh_add_cell (RwMesh *mesh, RwCell cell, const RwIndex *nodes);

RwBox rw_mesh_bounds (const RwMesh *mesh);

static inline RwIndex
rw_mesh_next_node (const RwMesh *mesh, RwIndex node)
{
  while (node < mesh->n_nodes && mesh->nodes[node].removed)
    node++;
  return node;
}

static inline RwIndex
rw_mesh_next_cell (const RwMesh *mesh, RwIndex cell)
{
  while (cell < mesh->n_cells && mesh->cells[cell].removed)
    cell++;
  return cell;
}

static inline const RwIndex *
rw_mesh_cell_nodes (const RwMesh *mesh, RwIndex cell)
{
  return mesh->cell_nodes + mesh->cells[cell].first;
}
static inline const RwCellShape *
rw_mesh_cell_shape (const RwMesh *mesh, RwIndex cell)
{
  return &rw_cell_shapes[mesh->cells[cell].kind];
}
static inline gboolean
rw_mesh_is_mark (const RwMesh *mesh, RwIndex cell)
{
  return mesh->cells[cell].number == 0;
}

/* The local number of @node in @cell, or -1. */
static inline int
rw_mesh_find_in_cell (const RwMesh *mesh, RwIndex cell, RwIndex node)
{
  const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
  for (int i = 0; i < mesh->cells[cell].n_nodes; i++)
    if (nodes[i] == node)
      return i;
  return -1;
}

/* @points has room for the cell's nodes. */
void rw_mesh_cell_points (const RwMesh *mesh, RwIndex cell, RwVec3 *points);

/* One side of a cell, facing outward, as mesh nodes. */
RwCellKind rw_mesh_side (const RwMesh *mesh, RwIndex cell, int side,
                         RwIndex nodes[RW_MAX_SIDE_NODES]);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwMesh, rw_mesh_free)
