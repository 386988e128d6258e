#include "core/ops/convert/rw-spread.h"

#include "core/deform/rw-force-density.h"

/* The straight cells are the network at rest, and the bulges of their edges are its moves. */
typedef struct
{
  GArray *points, *moves; /* RwVec3 */
  GArray *freedoms;       /* RwFreedom */
  GArray *springs;        /* Two ints each. */
  int *ranks;             /* By node: its point, from 1. */
} Network;

static void
network_clear (Network *network)
{
  g_array_unref (network->points);
  g_array_unref (network->moves);
  g_array_unref (network->freedoms);
  g_array_unref (network->springs);
  g_free (network->ranks);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Network, network_clear)

static RwFreedom
find_freedom (const RwMiddle *middle)
{
  if (middle == NULL || middle->on_curve)
    return (RwFreedom){ 0 };
  if (middle->surface == NULL)
    return (RwFreedom){ 3, { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } } };
  if (middle->surface->kind != RW_SURFACE_PLANE)
    return (RwFreedom){ 0 };
  RwVec3 along = rw_perpendicular (middle->surface->axis);
  return (RwFreedom){ 2, { along, rw_cross (middle->surface->axis, along) } };
}

static int
add_point (Network *network, RwIndex node, RwVec3 rest, RwVec3 now, RwFreedom freedom)
{
  if (network->ranks[node] == 0)
    {
      RwVec3 move = rw_sub (now, rest);
      g_array_append_val (network->moves, move);
      g_array_append_val (network->freedoms, freedom);
      network->ranks[node] = (int) g_array_append_val (network->points, rest)->len;
    }
  return network->ranks[node] - 1;
}

static void
add_spring (Network *network, int a, int b)
{
  const int ends[2] = { a, b };
  g_array_append_vals (network->springs, ends, 1);
}

/* Each mid-side node is tied to the ends of its edge and to the cell's other mid-side nodes. */
static void
add_cell (Network *network, const RwEdit *edit, const RwMesh *mesh, RwIndex cell,
          const RwMiddle *const *movable)
{
  const RwCellShape *shape = rw_mesh_cell_shape (edit->added, cell);
  const RwIndex *nodes = rw_mesh_cell_nodes (edit->added, cell);
  int points[12];
  for (int i = 0; i < shape->n_edges; i++)
    {
      RwIndex node = nodes[shape->n_corners + i];
      RwVec3 ends[2];
      for (int j = 0; j < 2; j++)
        ends[j] = rw_edit_node_xyz (edit, mesh, nodes[shape->edges[i][j]]);
      points[i] = add_point (
          network, node, rw_lerp (ends[0], ends[1], 0.5), rw_edit_node_xyz (edit, mesh, node),
          find_freedom (node >= edit->first_node ? movable[node - edit->first_node] : NULL));
      for (int j = 0; j < 2; j++)
        add_spring (
            network, points[i],
            add_point (network, nodes[shape->edges[i][j]], ends[j], ends[j], (RwFreedom){ 0 }));
      for (int j = 0; j < i; j++)
        add_spring (network, points[i], points[j]);
    }
}

gboolean
rw_spread_bulges (RwEdit *edit, const RwMesh *mesh, const GArray *cells,
                  const RwMiddle *const *movable, GError **error)
{
  g_auto (Network) network = { g_array_new (FALSE, FALSE, sizeof (RwVec3)),
                               g_array_new (FALSE, FALSE, sizeof (RwVec3)),
                               g_array_new (FALSE, FALSE, sizeof (RwFreedom)),
                               g_array_new (FALSE, FALSE, 2 * sizeof (int)),
                               g_new0 (int, edit->first_node + edit->added->n_nodes) };
  for (guint i = 0; i < cells->len; i++)
    add_cell (&network, edit, mesh, g_array_index (cells, RwIndex, i), movable);

  const RwVec3 *points = (const RwVec3 *) network.points->data;
  const RwFreedom *freedoms = (const RwFreedom *) network.freedoms->data;
  RwVec3 *moves = (RwVec3 *) network.moves->data;
  g_autoptr (RwForceDensity) springs =
      rw_force_density_new (points, freedoms, (int) network.points->len,
                            (const int *) network.springs->data, (int) network.springs->len, error);
  if (springs == NULL || !rw_force_density_solve (springs, moves, error))
    return FALSE;
  RW_FOREACH_NODE (edit->added, node)
    {
      int point = network.ranks[edit->first_node + node] - 1;
      if (point >= 0 && freedoms[point].n_directions > 0)
        edit->added->xyz[node] = rw_add (points[point], moves[point]);
    }
  return TRUE;
}
