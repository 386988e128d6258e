#include "core/carry/rw-nodal-loads.h"

#include "core/carry/rw-patches.h"
#include "core/carry/rw-rebalance.h"
#include "core/carry/rw-regions.h"
#include "core/geom/rw-box-tree.h"
#include "core/geom/rw-simplex.h"

/* What the edit took is made up over a reach so wide that no load changes by more than this. */
#define MOST_CHANGE 0.25
/* Lets the corners of six-node triangles hand over their load, though they rightly take none. */
#define LEAST_CLAIM 1e-6

typedef struct
{
  RwDelta *delta;
  RwCondition *condition;
  int group;
  RwLoadPatchSort sort;
  double *loads; /* By node. */
  RwShortfall shortfall;
} Spread;

/* A patch that the edit takes away, with the load that it bore for each length, area or volume. */
typedef struct
{
  int n_corners;
  RwVec3 corners[8];
  double density;
} Bearer;

static double *
read_loads (const RwDelta *delta, const RwCondition *condition)
{
  double *loads = g_new0 (double, delta->after->n_nodes + 1);
  if (condition->entries != NULL)
    for (guint i = 0; i < condition->entries->len; i++)
      {
        const RwEntry *entry = &g_array_index (condition->entries, RwEntry, i);
        loads[entry->item] += entry->values[0];
      }
  else
    {
      g_autoptr (GArray) members = rw_region_list (delta->before, condition->group);
      RW_FOREACH_INDEX (members, node)
        loads[node] = condition->values[0];
    }
  return loads;
}

static void
add_load (Spread *spread, RwIndex node, double load)
{
  spread->loads[node] += load;
  rw_shortfall_add (&spread->shortfall, rw_state_xyz (spread->delta->after, node), -load);
}

/* How strongly a patch claims the load of each of its nodes. Returns its measure. */
static double
find_claims (const RwLoadPatch *patch, const RwState *state, double *claims)
{
  double measure = rw_patch_integrate (patch, state, claims);
  for (int i = 0; i < rw_patch_count_nodes (patch); i++)
    claims[i] = fmax (fabs (claims[i]), LEAST_CLAIM * measure);
  return measure;
}

/* Takes from the nodes what the vanishing patches bore. */
static GArray *
lift_loads (Spread *spread, const RwLoadPatches *old, const RwLoadPatches *new)
{
  const RwState *before = spread->delta->before;
  g_autofree double *unsettled = g_new0 (double, before->n_nodes + 1);
  double claims[RW_MAX_CELL_NODES];
  for (guint i = 0; i < old->list->len; i++)
    {
      const RwLoadPatch *patch = g_ptr_array_index (old->list, i);
      find_claims (patch, before, claims);
      for (int j = 0; j < rw_patch_count_nodes (patch); j++)
        unsettled[patch->nodes[j]] += claims[j];
    }

  GArray *bearers = g_array_new (FALSE, FALSE, sizeof (Bearer));
  for (guint i = 0; i < old->list->len; i++)
    {
      const RwLoadPatch *patch = g_ptr_array_index (old->list, i);
      double measure = find_claims (patch, before, claims);
      if (measure <= 0 || g_hash_table_contains (new->set, patch))
        continue;
      Bearer bearer = { .n_corners = rw_cell_shapes[patch->kind].n_corners };
      rw_state_points (before, patch->nodes, bearer.n_corners, bearer.corners);
      for (int j = 0; j < rw_patch_count_nodes (patch); j++)
        {
          RwIndex node = patch->nodes[j];
          double share = claims[j] / unsettled[node];
          double borne = spread->loads[node] * (share > 1 - 1e-9 ? 1 : share);
          unsettled[node] -= claims[j];
          add_load (spread, node, -borne);
          bearer.density += borne / measure;
        }
      g_array_append_val (bearers, bearer);
    }
  return bearers;
}

static RwVec3
mean_point (const RwVec3 *points, int n_points)
{
  RwVec3 mean = points[0];
  for (int i = 1; i < n_points; i++)
    mean = rw_lerp (mean, points[i], 1.0 / (i + 1));
  return mean;
}

typedef struct
{
  const GArray *bearers;
  RwLoadPatchSort sort;
  RwVec3 point;
} Query;

static double
bearer_distance (int item, gpointer data)
{
  const Query *query = data;
  const Bearer *bearer = &g_array_index (query->bearers, Bearer, item);
  const RwVec3 *corners = bearer->corners;
  RwVec3 p = query->point;
  if (query->sort == RW_PATCH_EDGES)
    return rw_distance (rw_segment_closest (corners[0], corners[1], p), p);
  if (bearer->n_corners == 3)
    return rw_distance (rw_triangle_closest (corners, p, NULL), p);
  return rw_distance (mean_point (corners, bearer->n_corners), p);
}

static RwBoxTree *
index_bearers (const GArray *bearers)
{
  g_autofree RwBox *boxes = g_new (RwBox, bearers->len + 1);
  for (guint i = 0; i < bearers->len; i++)
    {
      const Bearer *bearer = &g_array_index (bearers, Bearer, i);
      boxes[i] = rw_box_around (bearer->corners, bearer->n_corners);
    }
  return rw_box_tree_new (boxes, (int) bearers->len);
}

/* Gives each new patch the consistent loads of the density that was in its place. */
static void
lay_loads (Spread *spread, const RwLoadPatches *old, const RwLoadPatches *new,
           const GArray *bearers)
{
  const RwState *after = spread->delta->after;
  g_autoptr (RwBoxTree) tree = index_bearers (bearers);
  for (guint i = 0; i < new->list->len && bearers->len > 0; i++)
    {
      const RwLoadPatch *patch = g_ptr_array_index (new->list, i);
      if (g_hash_table_contains (old->set, patch))
        continue;
      RwVec3 corners[8] = { 0 };
      int n_corners = rw_cell_shapes[patch->kind].n_corners;
      rw_state_points (after, patch->nodes, n_corners, corners);
      Query query = { bearers, spread->sort, mean_point (corners, n_corners) };
      int nearest = rw_box_tree_nearest (tree, query.point, bearer_distance, &query);
      double shares[RW_MAX_CELL_NODES];
      rw_patch_integrate (patch, after, shares);
      for (int j = 0; j < rw_patch_count_nodes (patch); j++)
        add_load (spread, patch->nodes[j],
                  shares[j] * g_array_index (bearers, Bearer, nearest).density);
    }
}

static void
respread (Spread *spread)
{
  RwDelta *delta = spread->delta;
  g_autoptr (RwLoadPatches) old =
      rw_patches_new (delta->before, spread->group, spread->sort, delta->zone_nodes);
  g_autoptr (RwLoadPatches) new =
      rw_patches_new (delta->after, spread->group, spread->sort, delta->zone_nodes);
  g_autoptr (GArray) bearers = lift_loads (spread, old, new);
  lay_loads (spread, old, new, bearers);
}

static gboolean
is_lone (const Spread *spread, RwIndex node)
{
  g_autoptr (GArray) seeds = g_array_append_val (rw_indices_new (), node);
  g_autoptr (RwLoadPatches) edges =
      rw_patches_new (spread->delta->before, spread->group, RW_PATCH_EDGES, seeds);
  g_autoptr (RwLoadPatches) others =
      rw_patches_new (spread->delta->before, spread->group, spread->sort, seeds);
  return edges->list->len == 0 && others->list->len == 0;
}

/* The members that stand where @node stood: itself, a remake of it, or twins on a crack. */
static GArray *
find_heirs (const Spread *spread, RwIndex node)
{
  const RwDelta *delta = spread->delta;
  const RwMesh *mesh = delta->model->mesh;
  GArray *heirs = rw_indices_new ();
  if (rw_state_in_group (delta->after, spread->group, node))
    g_array_append_val (heirs, node);
  double tolerance = 1e-9 * rw_mesh_star (mesh, node)->reach;
  for (RwIndex heir = mesh->n_nodes; heir < delta->after->n_nodes; heir++)
    if (rw_distance (rw_state_xyz (delta->after, heir), mesh->xyz[node]) <= tolerance
        && rw_state_in_group (delta->after, spread->group, heir))
      g_array_append_val (heirs, heir);
  return heirs;
}

/* A point load belongs to its place: it is never spread, and is lost with its node. */
static void
settle_lone_node (Spread *spread, RwIndex node)
{
  g_autoptr (GArray) heirs = find_heirs (spread, node);
  double load = spread->loads[node];
  spread->loads[node] = 0;
  RW_FOREACH_INDEX (heirs, heir)
    spread->loads[heir] += load / heirs->len;
  if (heirs->len == 0)
    rw_delta_warn (spread->delta, spread->condition,
                   "loses its load of %g on node %u, which is removed", load,
                   spread->delta->model->mesh->nodes[node].number);
}

/* The loads that no patch has taken. */
static void
settle_the_rest (Spread *spread)
{
  const RwDelta *delta = spread->delta;
  RW_FOREACH_INDEX (delta->zone_nodes, node)
    {
      if (spread->loads[node] == 0 || !rw_state_in_group (delta->before, spread->group, node))
        continue;
      if (is_lone (spread, node))
        settle_lone_node (spread, node);
      else if (!rw_state_in_group (delta->after, spread->group, node))
        add_load (spread, node, -spread->loads[node]);
    }
}

/* The nodes whose loads may change. It grows over the region, ring by ring. */
typedef struct
{
  GArray *nodes;
  GArray *rim;
  guint8 *reached;
} Reach;

static void
add_ring (const Spread *spread, Reach *reach)
{
  g_autoptr (RwLoadPatches) ring =
      rw_patches_new (spread->delta->after, spread->group, spread->sort, reach->rim);
  g_array_set_size (reach->rim, 0);
  for (guint i = 0; i < ring->list->len; i++)
    {
      const RwLoadPatch *patch = g_ptr_array_index (ring->list, i);
      for (int j = 0; j < rw_patch_count_nodes (patch); j++)
        rw_indices_add_once (reach->rim, reach->reached, patch->nodes[j]);
    }
  g_array_append_vals (reach->nodes, reach->rim->data, reach->rim->len);
}

/* Widens the reach until the change is mild, or the region ends. */
static RwRebalance
plan_nearby (const Spread *spread, Reach *reach)
{
  for (;;)
    {
      guint goal = reach->nodes->len + reach->nodes->len / 4;
      do
        add_ring (spread, reach);
      while (reach->rim->len > 0 && reach->nodes->len < goal);
      RwRebalance plan =
          rw_rebalance_plan (&spread->shortfall, spread->delta->after, reach->nodes, spread->loads);
      if (reach->rim->len == 0
          || (plan.keeps_moment && fabs (plan.level) + plan.tilt <= MOST_CHANGE))
        return plan;
    }
}

static void
restore_balance (Spread *spread, const GArray *members)
{
  const RwState *after = spread->delta->after;
  g_autoptr (GArray) nodes = rw_indices_new ();
  g_autoptr (GArray) rim = g_array_copy (spread->delta->zone_nodes);
  g_autofree guint8 *reached = g_new0 (guint8, after->n_nodes + 1);
  Reach reach = { nodes, rim, reached };
  RwRebalance plan = plan_nearby (spread, &reach);
  if (!plan.possible)
    {
      /* The edit took a whole island of the region. */
      g_array_append_vals (rim, members->data, members->len);
      plan = plan_nearby (spread, &reach);
    }
  if (!plan.possible)
    {
      rw_delta_warn (spread->delta, spread->condition,
                     "loses %g of its total: no loaded region is left to take it",
                     spread->shortfall.total);
      return;
    }
  /* A steeper tilt would turn some loads round. */
  if (plan.tilt > 1 + fabs (plan.level))
    {
      plan.slope = rw_vec3 (0, 0, 0);
      plan.keeps_moment = FALSE;
    }
  if (!plan.keeps_moment)
    rw_delta_warn (
        spread->delta, spread->condition,
        "keeps its total but not its moment, which what is left of its region cannot give");
  rw_rebalance_apply (&plan, &spread->shortfall, after, nodes, spread->loads);
}

static RwVec3
force_axis (const RwCondition *condition)
{
  guint freedoms = condition->kind == RW_CONDITION_FORCE ? condition->freedoms : 0;
  return rw_freedoms_axis (freedoms);
}

void
rw_nodal_loads_carry (RwDelta *delta, RwCondition *condition)
{
  if (condition->entries == NULL && condition->values[0] == 0)
    return;

  g_autofree double *loads = read_loads (delta, condition);
  g_autoptr (GArray) members = rw_region_list (delta->after, condition->group);
  Spread spread = { delta,
                    condition,
                    condition->group,
                    rw_patches_choose_sort (delta->before, condition->group, delta->zone_nodes),
                    loads,
                    { .axis = force_axis (condition),
                      .origin =
                          rw_state_xyz (delta->after, g_array_index (delta->nodes, RwIndex, 0)) } };
  respread (&spread);
  settle_the_rest (&spread);
  if (spread.shortfall.total != 0 || rw_length (spread.shortfall.moment) != 0)
    restore_balance (&spread, members);

  GArray *entries = g_array_sized_new (FALSE, FALSE, sizeof (RwEntry), members->len);
  RW_FOREACH_INDEX (members, node)
    {
      RwEntry entry = { node, { loads[node] } };
      g_array_append_val (entries, entry);
    }
  condition->entries_on_nodes = TRUE;
  rw_condition_take_entries (condition, entries);
}
