#include "core/ops/groups/rw-selection.h"

#include "core/io/rw-listing.h"

/* An edge or a face is two numbers in one item. */
#define HALF_BITS 32

static const char *const sort_names[RW_N_SORTS] = { "nodes", "edges", "faces", "elements" };

const char *
rw_sort_name (RwSort sort)
{
  return sort_names[sort];
}

RwSort
rw_sort_named (const char *name)
{
  RwSort sort = 0;
  while (sort < RW_N_SORTS && g_strcmp0 (sort_names[sort], name) != 0)
    sort++;
  return sort;
}

RwItem
rw_edge_item (RwIndex a, RwIndex b)
{
  return (RwItem) MIN (a, b) << HALF_BITS | (guint32) MAX (a, b);
}

RwItem
rw_face_item (RwIndex cell, int side)
{
  return (RwItem) cell << HALF_BITS | (guint32) side;
}

RwIndex
rw_face_item_cell (RwItem face)
{
  return (RwIndex) (face >> HALF_BITS);
}

gboolean
rw_mesh_is_structural (const RwMesh *mesh, RwIndex cell)
{
  return !rw_mesh_is_mark (mesh, cell)
         && (mesh->cells[cell].type != 0 || rw_mesh_cell_shape (mesh, cell)->dimension == 3
             || !rw_mesh_lies_on_higher_cell (mesh, cell));
}

/* A mark on the back of a shell or solid keeps its turn by standing for itself. */
static RwItem
face_under (const RwMesh *mesh, RwIndex cell)
{
  if (rw_mesh_is_structural (mesh, cell))
    return rw_face_item (cell, RW_NONE);
  RwSide owner = rw_mesh_find_owner (mesh, cell);
  if (owner.cell != RW_NONE && (owner.outward || !rw_mesh_is_mark (mesh, cell)))
    return rw_face_item (owner.cell, owner.side);
  RwIndex shell = rw_mesh_find_element_under (mesh, cell);
  gboolean is_front = shell != RW_NONE && rw_mesh_is_structural (mesh, shell)
                      && !rw_mesh_faces_away (mesh, cell, shell);
  return rw_face_item (is_front ? shell : cell, RW_NONE);
}

RwItem
rw_item_under (const RwMesh *mesh, RwIndex cell)
{
  const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
  return rw_mesh_cell_shape (mesh, cell)->dimension == 2 ? face_under (mesh, cell)
                                                         : rw_edge_item (nodes[0], nodes[1]);
}

/* A shell's edge runs as it does in the shell, which tells a load on it where outside is. */
static RwCellKind
resolve_edge (const RwMesh *mesh, RwIndex a, RwIndex b, RwIndex *nodes)
{
  RwSide owner;
  if (rw_mesh_find_sides (mesh, (RwIndex[]){ a, b }, 2, &owner, 1) > 0)
    return rw_mesh_side (mesh, owner.cell, owner.side, nodes);
  nodes[0] = a;
  nodes[1] = b;
  nodes[2] = rw_mesh_find_middle (mesh, a, b);
  return nodes[2] != RW_NONE ? RW_CELL_LINE3 : RW_CELL_LINE2;
}

static void
resolve_cell (const RwMesh *mesh, RwIndex index, RwItemCell *cell)
{
  cell->kind = mesh->cells[index].kind;
  cell->n_nodes = mesh->cells[index].n_nodes;
  memcpy (cell->nodes, rw_mesh_cell_nodes (mesh, index), cell->n_nodes * sizeof (RwIndex));
}

void
rw_item_resolve (const RwMesh *mesh, RwSort sort, RwItem item, RwItemCell *cell)
{
  RwIndex high = (RwIndex) (item >> HALF_BITS), low = (RwIndex) (guint32) item;
  if (sort == RW_SORT_ELEMENTS || (sort == RW_SORT_FACES && low == RW_NONE))
    {
      resolve_cell (mesh, sort == RW_SORT_ELEMENTS ? low : high, cell);
      return;
    }
  memset (cell->nodes, 0, RW_MAX_SIDE_NODES * sizeof (RwIndex));
  cell->nodes[0] = low;
  cell->kind = sort == RW_SORT_FACES   ? rw_mesh_side (mesh, high, low, cell->nodes)
               : sort == RW_SORT_EDGES ? resolve_edge (mesh, high, low, cell->nodes)
                                       : RW_CELL_POINT;
  cell->n_nodes = rw_cell_shapes[cell->kind].n_nodes;
}

void
rw_item_cell_points (const RwMesh *mesh, const RwItemCell *cell, RwVec3 *points)
{
  for (int i = 0; i < cell->n_nodes; i++)
    points[i] = mesh->xyz[cell->nodes[i]];
}

RwSelection *
rw_selection_new (RwSort sort)
{
  RwSelection *selection = g_new (RwSelection, 1);
  *selection = (RwSelection){ sort, g_array_new (FALSE, FALSE, sizeof (RwItem)) };
  return selection;
}

void
rw_selection_free (RwSelection *selection)
{
  if (selection == NULL)
    return;
  g_array_unref (selection->items);
  g_free (selection);
}

void
rw_selection_add (RwSelection *selection, RwItem item)
{
  g_array_append_val (selection->items, item);
}

static int
compare_items (gconstpointer a, gconstpointer b)
{
  RwItem left = *(const RwItem *) a, right = *(const RwItem *) b;
  return (left > right) - (left < right);
}

RwSelection *
rw_selection_settle (RwSelection *selection)
{
  g_array_sort (selection->items, compare_items);
  RwItem *items = (RwItem *) selection->items->data;
  guint n_distinct = 0;
  for (guint i = 0; i < rw_selection_count (selection); i++)
    if (n_distinct == 0 || items[i] != items[n_distinct - 1])
      items[n_distinct++] = items[i];
  g_array_set_size (selection->items, n_distinct);
  return selection;
}

int
rw_selection_find (const RwSelection *selection, RwItem item)
{
  guint rank;
  return g_array_binary_search (selection->items, &item, compare_items, &rank) ? (int) rank
                                                                               : RW_NONE;
}

void
rw_selection_combine (RwSelection *selection, RwCombine how, const RwSelection *other)
{
  g_return_if_fail (selection->sort == other->sort);

  if (how == RW_COMBINE_UNITE)
    {
      g_array_append_vals (selection->items, other->items->data, other->items->len);
      rw_selection_settle (selection);
      return;
    }
  RwItem *items = (RwItem *) selection->items->data;
  guint n_kept = 0;
  for (guint i = 0; i < rw_selection_count (selection); i++)
    if ((rw_selection_find (other, items[i]) != RW_NONE) == (how == RW_COMBINE_INTERSECT))
      items[n_kept++] = items[i];
  g_array_set_size (selection->items, n_kept);
}

static void
add_faces_of (RwSelection *faces, const RwMesh *mesh, RwIndex element)
{
  const RwCellShape *shape = rw_mesh_cell_shape (mesh, element);
  if (shape->dimension == 2)
    rw_selection_add (faces, rw_face_item (element, RW_NONE));
  for (int side = 0; shape->dimension == 3 && side < shape->n_sides; side++)
    rw_selection_add (faces, rw_face_item (element, side));
}

static void
add_edges_of (RwSelection *edges, const RwItemCell *cell)
{
  const RwCellShape *shape = &rw_cell_shapes[cell->kind];
  for (int i = 0; i < shape->n_edges; i++)
    {
      RwIndex a = cell->nodes[shape->edges[i][0]], b = cell->nodes[shape->edges[i][1]];
      if (a != b)
        rw_selection_add (edges, rw_edge_item (a, b));
    }
}

RwSelection *
rw_selection_parts (const RwMesh *mesh, const RwSelection *selection, RwSort sort)
{
  g_return_val_if_fail (sort <= selection->sort, NULL);

  RwSelection *parts = rw_selection_new (sort);
  for (guint i = 0; i < rw_selection_count (selection); i++)
    {
      RwItem item = rw_selection_item (selection, i);
      RwItemCell cell;
      rw_item_resolve (mesh, selection->sort, item, &cell);
      if (sort == selection->sort)
        rw_selection_add (parts, item);
      else if (sort == RW_SORT_FACES)
        add_faces_of (parts, mesh, (RwIndex) item);
      else if (sort == RW_SORT_EDGES)
        add_edges_of (parts, &cell);
      else
        for (int k = 0; k < cell.n_nodes; k++)
          rw_selection_add (parts, (RwItem) cell.nodes[k]);
    }
  return rw_selection_settle (parts);
}

RwExtent
rw_selection_extent (const RwMesh *mesh, const RwSelection *selection)
{
  if (selection->sort == RW_SORT_NODES)
    return (RwExtent){ .n_nodes = rw_selection_count (selection) };
  RwExtent extent = { 0 };
  for (guint i = 0; i < rw_selection_count (selection); i++)
    {
      RwItemCell cell;
      RwVec3 points[G_MAXUINT8];
      rw_item_resolve (mesh, selection->sort, rw_selection_item (selection, i), &cell);
      rw_item_cell_points (mesh, &cell, points);
      rw_extent_count_cell (&extent, cell.kind, points, 1);
    }
  return extent;
}

RwBox
rw_selection_bounds (const RwMesh *mesh, const RwSelection *selection)
{
  RwBox bounds = rw_box_empty ();
  for (guint i = 0; i < rw_selection_count (selection); i++)
    {
      RwItemCell cell;
      rw_item_resolve (mesh, selection->sort, rw_selection_item (selection, i), &cell);
      for (int k = 0; k < cell.n_nodes; k++)
        rw_box_add (&bounds, mesh->xyz[cell.nodes[k]]);
    }
  return bounds;
}

/* By label, whether it has the group. */
static guint8 *
find_labels_with (const RwGroups *groups, int group)
{
  guint8 *holds = g_new (guint8, rw_groups_count_labels (groups));
  for (RwLabel label = 0; label < rw_groups_count_labels (groups); label++)
    holds[label] = (guint8) rw_label_has (groups, label, group);
  return holds;
}

RwSort
rw_group_sort (const RwModel *model, int group)
{
  const RwGroup *about = rw_groups_get (model->groups, group);
  RwSort of_sides = about->dimension == 1 ? RW_SORT_EDGES : RW_SORT_FACES;
  if (about->kind != RW_GROUP_CELLS)
    return about->kind == RW_GROUP_NODES ? RW_SORT_NODES : of_sides;
  if (about->dimension == 0 || about->dimension == 3)
    return RW_SORT_ELEMENTS;

  g_autofree guint8 *holds = find_labels_with (model->groups, group);
  RW_FOREACH_CELL (model->mesh, cell)
    if (holds[model->mesh->cells[cell].label] && rw_mesh_is_structural (model->mesh, cell))
      return RW_SORT_ELEMENTS;
  return of_sides;
}

RwSelection *
rw_selection_of_group (const RwModel *model, int group)
{
  const RwMesh *mesh = model->mesh;
  g_autofree guint8 *holds = find_labels_with (model->groups, group);
  RwSelection *members = rw_selection_new (rw_group_sort (model, group));
  if (members->sort == RW_SORT_NODES)
    {
      RW_FOREACH_NODE (mesh, node)
        if (holds[mesh->nodes[node].label])
          rw_selection_add (members, (RwItem) node);
      return members;
    }
  RW_FOREACH_CELL (mesh, cell)
    {
      if (!holds[mesh->cells[cell].label])
        continue;
      if (members->sort == RW_SORT_ELEMENTS)
        rw_selection_add (members, (RwItem) cell);
      else if (rw_mesh_cell_shape (mesh, cell)->dimension == (int) members->sort)
        rw_selection_add (members, rw_item_under (mesh, cell));
    }
  return rw_selection_settle (members);
}
