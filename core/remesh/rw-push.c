#include "core/remesh/rw-local.h"
#include "core/remesh/rw-topology.h"

/* Two rings of neighbours give way; the third holds. */
enum
{
  FREE_RINGS = 2
};

typedef struct
{
  GArray *vertices;   /* int: the pushed one, then ring by ring. */
  GHashTable *places; /* Vertex to its place in that list. */
  GArray *edges;      /* int, in pairs of places. */
  guint n_free;
} Network;

static void
network_clear (Network *network)
{
  g_array_unref (network->vertices);
  g_hash_table_unref (network->places);
  g_array_unref (network->edges);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Network, network_clear)

static int
place_of (Network *network, int vertex)
{
  gpointer place;
  if (g_hash_table_lookup_extended (network->places, GINT_TO_POINTER (vertex), NULL, &place))
    return GPOINTER_TO_INT (place);
  g_hash_table_insert (network->places, GINT_TO_POINTER (vertex),
                       GUINT_TO_POINTER (network->vertices->len));
  g_array_append_val (network->vertices, vertex);
  return (int) network->vertices->len - 1;
}

static Network
gather (RwComplex *complex, int vertex)
{
  Network network = { g_array_new (FALSE, FALSE, sizeof (int)), g_hash_table_new (NULL, NULL),
                      g_array_new (FALSE, FALSE, sizeof (int)), 0 };
  place_of (&network, vertex);
  for (int ring = 0; ring <= FREE_RINGS; ring++)
    for (guint end = network.vertices->len; network.n_free < end; network.n_free++)
      {
        RwList neighbours;
        rw_list_neighbours (complex, g_array_index (network.vertices, int, network.n_free),
                            &neighbours);
        for (int i = 0; i < neighbours.count; i++)
          {
            const int edge[] = { (int) network.n_free, place_of (&network, neighbours.items[i]) };
            if (edge[0] < edge[1])
              g_array_append_vals (network.edges, edge, 2);
          }
      }
  return network;
}

static double
worst_around (const RwComplex *complex, const Network *network, double *fit)
{
  double worst = *fit = 1;
  for (guint i = 0; i < network->n_free; i++)
    {
      int vertex = g_array_index (network->vertices, int, i);
      worst = fmin (worst, rw_vertex_quality (complex, vertex));
      RW_FOREACH_INCIDENT (complex, vertex, 2, s)
        *fit = fmin (*fit, complex->simplices[s].fit);
    }
  return worst;
}

/* Only vertices inside the material follow: the others have their own surfaces to keep to. */
static RwVec3 *
solve (const RwComplex *complex, const Network *network, RwVec3 move)
{
  guint n = network->vertices->len;
  g_autofree RwVec3 *points = g_new (RwVec3, n);
  g_autofree RwFreedom *freedoms = g_new0 (RwFreedom, n);
  g_autofree RwVec3 *moves = g_new0 (RwVec3, n);
  for (guint i = 0; i < n; i++)
    {
      int vertex = g_array_index (network->vertices, int, i);
      RwCarrier carrier = rw_vertex_carrier (complex, vertex);
      points[i] = rw_position (complex, vertex);
      if (i > 0 && i < network->n_free && carrier.dimension == 3)
        freedoms[i] = rw_carrier_freedom (complex, carrier, 0, points[i]);
    }
  moves[0] = move;
  g_autoptr (RwForceDensity) springs =
      rw_force_density_new (points, freedoms, (int) n, (const int *) network->edges->data,
                            (int) network->edges->len / 2, NULL);
  return springs != NULL && rw_force_density_solve (springs, moves, NULL) ? g_steal_pointer (&moves)
                                                                          : NULL;
}

gboolean
rw_push_vertex (RwComplex *complex, int vertex, RwPlace to, RwDemand demand)
{
  g_auto (Network) network = gather (complex, vertex);
  g_autofree RwVec3 *moves =
      solve (complex, &network, rw_sub (to.xyz, rw_position (complex, vertex)));
  if (moves == NULL)
    return FALSE;

  double fit_before, fit, before = worst_around (complex, &network, &fit_before);
  gboolean allowed = rw_place_is_allowed (complex, &to);
  RwTrial trial = rw_complex_begin_trial (complex);
  rw_complex_move (complex, vertex, to);
  for (guint i = 1; i < network.n_free; i++)
    {
      int follower = g_array_index (network.vertices, int, i);
      if (rw_length (moves[i]) == 0)
        continue;
      RwPlace place = rw_place_at (complex, rw_add (rw_position (complex, follower), moves[i]),
                                   complex->vertices[follower].at.old_size);
      allowed &= rw_place_is_allowed (complex, &place);
      rw_complex_move (complex, follower, place);
    }
  double after = worst_around (complex, &network, &fit);
  return rw_complex_end_trial (complex, trial,
                               allowed && after >= rw_demand_quality (demand, before)
                                   && fit >= rw_demand_fit (demand, fit_before));
}
