#include "core/deform/rw-following.h"

#include "core/deform/rw-springs.h"
#include "core/geom/rw-simplex.h"

/* The material gives way over this many times the motion, which keeps its strain to a sixth where
 * there is room. */
#define DEPTH 6

/* How far settling may move a node, in its edges, before the holds are linearised anew. */
#define SETTLED 0.1

/* Cells are judged by the share of their area or volume that is left. */
#define FOLDED 1e-3
#define SQUEEZED 0.6
#define MOST_GAIN 4
#define MOST_STIFFENINGS 10
/* So few inverted tetrahedra cost the remesher less than another factorisation. */
#define FEW_INVERTED 8

typedef struct
{
  RwIndex node;
  RwIndex source; /* A moving node of the lead that is about the nearest. */
} Visit;

double
rw_following_depth (const RwNetwork *lead)
{
  const RwVec3 *xyz = rw_footings_mesh (lead->footings)->xyz;
  double motion = 0;
  RW_FOREACH_INDEX (lead->nodes, node)
    motion = fmax (motion, rw_distance (xyz[node], rw_network_place (lead, node_rank)));
  return DEPTH * motion;
}

static int
count_body_corners (const RwMesh *mesh, RwIndex cell)
{
  const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
  return shape->dimension >= 2 ? shape->n_corners : 0;
}

static gboolean
is_in_lead (const RwNetwork *lead, RwIndex node)
{
  return rw_network_find (lead, rw_footings_first_twin (lead->footings, node)) != RW_NONE;
}

static gboolean
is_within (const RwMesh *mesh, const RwReach *reach, Visit visit)
{
  return rw_distance (mesh->xyz[visit.node], mesh->xyz[visit.source])
         < reach->depth + rw_mesh_star (mesh, visit.node)->reach;
}

/* Visit: through the material, ring by ring, so that nothing follows across a gap. */
static GArray *
find_reached (const RwNetwork *lead, const RwReach *reach)
{
  const RwMesh *mesh = rw_footings_mesh (lead->footings);
  GArray *visits = g_array_new (FALSE, FALSE, sizeof (Visit));
  g_autofree guint8 *seen = g_new0 (guint8, mesh->n_nodes + 1);
  RW_FOREACH_INDEX (lead->nodes, node)
    if (rw_network_knot (lead, node_rank)->partner < lead->n_moving)
      {
        seen[node] = TRUE;
        g_array_append_vals (visits, &(Visit){ node, node }, 1);
      }

  gint64 most = (gint64) visits->len + reach->most_nodes;
  for (guint i = 0; i < visits->len; i++)
    {
      Visit from = g_array_index (visits, Visit, i);
      RW_FOREACH_AROUND (mesh, from.node, cell)
        for (int j = 0; j < count_body_corners (mesh, cell) && visits->len < most; j++)
          {
            Visit to = { rw_mesh_cell_nodes (mesh, cell)[j], from.source };
            if (seen[to.node] || !is_within (mesh, reach, to))
              continue;
            seen[to.node] = TRUE;
            g_array_append_val (visits, to);
          }
    }
  return visits;
}

static gboolean
may_follow (const RwNetwork *lead, const RwReach *reach, RwIndex node)
{
  const RwFootings *footings = lead->footings;
  return !is_in_lead (lead, node) && !rw_footings_is_lone (footings, node)
         && (!reach->skin_stays || rw_footings_around (footings, node, 0) == NULL
             || rw_distance (rw_footings_mesh (footings)->xyz[node], reach->centre)
                    < reach->radius);
}

/* By id: the surfaces that the lead's moving knots were on. */
static guint8 *
find_touched (const RwNetwork *lead)
{
  guint8 *touched = g_new0 (guint8, rw_footings_count_ids (lead->footings) + 1);
  for (int knot = 0; knot < lead->n_moving; knot++)
    {
      RwHolds holds = rw_footings_holds (lead->footings, rw_index_at (lead->nodes, knot));
      for (int i = 0; i < holds.count; i++)
        touched[holds.items[i].id] = TRUE;
    }
  return touched;
}

/* Nodes that are dragged round a curved face bunch up and fold, so they slide only where the lead
 * changes that face. */
static gboolean
may_slide (const RwFootings *footings, const RwHolds *holds, const guint8 *touched)
{
  for (const RwHold *hold = holds->items; hold < holds->items + holds->count; hold++)
    {
      const RwFence *fence = rw_footings_fence (footings, hold->id);
      if (!touched[hold->id]
          && (fence != NULL ? fence->curved : hold->surface->kind != RW_SURFACE_PLANE))
        return FALSE;
    }
  return TRUE;
}

/* The bodies at the free knots. What only lies on a solid is none. */
static GArray *
list_cells (const RwNetwork *network)
{
  const RwMesh *mesh = rw_footings_mesh (network->footings);
  GArray *cells = rw_indices_new ();
  g_autofree guint8 *seen = g_new0 (guint8, mesh->n_cells + 1);
  RW_FOREACH_INDEX (network->nodes, node)
    RW_FOREACH_AROUND (mesh, node, cell)
      if (!seen[cell] && rw_network_holds (network, node_rank) != NULL
          && count_body_corners (mesh, cell) > 0 && !rw_mesh_is_mark (mesh, cell)
          && (rw_mesh_cell_shape (mesh, cell)->dimension == 3
              || rw_mesh_find_owner (mesh, cell).cell == RW_NONE))
        rw_indices_add_once (cells, seen, cell);
  return cells;
}

static void
add_cell (RwNetwork *network, RwIndex cell, double stiffness)
{
  const RwMesh *mesh = rw_footings_mesh (network->footings);
  if (rw_mesh_cell_shape (mesh, cell)->dimension == 3)
    {
      rw_springs_add_solid (network, cell, stiffness);
      return;
    }
  int knots[4], n = count_body_corners (mesh, cell);
  for (int i = 0; i < n; i++)
    knots[i] = rw_network_add (network, rw_mesh_cell_nodes (mesh, cell)[i]);
  /* Beside solids, all shells count as one element thick. */
  double thickness = rw_mesh_star (mesh, rw_index_at (network->nodes, 0))->reach;
  rw_springs_add_polygon (network, knots, n, thickness * stiffness);
}

RwNetwork *
rw_following_new (const RwNetwork *lead, const RwReach *reach)
{
  RwNetwork *network = rw_network_new (lead->footings, RW_OBJECTIVE_FLAT);
  g_autoptr (GArray) visits = find_reached (lead, reach);
  g_autofree guint8 *touched = find_touched (lead);
  for (guint i = 0; i < visits->len; i++)
    {
      RwIndex node = g_array_index (visits, Visit, i).node;
      int knot = rw_network_add (network, node);
      if (!may_follow (lead, reach, node))
        continue;
      RwHolds holds = rw_footings_holds (lead->footings, node);
      if (may_slide (lead->footings, &holds, touched))
        rw_network_release (network, knot, &holds);
    }
  network->n_moving = rw_network_count (network);

  g_autoptr (GArray) cells = list_cells (network);
  RW_FOREACH_INDEX (cells, cell)
    add_cell (network, cell, 1);
  return network;
}

void
rw_following_take_lead (RwNetwork *following, const RwNetwork *lead)
{
  RW_FOREACH_INDEX (following->nodes, node)
    {
      int leader = rw_network_find (lead, node);
      *rw_network_shift (following, node_rank) =
          leader == RW_NONE
              ? (RwVec3){ 0 }
              : rw_sub (rw_network_place (lead, leader), *rw_network_origin (following, node_rank));
    }
}

typedef struct
{
  int n_facets, n_solids; /* That are folded. */
  RwVec3 place;           /* Of such a facet. */
} Folds;

/* The share of its size that is left; 1 for other solids than tetrahedra. */
static double
share_left (const RwMesh *mesh, RwCellKind kind, const RwIndex *nodes, const RwVec3 *after)
{
  if (rw_cell_shapes[kind].dimension == 2)
    {
      RwFooting facet = { .kind = kind };
      memcpy (facet.nodes, nodes, rw_cell_shapes[kind].n_corners * sizeof (RwIndex));
      RwVec3 was = rw_footing_normal (&facet, mesh->xyz);
      return rw_dot (was, rw_footing_normal (&facet, after)) / rw_dot (was, was);
    }
  const RwVec3 *xyz = mesh->xyz;
  return rw_cell_shapes[kind].linear != RW_CELL_TET4
             ? 1
             : rw_tet_volume (after[nodes[0]], after[nodes[1]], after[nodes[2]], after[nodes[3]])
                   / rw_tet_volume (xyz[nodes[0]], xyz[nodes[1]], xyz[nodes[2]], xyz[nodes[3]]);
}

static double
share_of_cell_left (const RwMesh *mesh, RwIndex cell, const RwVec3 *after)
{
  return share_left (mesh, mesh->cells[cell].kind, rw_mesh_cell_nodes (mesh, cell), after);
}

static Folds
find_folds (const RwFootings *footings, const GArray *cells, const RwVec3 *after)
{
  const RwMesh *mesh = rw_footings_mesh (footings);
  Folds folds = { 0 };
  for (int i = 0; i < rw_footings_count_facets (footings); i++)
    {
      const RwFooting *facet = rw_footings_facet (footings, i);
      if (share_left (mesh, facet->kind, facet->nodes, after) < FOLDED)
        {
          folds.n_facets++;
          folds.place = rw_footing_centre (facet, mesh->xyz);
        }
    }
  RW_FOREACH_INDEX (cells, cell)
    folds.n_solids += share_of_cell_left (mesh, cell, after) < FOLDED;
  return folds;
}

/* The more a cell or its skin is squeezed, the more it gains. FALSE where none is. */
static gboolean
stiffen (RwNetwork *network, const GArray *cells, const RwVec3 *after, double *stiffnesses)
{
  const RwMesh *mesh = rw_footings_mesh (network->footings);
  gboolean any = FALSE;
  RW_FOREACH_INDEX (cells, cell)
    {
      const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
      double left = share_of_cell_left (mesh, cell, after);
      for (int side = 0; side < shape->n_sides && shape->dimension == 3; side++)
        {
          RwIndex nodes[RW_MAX_SIDE_NODES];
          RwCellKind kind = rw_mesh_side (mesh, cell, side, nodes);
          left = fmin (left, share_left (mesh, kind, nodes, after));
        }
      if (!(left < SQUEEZED))
        continue;
      double gain = SQUEEZED / fmax (left, SQUEEZED / MOST_GAIN);
      add_cell (network, cell, (gain - 1) * stiffnesses[cell_rank]);
      stiffnesses[cell_rank] *= gain;
      any = TRUE;
    }
  return any;
}

/* By node; mid-side nodes that are not in the lead are still where they were. */
static RwVec3 *
dup_places (const RwNetwork *network)
{
  const RwMesh *mesh = rw_footings_mesh (network->footings);
  RwVec3 *places = g_memdup2 (mesh->xyz, mesh->n_nodes * sizeof (RwVec3));
  RW_FOREACH_NODE (mesh, node)
    {
      int knot = rw_network_find (network, rw_footings_first_twin (network->footings, node));
      /* Settling a node that is at rest leaves round-off. */
      if (knot != RW_NONE
          && rw_length (*rw_network_shift (network, knot))
                 > 1e-9 * rw_mesh_star (mesh, node)->reach)
        places[node] = rw_network_place (network, knot);
    }
  return places;
}

static RwVec3 *
solve_without_folds (RwNetwork *network, const RwTask *task, GError **error)
{
  g_autoptr (GArray) cells = list_cells (network);
  g_autofree double *stiffnesses = g_new (double, cells->len + 1);
  for (guint i = 0; i < cells->len; i++)
    stiffnesses[i] = 1;

  g_autofree RwVec3 *best = NULL;
  Folds least = { .n_facets = G_MAXINT };
  for (int round = 0; round <= MOST_STIFFENINGS; round++)
    {
      if (!rw_task_step (task, 0.1, "Moving nodes", error)
          || !rw_network_converge (network, SETTLED, error))
        return NULL;
      g_autofree RwVec3 *after = dup_places (network);
      Folds folds = find_folds (network->footings, cells, after);
      gboolean better = folds.n_facets < least.n_facets
                        || (folds.n_facets == least.n_facets && folds.n_solids < least.n_solids);
      if (better)
        {
          least = folds;
          g_free (best);
          best = g_memdup2 (after, rw_footings_mesh (network->footings)->n_nodes * sizeof (RwVec3));
        }
      if ((least.n_facets == 0 && (!better || least.n_solids <= FEW_INVERTED))
          || !stiffen (network, cells, after, stiffnesses))
        break;
    }
  if (least.n_facets == 0)
    return g_steal_pointer (&best);
  rw_fail (error, RW_ERROR_FAILED, "The skin would fold or vanish at %g,%g,%g", least.place.x,
           least.place.y, least.place.z);
  return NULL;
}

/* The mean shift of the corners that a node of a cell stands between: an edge's ends, or all. */
static RwVec3
mean_shift (const RwMesh *mesh, const RwVec3 *after, RwIndex cell, int local)
{
  const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
  const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
  int edge = local - shape->n_corners, count = edge < shape->n_edges ? 2 : shape->n_corners;
  RwVec3 sum = { 0 };
  for (int i = 0; i < count; i++)
    {
      RwIndex corner = nodes[edge < shape->n_edges ? shape->edges[edge][i] : i];
      sum = rw_add (sum, rw_sub (after[corner], mesh->xyz[corner]));
    }
  return rw_scale (sum, 1.0 / count);
}

static void
place_middles (const RwNetwork *lead, RwHoldFinder find_holds, gconstpointer data, RwVec3 *after)
{
  const RwMesh *mesh = rw_footings_mesh (lead->footings);
  g_autofree guint8 *seen = g_new0 (guint8, mesh->n_nodes + 1);
  RW_FOREACH_CELL (mesh, cell)
    for (int i = count_body_corners (mesh, cell); i > 0 && i < mesh->cells[cell].n_nodes; i++)
      {
        RwIndex node = rw_mesh_cell_nodes (mesh, cell)[i],
                first = rw_footings_first_twin (lead->footings, node);
        if (!seen[first] && !is_in_lead (lead, node))
          {
            RwVec3 shift = mean_shift (mesh, after, cell, i);
            if (rw_length (shift) == 0)
              continue;
            RwHolds holds = find_holds != NULL ? find_holds (data, first)
                                               : rw_footings_holds (lead->footings, first);
            after[first] = rw_holds_settle (&holds, rw_add (mesh->xyz[first], shift), NULL);
          }
        seen[first] = TRUE;
        after[node] = after[first];
      }
}

GArray *
rw_following_plan (const RwNetwork *lead, const RwReach *reach, RwHoldFinder find_holds,
                   gconstpointer data, const RwTask *task, GError **error)
{
  const RwMesh *mesh = rw_footings_mesh (lead->footings);
  g_autoptr (RwNetwork) following = rw_following_new (lead, reach);
  rw_following_take_lead (following, lead);
  g_autofree RwVec3 *after = solve_without_folds (following, task, error);
  if (after == NULL)
    return NULL;
  place_middles (lead, find_holds, data, after);

  GArray *moves = g_array_new (FALSE, FALSE, sizeof (RwMove));
  RW_FOREACH_NODE (mesh, node)
    if (!rw_equal (after[node], mesh->xyz[node]))
      g_array_append_vals (moves, &(RwMove){ node, mesh->xyz[node], after[node] }, 1);
  return moves;
}
