#include "core/ops/convert/rw-middles.h"

#include "core/mesh/rw-skin.h"
#include "core/shapes/rw-curves.h"
#include "core/shapes/rw-shapes.h"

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

/* What the facets around an edge say about it. */
typedef struct
{
  int n_patches;
  int patches[2];
  guint32 border; /* Not 0 where the shells and marks on its two sides differ, or end. */
} Surroundings;

typedef struct
{
  RwMiddles *middles;
  Surroundings *around; /* By place in the list. */
} Survey;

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

static void
survey_facet (Survey *survey, const RwIndex *corners, int n_corners, guint32 mark)
{
  int patch = rw_shapes_find_patch (survey->middles->shapes, corners, n_corners);
  for (int i = 0; patch != RW_NONE && i < n_corners; i++)
    {
      int place = find_place (survey->middles, corners[i], corners[(i + 1) % n_corners]);
      if (place == RW_NONE)
        continue;
      Surroundings *around = &survey->around[place];
      around->border ^= mark;
      if (around->n_patches == 0 || (around->n_patches == 1 && around->patches[0] != patch))
        around->patches[around->n_patches++] = patch;
    }
}

static void
survey_face (const RwSide *sides, int n_sides G_GNUC_UNUSED, gpointer user_data)
{
  Survey *survey = user_data;
  RwIndex nodes[RW_MAX_SIDE_NODES];
  RwCellKind kind = rw_mesh_side (survey->middles->mesh, sides[0].cell, sides[0].side, nodes);
  survey_facet (survey, nodes, rw_cell_shapes[kind].n_corners, 0);
}

static Surroundings *
survey_edges (RwMiddles *middles)
{
  const RwMesh *mesh = middles->mesh;
  const guint32 scatter = 2654435761U;
  Survey survey = { middles, g_new0 (Surroundings, middles->list->len + 1) };
  rw_mesh_visit_faces (mesh, survey_face, &survey);
  RW_FOREACH_CELL (mesh, cell)
    if (rw_mesh_cell_shape (mesh, cell)->dimension == 2)
      survey_facet (&survey, rw_mesh_cell_nodes (mesh, cell),
                    rw_mesh_cell_shape (mesh, cell)->n_corners,
                    (mesh->cells[cell].label + 1) * scatter);
  return survey.around;
}

static RwCurveEdge
make_curve_edge (const RwMiddles *middles, const RwMiddle *middle, const Surroundings *around)
{
  RwCurveEdge edge = { .ends = { middle->ends[0], middle->ends[1] },
                       .surfaces = { middle->surface },
                       .kind = around->patches[0] };
  if (around->n_patches == 2)
    {
      int low = MIN (around->patches[0], around->patches[1]),
          high = MAX (around->patches[0], around->patches[1]);
      edge.surfaces[0] = rw_shapes_surface (middles->shapes, low);
      edge.surfaces[1] = rw_shapes_surface (middles->shapes, high);
      edge.kind = (int) ((low + (high + 1U) * rw_shapes_count (middles->shapes)) & G_MAXINT);
    }
  return edge;
}

void
rw_middles_bend (RwMiddles *middles)
{
  g_autofree Surroundings *around = survey_edges (middles);
  g_autoptr (GArray) edges = g_array_new (FALSE, FALSE, sizeof (RwCurveEdge));
  for (int place = 0; place < (int) middles->list->len; place++)
    {
      RwMiddle *middle = get_middle (middles, place);
      if (around[place].n_patches == 0)
        continue;
      middle->surface = rw_shapes_surface (middles->shapes, around[place].patches[0]);
      middle->on_curve = around[place].n_patches == 2 || around[place].border != 0
                         || rw_shapes_is_sharp (middles->shapes, middle->ends[0], middle->ends[1]);
      if (middle->on_curve)
        {
          RwCurveEdge edge = make_curve_edge (middles, middle, &around[place]);
          g_array_append_val (edges, edge);
        }
      else
        move_to_surface (middles, middle);
    }

  g_autoptr (RwCurves) curves =
      rw_curves_new (middles->mesh->xyz, (const RwCurveEdge *) edges->data, (int) edges->len);
  for (int place = 0, edge = 0; place < (int) middles->list->len; place++)
    {
      const RwMiddle *middle = get_middle (middles, place);
      if (middle->on_curve)
        move_node (middles, middle,
                   rw_curves_project (curves, rw_curves_of_edge (curves, edge++),
                                      get_xyz (middles, middle->node), NULL));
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
