#include "core/carry/rw-locator.h"

#include "core/geom/rw-box-tree.h"
#include "core/geom/rw-simplex.h"
#include "core/mesh/rw-basis.h"
#include "core/mesh/rw-partition.h"

/* How far a node is looked for inside its own element, to tell it from a twin. */
#define NUDGE 1e-4
/* The most extrapolation, in longest edges of the old cell; beyond it values stay level. */
#define REACH 0.5

typedef struct
{
  gboolean known;
  RwIndex cell;
  RwCellKind kind; /* The cell's own, or its linear one where the curved cell gives no answer. */
  RwVec3 local;
} Place;

struct RwLocator
{
  RwState *before, *after;
  GArray *sources[4]; /* Old cells, by dimension. */
  RwBoxTree *trees[4];
  RwIndex *bodies; /* A partition of the old nodes by the sources that join them. */
  Place *places;   /* By new node. */
  GArray *around;
};

typedef struct
{
  const RwLocator *locator;
  const GArray *sources;
  RwVec3 point;
  RwIndex body; /* RW_NONE for any. */
  int group;    /* The same. */
  gboolean marks;
  /* A source with another label, or that faces another way, counts as this much further. */
  double penalty;
  RwLabel label;
  RwVec3 normal;
} Query;

RwLocator *
rw_locator_new (RwState *before, RwState *after)
{
  RwLocator *locator = g_new0 (RwLocator, 1);
  locator->before = before;
  locator->after = after;
  locator->around = rw_indices_new ();
  return locator;
}

void
rw_locator_free (RwLocator *locator)
{
  if (locator == NULL)
    return;
  for (int dimension = 0; dimension < 4; dimension++)
    {
      g_clear_pointer (&locator->sources[dimension], g_array_unref);
      rw_box_tree_free (locator->trees[dimension]);
    }
  g_free (locator->bodies);
  g_free (locator->places);
  g_array_unref (locator->around);
  g_free (locator);
}

static void
add_source (RwLocator *locator, RwIndex cell)
{
  RwCellView view = rw_state_cell (locator->before, cell);
  if (view.kind == RW_CELL_OTHER)
    return;
  g_array_append_val (locator->sources[view.shape->dimension], cell);
  for (int i = 1; i < view.n_nodes; i++)
    rw_partition_join (locator->bodies, view.nodes[0], view.nodes[i]);
}

/* The removed cells, and the kept ones that new cells touch: added material has only those. */
static void
gather_sources (RwLocator *locator)
{
  const RwEdit *edit = locator->after->edit;
  const RwMesh *mesh = locator->before->model->mesh;
  g_autofree guint8 *node_seen = g_new0 (guint8, mesh->n_nodes + 1);
  g_autofree guint8 *cell_seen = g_new0 (guint8, mesh->n_cells + 1);
  locator->bodies = g_new0 (RwIndex, mesh->n_nodes + 1);
  for (int dimension = 0; dimension < 4; dimension++)
    locator->sources[dimension] = rw_indices_new ();

  RW_FOREACH_INDEX (edit->removed_cells, cell)
    {
      cell_seen[cell] = TRUE;
      add_source (locator, cell);
    }
  for (guint32 i = 0; i < edit->added->n_cell_nodes; i++)
    {
      RwIndex node = edit->added->cell_nodes[i];
      if (node >= edit->first_node || node_seen[node])
        continue;
      node_seen[node] = TRUE;
      RW_FOREACH_AROUND (mesh, node, cell)
        {
          if (!cell_seen[cell])
            add_source (locator, cell);
          cell_seen[cell] = TRUE;
        }
    }
}

static RwBox
corner_box (const RwState *state, RwIndex cell)
{
  RwCellView view = rw_state_cell (state, cell);
  RwBox box = rw_box_empty ();
  for (int i = 0; i < view.shape->n_corners; i++)
    rw_box_add (&box, rw_state_xyz (state, view.nodes[i]));
  return box;
}

static const RwBoxTree *
get_tree (RwLocator *locator, int dimension)
{
  if (locator->bodies == NULL)
    gather_sources (locator);
  const GArray *sources = locator->sources[dimension];
  if (locator->trees[dimension] == NULL)
    {
      g_autofree RwBox *boxes = g_new (RwBox, sources->len + 1);
      RW_FOREACH_INDEX (sources, cell)
        boxes[cell_rank] = corner_box (locator->before, cell);
      locator->trees[dimension] = rw_box_tree_new (boxes, (int) sources->len);
    }
  return locator->trees[dimension];
}

static void
keep_closer (RwVec3 *best, RwVec3 candidate, RwVec3 p)
{
  if (rw_distance2 (candidate, p) < rw_distance2 (*best, p))
    *best = candidate;
}

/* Through the corners. A solid is taken as the tetrahedra from its centre to its faces. */
static RwVec3
closest_in_cell (const RwState *state, RwIndex cell, RwVec3 p)
{
  RwCellView view = rw_state_cell (state, cell);
  RwVec3 corners[8] = { 0 };
  rw_state_points (state, view.nodes, view.shape->n_corners, corners);
  if (view.shape->dimension < 2)
    return rw_segment_closest (corners[0], corners[view.shape->n_corners - 1], p);

  gboolean solid = view.shape->dimension == 3;
  double weights[4];
  if (view.shape->linear == RW_CELL_TET4 && rw_tet_weights (corners, p, weights) >= 0)
    return p;
  gboolean fanned = solid && view.shape->linear != RW_CELL_TET4;
  RwVec3 best = corners[0], centre = fanned ? rw_state_centre (state, cell) : best;
  for (int side = 0; side < (solid ? view.shape->n_sides : 1); side++)
    {
      guint8 face[RW_MAX_SIDE_NODES] = { 0, 1, 2, 3 };
      RwCellKind kind = solid ? rw_cell_side (view.shape->linear, side, face) : view.kind;
      for (int i = 2; i < rw_cell_shapes[kind].n_corners; i++)
        {
          const RwVec3 tet[4] = { corners[face[0]], corners[face[i - 1]], corners[face[i]],
                                  centre };
          if (fanned && rw_tet_weights (tet, p, weights) >= -1e-12)
            return p;
          keep_closer (&best, rw_triangle_closest (tet, p, NULL), p);
        }
    }
  return best;
}

static double
source_distance (int item, gpointer data)
{
  const Query *query = data;
  const RwState *before = query->locator->before;
  RwIndex cell = g_array_index (query->sources, RwIndex, item);
  RwCellView view = rw_state_cell (before, cell);
  if (query->group != RW_NONE ? !rw_state_in_group (before, query->group, cell)
                              : view.is_mark != query->marks)
    return INFINITY;
  if (query->body != RW_NONE
      && rw_partition_root (query->locator->bodies, view.nodes[0]) != query->body)
    return INFINITY;
  int mismatches =
      (view.label != query->label) + (rw_dot (rw_state_normal (before, cell), query->normal) < 0);
  return rw_distance (closest_in_cell (before, cell, query->point), query->point)
         + mismatches * query->penalty;
}

static RwIndex
find_source (RwLocator *locator, int dimension, Query query)
{
  const RwBoxTree *tree = get_tree (locator, dimension);
  query.locator = locator;
  query.sources = locator->sources[dimension];
  int item = rw_box_tree_nearest (tree, query.point, source_distance, &query);
  return item < 0 ? RW_NONE : g_array_index (query.sources, RwIndex, item);
}

static RwIndex
find_element (RwLocator *locator, int dimension, RwVec3 p, RwIndex body)
{
  return find_source (locator, dimension, (Query){ .point = p, .body = body, .group = RW_NONE });
}

RwIndex
rw_locator_parent (RwLocator *locator, RwIndex cell, int group)
{
  RwCellView view = rw_state_cell (locator->after, cell);
  if (view.kind == RW_CELL_OTHER)
    return RW_NONE;
  return find_source (locator, view.shape->dimension,
                      (Query){ .point = rw_state_centre (locator->after, cell),
                               .body = RW_NONE,
                               .group = group,
                               .marks = view.is_mark,
                               .penalty = rw_box_diagonal (corner_box (locator->after, cell)),
                               .label = view.label,
                               .normal = rw_state_normal (locator->after, cell) });
}

gboolean
rw_locator_in_material (RwLocator *locator, RwVec3 p)
{
  RwIndex cell = find_element (locator, 3, p, RW_NONE);
  return cell != RW_NONE
         && rw_distance (closest_in_cell (locator->before, cell, p), p)
                <= NUDGE * rw_mesh_longest_edge (locator->before->model->mesh, cell);
}

static RwIndex
highest_element_at (RwLocator *locator, RwIndex node)
{
  RwIndex best = RW_NONE;
  int highest = 0;
  rw_state_around (locator->after, node, locator->around);
  RW_FOREACH_INDEX (locator->around, cell)
    {
      RwCellView view = rw_state_cell (locator->after, cell);
      if (!view.is_mark && view.shape->dimension > highest)
        {
          best = cell;
          highest = view.shape->dimension;
        }
    }
  return best;
}

/* An element's centre is well inside its own body, also where bodies in contact overlap. */
static RwIndex
find_host (RwLocator *locator, RwIndex node)
{
  RwVec3 p = rw_state_xyz (locator->after, node);
  RwIndex element = highest_element_at (locator, node);
  RwIndex parent = element != RW_NONE ? rw_locator_parent (locator, element, RW_NONE) : RW_NONE;
  if (parent != RW_NONE)
    {
      RwCellView view = rw_state_cell (locator->before, parent);
      RwVec3 probe = rw_lerp (p, rw_state_centre (locator->after, element), NUDGE);
      if (rw_equal (closest_in_cell (locator->before, parent, probe), probe))
        return parent;
      return find_element (locator, view.shape->dimension, probe,
                           rw_partition_root (locator->bodies, view.nodes[0]));
    }
  RwIndex host = RW_NONE;
  for (int dimension = 3; dimension >= 0 && host == RW_NONE; dimension--)
    host = find_element (locator, dimension, p, RW_NONE);
  return host;
}

static Place
find_place (RwLocator *locator, RwIndex node)
{
  Place place = { .known = TRUE, .cell = find_host (locator, node) };
  if (place.cell == RW_NONE)
    return place;

  const RwMesh *mesh = locator->before->model->mesh;
  RwVec3 points[RW_MAX_CELL_NODES], p = rw_state_xyz (locator->after, node);
  RwVec3 foot = closest_in_cell (locator->before, place.cell, p);
  double reach = REACH * rw_mesh_longest_edge (mesh, place.cell), gap = rw_distance (foot, p);
  if (gap > reach)
    p = rw_lerp (foot, p, reach / gap);

  rw_mesh_cell_points (mesh, place.cell, points);
  place.kind = mesh->cells[place.cell].kind;
  if (rw_basis_invert (place.kind, points, p, &place.local))
    return place;
  place.kind = rw_cell_shapes[place.kind].linear;
  if (!rw_basis_invert (place.kind, points, p, &place.local))
    place.local = rw_vec3 (0.25, 0.25, 0.25);
  return place;
}

static Place
get_place (RwLocator *locator, RwIndex node)
{
  const RwEdit *edit = locator->after->edit;
  if (node < edit->first_node)
    return find_place (locator, node);
  if (locator->places == NULL)
    locator->places = g_new0 (Place, edit->added->n_nodes);
  Place *place = &locator->places[node - edit->first_node];
  if (!place->known)
    *place = find_place (locator, node);
  return *place;
}

RwStencil
rw_locator_stencil (RwLocator *locator, RwIndex node)
{
  Place place = get_place (locator, node);
  RwStencil stencil = { 0 };
  if (place.cell == RW_NONE)
    return stencil;
  stencil.n_nodes = rw_cell_shapes[place.kind].n_nodes;
  stencil.nodes = rw_state_cell (locator->before, place.cell).nodes;
  rw_basis_evaluate (place.kind, place.local, stencil.weights);
  return stencil;
}
