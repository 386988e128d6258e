#include "core/deform/rw-network.h"

#include "core/geom/rw-pair.h"

#define MOST_ROUNDS 6

RwNetwork *
rw_network_new (const RwFootings *footings, RwObjective objective)
{
  RwNetwork *network = g_new (RwNetwork, 1);
  *network = (RwNetwork){ .footings = footings,
                          .objective = objective,
                          .ranks = g_new0 (int, rw_footings_mesh (footings)->n_nodes + 1),
                          .nodes = rw_indices_new (),
                          .knots = g_array_new (FALSE, FALSE, sizeof (RwKnot)),
                          .origins = g_array_new (FALSE, FALSE, sizeof (RwVec3)),
                          .shifts = g_array_new (FALSE, TRUE, sizeof (RwVec3)),
                          .holds = g_ptr_array_new_with_free_func (g_free),
                          .springs = g_array_new (FALSE, FALSE, sizeof (RwSpring)),
                          .joints = rw_pair_table_new () };
  return network;
}

void
rw_network_free (RwNetwork *network)
{
  if (network == NULL)
    return;
  g_free (network->ranks);
  g_array_unref (network->nodes);
  g_array_unref (network->knots);
  g_array_unref (network->origins);
  g_array_unref (network->shifts);
  g_ptr_array_unref (network->holds);
  g_array_unref (network->springs);
  g_hash_table_unref (network->joints);
  rw_force_density_free (network->factor);
  g_free (network);
}

static int
ensure_knot (RwNetwork *network, RwIndex node, int partner)
{
  if (network->ranks[node] == 0)
    {
      RwKnot knot = { .partner = partner != RW_NONE ? partner : rw_network_count (network) };
      network->ranks[node] = (int) g_array_append_val (network->nodes, node)->len;
      g_array_append_val (network->knots, knot);
      g_array_append_val (network->origins, rw_footings_mesh (network->footings)->xyz[node]);
      g_array_set_size (network->shifts, network->nodes->len);
      g_ptr_array_add (network->holds, NULL);
    }
  return rw_network_find (network, node);
}

int
rw_network_add (RwNetwork *network, RwIndex node)
{
  return ensure_knot (
      network, node,
      ensure_knot (network, rw_footings_first_twin (network->footings, node), RW_NONE));
}

void
rw_network_release (RwNetwork *network, int knot, const RwHolds *holds)
{
  if (rw_network_holds (network, knot) == NULL)
    g_ptr_array_index (network->holds, rw_network_knot (network, knot)->partner) =
        g_memdup2 (holds, sizeof (RwHolds));
}

void
rw_network_join (RwNetwork *network, int a, int b, double density)
{
  int spring = rw_pair_table_find (network->joints, a, b);
  if (spring != RW_NONE)
    g_array_index (network->springs, RwSpring, spring).density += density;
  else
    {
      rw_pair_table_set (network->joints, a, b, (int) network->springs->len);
      g_array_append_vals (network->springs, &(RwSpring){ { a, b }, density }, 1);
    }
}

/* Returns how far that moves it. */
static double
settle (RwNetwork *network, int knot, gboolean linearise)
{
  RwKnot *record = rw_network_knot (network, knot);
  RwVec3 *shift = rw_network_shift (network, knot), former = *shift;
  const RwHolds *holds = rw_network_holds (network, knot);
  if (record->partner != knot)
    *shift = *rw_network_shift (network, record->partner);
  else if (holds != NULL && (holds->count > 0 || linearise))
    *shift = rw_sub (rw_holds_settle (holds, rw_network_place (network, knot),
                                      linearise ? &record->freedom : NULL),
                     *rw_network_origin (network, knot));
  return rw_distance (former, *shift);
}

void
rw_network_block (RwNetwork *network, int knot)
{
  settle (network, knot, FALSE);
  rw_network_knot (network, knot)->freedom.n_directions = 0;
  g_clear_pointer (&g_ptr_array_index (network->holds, knot), g_free);
}

static gboolean
solve_linearised (RwNetwork *network, GError **error)
{
  for (int knot = 0; knot < rw_network_count (network); knot++)
    settle (network, knot, network->factor == NULL);
  if (network->factor == NULL)
    network->factor =
        rw_force_density_factor ((const RwKnot *) network->knots->data, rw_network_count (network),
                                 (const RwSpring *) network->springs->data,
                                 (int) network->springs->len, network->objective, error);
  return network->factor != NULL
         && rw_force_density_solve (network->factor, (RwVec3 *) network->shifts->data, error);
}

gboolean
rw_network_step (RwNetwork *network, GError **error)
{
  if (!solve_linearised (network, error))
    return FALSE;
  for (int knot = 0; knot < rw_network_count (network); knot++)
    settle (network, knot, FALSE);
  return TRUE;
}

gboolean
rw_network_converge (RwNetwork *network, double tolerance, GError **error)
{
  const RwMesh *mesh = rw_footings_mesh (network->footings);
  gboolean strays = TRUE;
  for (int round = 0; round < MOST_ROUNDS && strays; round++)
    {
      g_clear_pointer (&network->factor, rw_force_density_free);
      if (!solve_linearised (network, error))
        return FALSE;
      strays = FALSE;
      for (int knot = 0; knot < rw_network_count (network); knot++)
        strays |= settle (network, knot, FALSE)
                  > tolerance * rw_mesh_star (mesh, rw_index_at (network->nodes, knot))->reach;
    }
  return TRUE;
}
