#include "core/ops/convert/rw-middles.h"

#include "core/shapes/rw-borders.h"

/* As a share of the edge; a quarter circle has 0.21. A surface further off is not the edge's own.
 */
#define GREATEST_BULGE 0.25

struct RwMiddles
{
  const RwMesh *mesh;
  RwEdit *edit;
  RwDomains *domains;
  RwShapes *shapes;
  gboolean has_quadratic_cells;
  GArray *list;  /* RwMiddle */
  GArray *first; /* int, by an edge's lower node: a place in the list, from 1; 0 for none. */
  GArray *next;  /* int, by place in the list: the same for the node's next edge. */
};

RwMiddles *
rw_middles_new (const RwModel *model, RwEdit *edit, RwDomains *domains)
{
  RwMiddles *middles = g_new (RwMiddles, 1);
  *middles = (RwMiddles){ .mesh = model->mesh,
                          .edit = edit,
                          .domains = domains,
                          .shapes = rw_shapes_new (model, NULL, 0),
                          .list = g_array_new (FALSE, FALSE, sizeof (RwMiddle)),
                          .first = g_array_new (FALSE, TRUE, sizeof (int)),
                          .next = g_array_new (FALSE, FALSE, sizeof (int)) };
  g_array_set_size (middles->first, model->mesh->n_nodes);
  RW_FOREACH_CELL (model->mesh, cell)
    middles->has_quadratic_cells |=
        model->mesh->cells[cell].kind != rw_mesh_cell_shape (model->mesh, cell)->linear;
  return middles;
}

void
rw_middles_free (RwMiddles *middles)
{
  if (middles == NULL)
    return;
  rw_shapes_free (middles->shapes);
  g_array_unref (middles->list);
  g_array_unref (middles->first);
  g_array_unref (middles->next);
  g_free (middles);
}

const GArray *
rw_middles_list (const RwMiddles *middles)
{
  return middles->list;
}

static RwMiddle *
get_middle (const RwMiddles *middles, int place)
{
  return &g_array_index (middles->list, RwMiddle, place);
}

static int
find_place (const RwMiddles *middles, RwIndex a, RwIndex b)
{
  int place = g_array_index (middles->first, int, MIN (a, b)) - 1;
  while (place != RW_NONE && get_middle (middles, place)->ends[1] != MAX (a, b))
    place = g_array_index (middles->next, int, place) - 1;
  return place;
}

static RwMiddle *
record (RwMiddles *middles, RwIndex a, RwIndex b, RwIndex node)
{
  RwMiddle middle = { .ends = { MIN (a, b), MAX (a, b) }, .node = node };
  int *first = &g_array_index (middles->first, int, middle.ends[0]);
  g_array_append_val (middles->next, *first);
  *first = (int) g_array_append_val (middles->list, middle)->len;
  return get_middle (middles, *first - 1);
}

static RwVec3
get_xyz (const RwMiddles *middles, RwIndex node)
{
  return rw_edit_node_xyz (middles->edit, middles->mesh, node);
}

static RwVec3
halfway (const RwMiddles *middles, RwIndex a, RwIndex b)
{
  return rw_lerp (get_xyz (middles, a), get_xyz (middles, b), 0.5);
}

/* A node inside the edge, face or solid with these corners. */
static RwIndex
add_node (RwMiddles *middles, RwVec3 p, const RwIndex *corners, int n_corners, int dimension)
{
  RwLabel label = rw_domains_cover (middles->domains, corners, n_corners, dimension);
  label =
      rw_label_difference (middles->edit->groups, label, rw_domains_corner_only (middles->domains));
  return rw_edit_add_node (middles->edit, p, label);
}

static void
move_node (RwMiddles *middles, const RwMiddle *middle, RwVec3 p)
{
  if (middle->node < middles->edit->first_node)
    return;
  RwVec3 *place = &middles->edit->added->xyz[middle->node - middles->edit->first_node];
  double share =
      rw_distance (p, *place)
      / rw_distance (get_xyz (middles, middle->ends[0]), get_xyz (middles, middle->ends[1]));
  /* Rounding alone should not bend a straight edge. */
  if (share > 1e-9 && share <= GREATEST_BULGE)
    *place = p;
}

static void
move_to_surface (RwMiddles *middles, const RwMiddle *middle)
{
  if (middle->surface != NULL && middle->surface->kind != RW_SURFACE_PLANE)
    move_node (middles, middle,
               rw_surface_project (middle->surface, get_xyz (middles, middle->node)));
}

/* Old edges */

void
rw_middles_add_cell (RwMiddles *middles, RwIndex cell)
{
  const RwCellShape *shape = rw_mesh_cell_shape (middles->mesh, cell);
  const RwIndex *nodes = rw_mesh_cell_nodes (middles->mesh, cell);
  for (int i = 0; i < shape->n_edges; i++)
    {
      RwIndex ends[2] = { nodes[shape->edges[i][0]], nodes[shape->edges[i][1]] };
      if (ends[0] == ends[1] || find_place (middles, ends[0], ends[1]) != RW_NONE)
        continue;
      RwIndex node = middles->has_quadratic_cells
                         ? rw_mesh_find_middle (middles->mesh, ends[0], ends[1])
                         : RW_NONE;
      if (node == RW_NONE)
        node = add_node (middles, halfway (middles, ends[0], ends[1]), ends, 2, 1);
      record (middles, ends[0], ends[1], node);
    }
}

void
rw_middles_bend (RwMiddles *middles)
{
  g_autoptr (RwBorders) borders = rw_borders_new (middles->shapes);
  for (int place = 0; place < (int) middles->list->len; place++)
    {
      RwMiddle *middle = get_middle (middles, place);
      RwIndex a = middle->ends[0], b = middle->ends[1];
      middle->surface = rw_borders_surface (borders, a, b);
      middle->on_curve = rw_borders_find (borders, a, b) != NULL;
      if (middle->on_curve)
        move_node (middles, middle, rw_borders_middle (borders, a, b));
      else
        move_to_surface (middles, middle);
    }
}

/* Edges that splitting makes */

/* A quadratic cell's own node comes first, as the lips of a crack may share the ends of an edge. */
static RwIndex
find_node (const RwMiddles *middles, RwIndex cell, RwIndex a, RwIndex b)
{
  if (a == b)
    return a;
  const RwCellShape *shape = rw_mesh_cell_shape (middles->mesh, cell);
  const RwIndex *nodes = rw_mesh_cell_nodes (middles->mesh, cell);
  for (int i = 0; shape->n_nodes > shape->n_corners && i < shape->n_edges; i++)
    {
      RwIndex from = nodes[shape->edges[i][0]], to = nodes[shape->edges[i][1]];
      if ((from == a && to == b) || (from == b && to == a))
        return nodes[shape->n_corners + i];
    }
  int place = find_place (middles, a, b);
  return place != RW_NONE ? get_middle (middles, place)->node : RW_NONE;
}

/* The serendipity functions of a face's edges are 1/2 at its centre, and a hexahedron's 1/4. */
static RwVec3
centre_bulge (const RwMiddles *middles, RwIndex cell, const RwCellShape *shape,
              const RwIndex *corners)
{
  RwVec3 sum = { 0 };
  for (int i = 0; i < shape->n_edges; i++)
    {
      RwIndex a = corners[shape->edges[i][0]], b = corners[shape->edges[i][1]];
      sum = rw_add (sum, rw_sub (get_xyz (middles, find_node (middles, cell, a, b)),
                                 halfway (middles, a, b)));
    }
  return rw_scale (sum, shape->dimension == 2 ? 0.5 : 0.25);
}

RwVec3
rw_middles_centre_bulge (RwMiddles *middles, RwIndex cell)
{
  return centre_bulge (middles, cell, rw_mesh_cell_shape (middles->mesh, cell),
                       rw_mesh_cell_nodes (middles->mesh, cell));
}

static gboolean
is_diagonal (RwCellKind kind, const RwIndex *face, RwIndex a, RwIndex b)
{
  for (int i = 0; rw_cell_shapes[kind].linear == RW_CELL_QUAD4 && i < 4; i++)
    if (face[i] == a && face[(i + 2) % 4] == b)
      return TRUE;
  return FALSE;
}

static RwIndex
add_on_diagonal (RwMiddles *middles, RwIndex cell, RwCellKind kind, const RwIndex *face, RwIndex a,
                 RwIndex b)
{
  /* A triangle or tetrahedron may have this diagonal already. */
  RwIndex node = kind == RW_CELL_QUAD9 ? face[8] : rw_mesh_find_middle (middles->mesh, a, b);
  if (node == RW_NONE)
    node = add_node (
        middles,
        rw_add (halfway (middles, a, b), centre_bulge (middles, cell, &rw_cell_shapes[kind], face)),
        face, 4, 2);
  RwMiddle *middle = record (middles, a, b, node);
  int patch = rw_shapes_find_patch (middles->shapes, face, 4);
  middle->surface = patch != RW_NONE ? rw_shapes_surface (middles->shapes, patch) : NULL;
  move_to_surface (middles, middle);
  return node;
}

static RwIndex
add_inside (RwMiddles *middles, RwIndex cell, RwIndex a, RwIndex b)
{
  const RwMesh *mesh = middles->mesh;
  const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
  gboolean to_centre = MAX (a, b) >= middles->edit->first_node;
  if (mesh->cells[cell].kind == RW_CELL_HEX27 && !to_centre)
    return record (middles, a, b, nodes[26])->node;

  /* The bulge is a parabola along a diagonal, of which an edge to the centre is one half. */
  RwVec3 p = rw_add_scaled (halfway (middles, a, b), rw_middles_centre_bulge (middles, cell),
                            to_centre ? 0.25 : 1);
  return record (middles, a, b,
                 add_node (middles, p, nodes, rw_mesh_cell_shape (mesh, cell)->n_corners, 3))
      ->node;
}

RwIndex
rw_middles_get (RwMiddles *middles, RwIndex cell, RwIndex a, RwIndex b)
{
  RwIndex node = find_node (middles, cell, a, b);
  if (node != RW_NONE)
    return node;

  const RwMesh *mesh = middles->mesh;
  if (rw_mesh_cell_shape (mesh, cell)->dimension == 2)
    return add_on_diagonal (middles, cell, mesh->cells[cell].kind, rw_mesh_cell_nodes (mesh, cell),
                            a, b);
  for (int side = 0; side < rw_mesh_cell_shape (mesh, cell)->n_sides; side++)
    {
      RwIndex face[RW_MAX_SIDE_NODES];
      RwCellKind kind = rw_mesh_side (mesh, cell, side, face);
      if (is_diagonal (kind, face, a, b))
        return add_on_diagonal (middles, cell, kind, face, a, b);
    }
  return add_inside (middles, cell, a, b);
}
