#include "core/deform/rw-membrane.h"

#include "core/deform/rw-springs.h"

static void
add_facet (RwNetwork *network, const RwFooting *facet)
{
  const RwCellShape *shape = &rw_cell_shapes[facet->kind];
  int n = shape->n_corners, knots[RW_MAX_SIDE_NODES] = { 0 };
  for (int i = 0; i < shape->n_nodes; i++)
    knots[i] = rw_network_add (network, facet->nodes[i]);
  if (shape->n_nodes <= 2 * n)
    rw_springs_add_polygon (network, knots + shape->n_nodes - n, n, 1);
  for (int i = 0; i < n && shape->n_nodes > n; i++)
    {
      int after = knots[n + i], before = knots[n + (i + n - 1) % n];
      if (shape->n_nodes == 2 * n)
        rw_springs_add_polygon (network, (const int[]){ knots[i], after, before }, 3, 1);
      else
        rw_springs_add_polygon (
            network, (const int[]){ knots[i], after, knots[shape->n_nodes - 1], before }, 4, 1);
    }
}

void
rw_membrane_span (RwNetwork *network, const guint8 *takes)
{
  static const int n_rings[] = { [RW_OBJECTIVE_FLAT] = 1,
                                 [RW_OBJECTIVE_TANGENT] = 2,
                                 [RW_OBJECTIVE_EVEN] = 2,
                                 [RW_OBJECTIVE_CURVATURE] = 3 };
  g_autoptr (GHashTable) added = g_hash_table_new (NULL, NULL);
  network->n_moving = rw_network_count (network);
  for (int ring = 0, knot = 0; ring < n_rings[network->objective]; ring++)
    for (int end = rw_network_count (network); knot < end; knot++)
      RW_FOREACH_FOOTING (network->footings, rw_index_at (network->nodes, knot), facet)
        if (takes[facet->patch] && g_hash_table_add (added, (gpointer) facet))
          add_facet (network, facet);
}

/* Zero where the membrane goes all round the node. */
static RwVec3
normal_at_border (const RwNetwork *network, RwIndex node, const guint8 *takes)
{
  RwHolds holds = rw_footings_holds (network->footings, node);
  RwVec3 normal = { 0 };
  gboolean on_border = FALSE;
  for (int i = 0; i < holds.count; i++)
    {
      const RwFence *fence = rw_footings_fence (network->footings, holds.items[i].id);
      if (fence == NULL && takes[holds.items[i].id])
        rw_hold_gap (&holds.items[i], rw_footings_mesh (network->footings)->xyz[node], &normal);
      else
        on_border |= fence == NULL || fence->kind == RW_FENCE_FREE;
    }
  return rw_scale (normal, on_border);
}

void
rw_membrane_take_forces (RwNetwork *network, const guint8 *takes)
{
  for (guint i = 0; i < network->springs->len; i++)
    {
      const RwSpring *spring = &g_array_index (network->springs, RwSpring, i);
      RwVec3 span = rw_sub (*rw_network_origin (network, spring->ends[0]),
                            *rw_network_origin (network, spring->ends[1]));
      for (int end = 0; end < 2; end++)
        {
          RwKnot *knot = rw_network_knot (network, spring->ends[end]);
          knot->force = rw_add_scaled (knot->force, span, (1 - 2 * end) * spring->density);
        }
    }
  /* The pull on the membrane's border is no curvature. */
  RW_FOREACH_INDEX (network->nodes, node)
    {
      RwVec3 normal = normal_at_border (network, node, takes);
      RwKnot *knot = rw_network_knot (network, node_rank);
      if (rw_length (normal) > 0)
        knot->force = rw_scale (normal, rw_dot (normal, knot->force));
    }
}
