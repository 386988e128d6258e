#pragma once

/* A set of nodes, edges, faces or elements of one mesh, whether or not a group holds them. It is
 * good until the mesh is next remeshed. */

#include "core/model/rw-model.h"

/* Each is numbered as its highest dimension. */
typedef enum
{
  RW_SORT_NODES,
  RW_SORT_EDGES,
  RW_SORT_FACES,
  RW_SORT_ELEMENTS, /* Solids, shells, beams: not the cells that only stand for faces and edges. */
  RW_N_SORTS,
} RwSort;

#define RW_SORT_CHOICES "nodes|edges|faces|elements"

/* A node or an element is its index. */
typedef guint64 RwItem;

typedef struct
{
  RwSort sort;
  GArray *items; /* RwItem: ascending and distinct, once settled. */
} RwSelection;

/* An item as a cell of its own. */
typedef struct
{
  RwCellKind kind;
  int n_nodes;
  RwIndex nodes[G_MAXUINT8];
} RwItemCell;

typedef enum
{
  RW_COMBINE_UNITE,
  RW_COMBINE_INTERSECT,
  RW_COMBINE_SUBTRACT,
} RwCombine;

/* "faces", and back. RW_N_SORTS for any other name. */
const char *rw_sort_name (RwSort sort);
RwSort rw_sort_named (const char *name);

RwItem rw_edge_item (RwIndex a, RwIndex b);

/* @side of a solid; with RW_NONE, a cell that is itself the face. */
RwItem rw_face_item (RwIndex cell, int side);
RwIndex rw_face_item_cell (RwItem face);

/* The face or edge that a mark, shell or line lies on. */
RwItem rw_item_under (const RwMesh *mesh, RwIndex cell);

void rw_item_resolve (const RwMesh *mesh, RwSort sort, RwItem item, RwItemCell *cell);
void rw_item_cell_points (const RwMesh *mesh, const RwItemCell *cell, RwVec3 *points);

/* Whether a cell belongs to RW_SORT_ELEMENTS. */
gboolean rw_mesh_is_structural (const RwMesh *mesh, RwIndex cell);

RwSelection *rw_selection_new (RwSort sort);
void rw_selection_free (RwSelection *selection);

/* Add in any order, then settle. */
void rw_selection_add (RwSelection *selection, RwItem item);
RwSelection *rw_selection_settle (RwSelection *selection);

static inline guint
rw_selection_count (const RwSelection *selection)
{
  return selection->items->len;
}

static inline RwItem
rw_selection_item (const RwSelection *selection, guint rank)
{
  return g_array_index (selection->items, RwItem, rank);
}

/* The item's rank, or RW_NONE. */
int rw_selection_find (const RwSelection *selection, RwItem item);

/* Changes @selection. The two are of one sort. */
void rw_selection_combine (RwSelection *selection, RwCombine how, const RwSelection *other);

/* All the faces, edges or nodes of the items. */
RwSelection *rw_selection_parts (const RwMesh *mesh, const RwSelection *selection, RwSort sort);

/* Nodes are counted, and the others measured by their dimension. */
RwExtent rw_selection_extent (const RwMesh *mesh, const RwSelection *selection);

RwBox rw_selection_bounds (const RwMesh *mesh, const RwSelection *selection);

/* Gmsh's groups of triangles on a solid are groups of faces, as a deck's surfaces are. */
RwSort rw_group_sort (const RwModel *model, int group);
RwSelection *rw_selection_of_group (const RwModel *model, int group);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwSelection, rw_selection_free)
