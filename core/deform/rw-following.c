#include "core/deform/rw-following.h"

#include "core/geom/rw-pair.h"
#include "core/geom/rw-simplex.h"

/* The material gives way over this many times the motion, which keeps its strain to a sixth where
 * there is room. */
#define DEPTH 6

/* How far settling may move a node, in its edges, before the holds are linearised anew. */
#define SETTLED 0.1

/* Cells are judged by the share of their area or volume that is left. */
#define FOLDED 1e-3
#define SQUEEZED 0.3
#define STIFFENING 3
#define MOST_STIFFENINGS 8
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

static void
join_around (RwNetwork *network, RwIndex node, GHashTable *known)
{
  const RwMesh *mesh = rw_footings_mesh (network->footings);
  RW_FOREACH_AROUND (mesh, node, cell)
    {
      const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
      const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
      for (int i = 0; i < shape->n_edges && shape->dimension >= 2; i++)
        {
          RwIndex a = nodes[shape->edges[i][0]], b = nodes[shape->edges[i][1]];
          if ((a != node && b != node) || !g_hash_table_add (known, rw_pair_key (a, b)))
            continue;
          int first = rw_network_add (network, a);
          rw_network_join (network, first, rw_network_add (network, b), 1);
        }
    }
}

RwNetwork *
rw_following_new (const RwNetwork *lead, const RwReach *reach)
{
  RwNetwork *network = rw_network_new (lead->footings, RW_OBJECTIVE_FLAT);
  g_autoptr (GArray) visits = find_reached (lead, reach);
  for (guint i = 0; i < visits->len; i++)
    {
      RwIndex node = g_array_index (visits, Visit, i).node;
      int knot = rw_network_add (network, node);
      if (!may_follow (lead, reach, node))
        continue;
      RwHolds holds = rw_footings_holds (lead->footings, node);
      rw_network_release (network, knot, &holds);
    }
  network->n_moving = rw_network_count (network);

  g_autoptr (GHashTable) known = rw_pair_table_new ();
  for (int knot = 0; knot < network->n_moving; knot++)
    if (rw_network_holds (network, knot) != NULL)
      join_around (network, rw_index_at (network->nodes, knot), known);
  rw_springs_even_strain ((RwSpring *) network->springs->data, (int) network->springs->len,
                          (const RwVec3 *) network->origins->data);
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
  guint8 *squeezed;       /* By node. */
} Folds;

static void
note_squeezed (Folds *folds, const RwIndex *nodes, int n_nodes, double left)
{
  for (int i = 0; i < n_nodes && left < SQUEEZED; i++)
    folds->squeezed[nodes[i]] = TRUE;
}

static double
tet_volume_at (const RwIndex *nodes, const RwVec3 *xyz)
{
  return rw_tet_volume (xyz[nodes[0]], xyz[nodes[1]], xyz[nodes[2]], xyz[nodes[3]]);
}

static void
find_folds (const RwNetwork *network, const RwVec3 *after, Folds *folds)
{
  const RwMesh *mesh = rw_footings_mesh (network->footings);
  for (int i = 0; i < rw_footings_count_facets (network->footings); i++)
    {
      const RwFooting *facet = rw_footings_facet (network->footings, i);
      RwVec3 was = rw_footing_normal (facet, mesh->xyz);
      double left = rw_dot (was, rw_footing_normal (facet, after)) / rw_dot (was, was);
      note_squeezed (folds, facet->nodes, rw_cell_shapes[facet->kind].n_corners, left);
      if (left < FOLDED)
        {
          folds->n_facets++;
          folds->place = rw_footing_centre (facet, mesh->xyz);
        }
    }
  RW_FOREACH_INDEX (network->nodes, node)
    RW_FOREACH_AROUND (mesh, node, cell)
      {
        const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
        if (nodes[0] != node || rw_mesh_cell_shape (mesh, cell)->linear != RW_CELL_TET4)
          continue;
        double left = tet_volume_at (nodes, after) / tet_volume_at (nodes, mesh->xyz);
        note_squeezed (folds, nodes, 4, left);
        folds->n_solids += left < FOLDED;
      }
}

/* FALSE where no spring is squeezed. */
static gboolean
stiffen (RwNetwork *network, const guint8 *squeezed)
{
  gboolean any = FALSE;
  for (guint i = 0; i < network->springs->len; i++)
    {
      RwSpring *spring = &g_array_index (network->springs, RwSpring, i);
      if (!squeezed[rw_index_at (network->nodes, spring->ends[0])]
          || !squeezed[rw_index_at (network->nodes, spring->ends[1])])
        continue;
      spring->density *= STIFFENING;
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
  g_autofree RwVec3 *best = NULL;
  Folds least = { .n_facets = G_MAXINT };
  for (int round = 0; round <= MOST_STIFFENINGS; round++)
    {
      if (!rw_task_step (task, 0.1, "Moving nodes", error)
          || !rw_network_converge (network, SETTLED, error))
        return NULL;
      g_autofree RwVec3 *after = dup_places (network);
      g_autofree guint8 *squeezed = g_new0 (guint8, rw_footings_mesh (network->footings)->n_nodes);
      Folds folds = { .squeezed = squeezed };
      find_folds (network, after, &folds);
      gboolean better = folds.n_facets < least.n_facets
                        || (folds.n_facets == least.n_facets && folds.n_solids < least.n_solids);
      if (better)
        {
          least = folds;
          g_free (best);
          best = g_steal_pointer (&after);
        }
      if ((least.n_facets == 0 && (!better || least.n_solids <= FEW_INVERTED))
          || !stiffen (network, squeezed))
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
