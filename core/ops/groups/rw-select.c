#include "core/ops/groups/rw-select.h"

#include "core/geom/rw-simplex.h"
#include "core/io/rw-members.h"
#include "core/mesh/rw-quality.h"
#include "core/mesh/rw-skin.h"
#include "core/shapes/rw-outline.h"

/* Of the model's diagonal: files round coordinates to six or seven digits. */
#define BOX_SLACK 1e-6

struct RwSelector
{
  const RwModel *model;
  const RwMesh *mesh;
  RwSelection *all[RW_N_SORTS];
  RwShapes *shapes;
  RwOutline *outline;
};

RwSelector *
rw_selector_new (const RwModel *model)
{
  RwSelector *selector = g_new (RwSelector, 1);
  *selector = (RwSelector){ .model = model, .mesh = model->mesh };
  return selector;
}

void
rw_selector_free (RwSelector *selector)
{
  if (selector == NULL)
    return;
  for (RwSort sort = 0; sort < RW_N_SORTS; sort++)
    rw_selection_free (selector->all[sort]);
  g_clear_pointer (&selector->outline, rw_outline_free);
  rw_shapes_free (selector->shapes);
  g_free (selector);
}

static RwSelection *
list_outer_faces (const RwMesh *mesh)
{
  RwSelection *faces = rw_selection_new (RW_SORT_FACES);
  g_autoptr (GArray) skin = rw_mesh_find_skin (mesh);
  for (guint i = 0; i < skin->len; i++)
    rw_selection_add (faces, rw_face_item (g_array_index (skin, RwSide, i).cell,
                                           g_array_index (skin, RwSide, i).side));
  RW_FOREACH_CELL (mesh, cell)
    if (rw_mesh_cell_shape (mesh, cell)->dimension == 2 && rw_mesh_is_structural (mesh, cell))
      rw_selection_add (faces, rw_face_item (cell, RW_NONE));
  return rw_selection_settle (faces);
}

static RwSelection *
list_nodes (const RwMesh *mesh)
{
  RwSelection *nodes = rw_selection_new (RW_SORT_NODES);
  RW_FOREACH_NODE (mesh, node)
    rw_selection_add (nodes, (RwItem) node);
  return nodes;
}

static RwSelection *
list_elements (const RwMesh *mesh)
{
  RwSelection *elements = rw_selection_new (RW_SORT_ELEMENTS);
  RW_FOREACH_CELL (mesh, cell)
    if (rw_mesh_is_structural (mesh, cell))
      rw_selection_add (elements, (RwItem) cell);
  return elements;
}

static const RwSelection *
get_all (RwSelector *self, RwSort sort)
{
  if (self->all[sort] == NULL)
    self->all[sort] = sort == RW_SORT_NODES      ? list_nodes (self->mesh)
                      : sort == RW_SORT_ELEMENTS ? list_elements (self->mesh)
                      : sort == RW_SORT_FACES
                          ? list_outer_faces (self->mesh)
                          : rw_selection_parts (self->mesh, get_all (self, RW_SORT_FACES), sort);
  return self->all[sort];
}

static const RwShapes *
get_shapes (RwSelector *self)
{
  if (self->shapes == NULL)
    self->shapes = rw_shapes_new (self->model, NULL, 0);
  return self->shapes;
}

RwSelection *
rw_select_where (RwSelector *selector, RwSort sort, RwItemTest test, gconstpointer data)
{
  const RwSelection *all = get_all (selector, sort);
  RwSelection *passed = rw_selection_new (sort);
  for (guint i = 0; i < rw_selection_count (all); i++)
    {
      RwItemCell cell;
      rw_item_resolve (selector->mesh, sort, rw_selection_item (all, i), &cell);
      if (test (selector->mesh, &cell, data))
        rw_selection_add (passed, rw_selection_item (all, i));
    }
  return passed;
}

static gboolean
is_in_box (const RwMesh *mesh, const RwItemCell *cell, gconstpointer data)
{
  const RwBox *box = data;
  for (int i = 0; i < cell->n_nodes; i++)
    for (int axis = 0; axis < 3; axis++)
      {
        double place = rw_component (mesh->xyz[cell->nodes[i]], axis);
        if (place < rw_component (box->low, axis) || place > rw_component (box->high, axis))
          return FALSE;
      }
  return TRUE;
}

RwSelection *
rw_select_box (RwSelector *selector, RwSort sort, RwBox box)
{
  double slack = BOX_SLACK * rw_box_diagonal (rw_mesh_bounds (selector->mesh));
  RwVec3 margin = { slack, slack, slack };
  RwBox wider = { rw_sub (box.low, margin), rw_add (box.high, margin) };
  return rw_select_where (selector, sort, is_in_box, &wider);
}

/* Negative behind the face. */
static double
signed_distance_to_face (const RwVec3 *xyz, const RwIndex *corners, int n_corners, RwVec3 point)
{
  double nearest = INFINITY;
  for (int i = 2; i < n_corners; i++)
    {
      const RwVec3 triangle[] = { xyz[corners[0]], xyz[corners[i - 1]], xyz[corners[i]] };
      double distance = rw_distance (rw_triangle_closest (triangle, point, NULL), point);
      if (distance < fabs (nearest))
        nearest = copysign (distance, rw_tet_volume (triangle[0], triangle[1], triangle[2], point));
    }
  return nearest;
}

static double
distance_to_solid (const RwMesh *mesh, RwIndex solid, RwVec3 point)
{
  double nearest = INFINITY;
  gboolean is_inside = TRUE;
  for (int side = 0; side < rw_mesh_cell_shape (mesh, solid)->n_sides; side++)
    {
      RwIndex nodes[RW_MAX_SIDE_NODES];
      int n_corners = rw_cell_shapes[rw_mesh_side (mesh, solid, side, nodes)].n_corners;
      double distance = signed_distance_to_face (mesh->xyz, nodes, n_corners, point);
      nearest = fmin (nearest, fabs (distance));
      is_inside &= distance <= 0;
    }
  return is_inside ? 0 : nearest;
}

static double
distance_to_item (const RwMesh *mesh, RwSort sort, RwItem item, RwVec3 point)
{
  RwItemCell cell;
  rw_item_resolve (mesh, sort, item, &cell);
  const RwCellShape *shape = &rw_cell_shapes[cell.kind];
  if (shape->dimension == 3)
    return distance_to_solid (mesh, (RwIndex) item, point);
  if (shape->dimension == 2)
    return fabs (signed_distance_to_face (mesh->xyz, cell.nodes, shape->n_corners, point));
  RwVec3 from = mesh->xyz[cell.nodes[0]];
  return rw_distance (point, shape->dimension == 1
                                 ? rw_segment_closest (from, mesh->xyz[cell.nodes[1]], point)
                                 : from);
}

static RwSelection *
select_nearest (const RwMesh *mesh, const RwSelection *among, RwVec3 point)
{
  RwSelection *nearest = rw_selection_new (among->sort);
  double least = INFINITY;
  for (guint i = 0; i < rw_selection_count (among); i++)
    {
      double distance = distance_to_item (mesh, among->sort, rw_selection_item (among, i), point);
      if (!(distance < least))
        continue;
      least = distance;
      g_array_set_size (nearest->items, 0);
      rw_selection_add (nearest, rw_selection_item (among, i));
    }
  return nearest;
}

static RwSelection *
select_nearest_part (const RwMesh *mesh, const RwSelection *whole, RwSort sort, RwVec3 point)
{
  g_autoptr (RwSelection) parts = rw_selection_parts (mesh, whole, sort);
  return select_nearest (mesh, parts, point);
}

RwSelection *
rw_select_at (RwSelector *selector, RwSort sort, RwVec3 point, RwNumber element)
{
  const RwMesh *mesh = selector->mesh;
  g_autoptr (RwSelection) clicked = rw_selection_new (RW_SORT_ELEMENTS);
  RW_FOREACH_CELL (mesh, cell)
    if (mesh->cells[cell].number == element && rw_mesh_is_structural (mesh, cell))
      rw_selection_add (clicked, (RwItem) cell);
  if (rw_selection_count (clicked) == 0)
    return select_nearest (mesh, get_all (selector, sort), point);
  if (sort == RW_SORT_ELEMENTS)
    return g_steal_pointer (&clicked);
  /* The element's nearest edge or node may be a buried one. */
  g_autoptr (RwSelection) face = select_nearest_part (mesh, clicked, RW_SORT_FACES, point);
  return select_nearest_part (mesh, face, sort, point);
}

typedef struct
{
  const RwShapes *shapes;
  int patch;
} Patch;

static int
find_patch (const RwShapes *shapes, const RwItemCell *face)
{
  return rw_shapes_find_patch (shapes, face->nodes, rw_cell_shapes[face->kind].n_corners);
}

static gboolean
is_in_patch (const RwMesh *mesh G_GNUC_UNUSED, const RwItemCell *face, gconstpointer data)
{
  const Patch *wanted = data;
  return find_patch (wanted->shapes, face) == wanted->patch;
}

RwSelection *
rw_select_shape (RwSelector *selector, RwVec3 point)
{
  g_autoptr (RwSelection) nearest = rw_select_at (selector, RW_SORT_FACES, point, 0);
  if (rw_selection_count (nearest) == 0)
    return g_steal_pointer (&nearest);
  RwItemCell face;
  rw_item_resolve (selector->mesh, RW_SORT_FACES, rw_selection_item (nearest, 0), &face);
  Patch wanted = { get_shapes (selector), find_patch (get_shapes (selector), &face) };
  return wanted.patch == RW_NONE ? g_steal_pointer (&nearest)
                                 : rw_select_where (selector, RW_SORT_FACES, is_in_patch, &wanted);
}

RwSelection *
rw_select_chain (RwSelector *selector, RwVec3 point)
{
  if (selector->outline == NULL)
    selector->outline = rw_outline_new (get_shapes (selector));
  RwSelection *edges = rw_selection_new (RW_SORT_EDGES);
  int nearest = rw_outline_nearest_border (selector->outline, point, RW_OUTLINE_RIMS);
  if (nearest == RW_NONE)
    return edges;
  g_autoptr (GArray) chain = rw_outline_chain (selector->outline, nearest);
  for (guint i = 0; i < chain->len; i++)
    {
      const RwIndex *ends = g_array_index (chain, RwSegment, i).ends;
      rw_selection_add (edges, rw_edge_item (ends[0], ends[1]));
    }
  return rw_selection_settle (edges);
}

typedef struct
{
  int dimension;
  double low, high;
} QualityRange;

static gboolean
has_quality (const RwMesh *mesh, const RwItemCell *cell, gconstpointer data)
{
  const QualityRange *range = data;
  if (rw_cell_shapes[cell->kind].dimension != range->dimension)
    return FALSE;
  RwVec3 points[G_MAXUINT8];
  rw_item_cell_points (mesh, cell, points);
  double quality = rw_cell_quality (cell->kind, points);
  return quality >= range->low && quality < range->high;
}

RwSelection *
rw_select_quality (RwSelector *selector, double low, double high)
{
  QualityRange range = { rw_model_dimension (selector->model), low, high };
  return rw_select_where (selector, RW_SORT_ELEMENTS, has_quality, &range);
}

static gboolean
is_covered (const RwMesh *mesh G_GNUC_UNUSED, const RwItemCell *cell, gconstpointer nodes)
{
  for (int i = 0; i < MAX (1, rw_cell_shapes[cell->kind].n_corners); i++)
    if (rw_selection_find (nodes, (RwItem) cell->nodes[i]) == RW_NONE)
      return FALSE;
  return TRUE;
}

static RwSelection *
select_behind (const RwMesh *mesh, const RwSelection *faces)
{
  RwSelection *elements = rw_selection_new (RW_SORT_ELEMENTS);
  for (guint i = 0; i < rw_selection_count (faces); i++)
    {
      RwIndex cell = rw_face_item_cell (rw_selection_item (faces, i));
      if (rw_mesh_is_mark (mesh, cell))
        cell = rw_mesh_find_pressed (mesh, cell).cell;
      if (cell != RW_NONE)
        rw_selection_add (elements, (RwItem) cell);
    }
  return rw_selection_settle (elements);
}

RwSelection *
rw_select_as (RwSelector *selector, const RwSelection *selection, RwSort sort)
{
  if (sort <= selection->sort)
    {
      RwSelection *parts = rw_selection_parts (selector->mesh, selection, sort);
      if (selection->sort == RW_SORT_ELEMENTS && sort == RW_SORT_FACES)
        rw_selection_combine (parts, RW_COMBINE_INTERSECT, get_all (selector, sort));
      return parts;
    }
  if (selection->sort == RW_SORT_FACES)
    return select_behind (selector->mesh, selection);
  g_autoptr (RwSelection) nodes = rw_selection_parts (selector->mesh, selection, RW_SORT_NODES);
  return rw_select_where (selector, sort, is_covered, nodes);
}
