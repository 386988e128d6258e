#include "core/ops/convert/rw-unfold.h"

#include "core/mesh/rw-validate.h"
#include "core/ops/convert/rw-curved-cell.h"
#include "core/ops/convert/rw-spread.h"

#define LEAST_DISTORTION 0.05
/* Moving a node stops here, so that it bends its edge no more than is of use. */
#define AMPLE_DISTORTION 0.2
#define N_RINGS 4
#define N_SLIDING_ROUNDS 6
#define N_PULLING_ROUNDS 12
#define PULL 0.25

/* New nodes and cells are counted from the edit's first. */
typedef struct
{
  RwEdit *edit;
  const RwMesh *mesh;
  const RwMiddle **middles;  /* By new node; NULL for a corner. */
  int *first_use, *next_use; /* Lists of each new node's places in the added cell_nodes, from 1. */
  RwIndex *user;             /* The cell of each such place. */
  guint8 *left_surface;      /* By new node. */
  guint8 *is_queued;         /* By new cell. */
  GArray *queue;             /* RwIndex: cells to look at again. */
} Unfolding;

#define FOREACH_USE(unfolding, node, use)                                                          \
  for (int use = (unfolding)->first_use[node] - 1; (use) >= 0;                                     \
       (use) = (unfolding)->next_use[use] - 1)

static void
unfolding_clear (Unfolding *unfolding)
{
  g_free ((gpointer) unfolding->middles);
  g_free (unfolding->first_use);
  g_free (unfolding->next_use);
  g_free (unfolding->user);
  g_free (unfolding->left_surface);
  g_free (unfolding->is_queued);
  g_array_unref (unfolding->queue);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Unfolding, unfolding_clear)

static RwVec3
get_xyz (const Unfolding *unfolding, RwIndex node)
{
  return rw_edit_node_xyz (unfolding->edit, unfolding->mesh, node);
}

static void
get_points (const Unfolding *unfolding, RwIndex cell, RwVec3 *points)
{
  const RwMesh *added = unfolding->edit->added;
  for (int i = 0; i < added->cells[cell].n_nodes; i++)
    points[i] = get_xyz (unfolding, rw_mesh_cell_nodes (added, cell)[i]);
}

static double
rate_cell (const Unfolding *unfolding, RwIndex cell)
{
  const RwMesh *added = unfolding->edit->added;
  const RwCellShape *shape = rw_mesh_cell_shape (added, cell);
  if (shape->dimension < 2 || shape->n_nodes == shape->n_corners || rw_mesh_is_mark (added, cell))
    return 1;
  RwVec3 points[RW_MAX_CELL_NODES];
  get_points (unfolding, cell, points);
  return rw_curved_cell_distortion (added->cells[cell].kind, points);
}

static void
enqueue (Unfolding *unfolding, RwIndex cell)
{
  if (!unfolding->is_queued[cell])
    g_array_append_val (unfolding->queue, cell);
  unfolding->is_queued[cell] = TRUE;
}

static void
index_nodes (Unfolding *unfolding, const GArray *middles)
{
  const RwMesh *added = unfolding->edit->added;
  RwIndex first = unfolding->edit->first_node;
  unfolding->middles = g_new0 (const RwMiddle *, added->n_nodes + 1);
  unfolding->first_use = g_new0 (int, added->n_nodes + 1);
  unfolding->left_surface = g_new0 (guint8, added->n_nodes + 1);
  unfolding->next_use = g_new (int, added->n_cell_nodes);
  unfolding->user = g_new (RwIndex, added->n_cell_nodes);
  for (guint i = 0; i < middles->len; i++)
    if (g_array_index (middles, RwMiddle, i).node >= first)
      unfolding->middles[g_array_index (middles, RwMiddle, i).node - first] =
          &g_array_index (middles, RwMiddle, i);
  RW_FOREACH_CELL (added, cell)
    for (int i = 0, use = (int) added->cells[cell].first; i < added->cells[cell].n_nodes;
         i++, use++)
      if (added->cell_nodes[use] >= first)
        {
          unfolding->user[use] = cell;
          unfolding->next_use[use] = unfolding->first_use[added->cell_nodes[use] - first];
          unfolding->first_use[added->cell_nodes[use] - first] = use + 1;
        }
}

/* Queues the cells that share a new node with those queued, ring by ring. */
static void
widen_queue (Unfolding *unfolding)
{
  const RwMesh *added = unfolding->edit->added;
  for (guint ring = 0, i = 0; ring < N_RINGS; ring++)
    for (guint end = unfolding->queue->len; i < end; i++)
      {
        RwIndex cell = g_array_index (unfolding->queue, RwIndex, i);
        for (int j = 0; j < added->cells[cell].n_nodes; j++)
          {
            RwIndex node = rw_mesh_cell_nodes (added, cell)[j] - unfolding->edit->first_node;
            if (node < 0)
              continue;
            FOREACH_USE (unfolding, node, use)
            enqueue (unfolding, unfolding->user[use]);
          }
      }
}

static double
sum_shortfall (const Unfolding *unfolding)
{
  double sum = 0;
  for (guint i = 0; i < unfolding->queue->len; i++)
    sum += fmax (0, LEAST_DISTORTION
                        - rate_cell (unfolding, g_array_index (unfolding->queue, RwIndex, i)));
  return sum;
}

/* Moves all the nodes near the poor cells at once, if that is a gain. */
static gboolean
spread (Unfolding *unfolding, GError **error)
{
  RwMesh *added = unfolding->edit->added;
  widen_queue (unfolding);
  g_autofree const RwMiddle **movable =
      g_memdup2 (unfolding->middles, (added->n_nodes + 1) * sizeof (RwMiddle *));
  RW_FOREACH_NODE (added, node)
    FOREACH_USE (unfolding, node, use)
  if (!unfolding->is_queued[unfolding->user[use]])
    movable[node] = NULL;

  double shortfall = sum_shortfall (unfolding);
  g_autofree RwVec3 *before = g_memdup2 (added->xyz, added->n_nodes * sizeof (RwVec3));
  if (!rw_spread_bulges (unfolding->edit, unfolding->mesh, unfolding->queue, movable, error))
    return FALSE;
  if (sum_shortfall (unfolding) > shortfall)
    RW_FOREACH_NODE (added, node)
      added->xyz[node] = before[node];
  return TRUE;
}

static double
rate_node (const Unfolding *unfolding, RwIndex node)
{
  double least = AMPLE_DISTORTION;
  FOREACH_USE (unfolding, node, use)
  least = fmin (least, rate_cell (unfolding, unfolding->user[use]));
  return least;
}

/* A pattern search for the place that is best for the worst cell. @surface may be NULL. */
static gboolean
climb (Unfolding *unfolding, RwIndex node, const RwSurface *surface)
{
  const RwMiddle *middle = unfolding->middles[node];
  RwVec3 *place = &unfolding->edit->added->xyz[node];
  RwVec3 chord =
      rw_sub (get_xyz (unfolding, middle->ends[1]), get_xyz (unfolding, middle->ends[0]));
  RwVec3 across = rw_scale (rw_perpendicular (rw_unit (chord)), rw_length (chord));
  const RwVec3 axes[3] = { across, rw_cross (rw_unit (chord), across), chord };

  double start = rate_node (unfolding, node), best = start, step = 1.0 / 32;
  for (int trial = 0; trial < 16 && step > 1e-3 && best < AMPLE_DISTORTION; trial++)
    {
      RwVec3 from = *place, to = from;
      for (int i = 0; i < 6; i++)
        {
          *place = rw_add_scaled (from, axes[i / 2], i % 2 == 0 ? step : -step);
          if (surface != NULL)
            *place = rw_surface_project (surface, *place);
          double rating = rate_node (unfolding, node);
          if (rating > best + 1e-3)
            {
              best = rating;
              to = *place;
            }
        }
      *place = to;
      if (rw_equal (from, to))
        step /= 2;
    }
  return best > start;
}

static gboolean
pull_back (Unfolding *unfolding, RwIndex node, double share)
{
  const RwMiddle *middle = unfolding->middles[node];
  RwVec3 *place = &unfolding->edit->added->xyz[node], before = *place;
  RwVec3 straight =
      rw_lerp (get_xyz (unfolding, middle->ends[0]), get_xyz (unfolding, middle->ends[1]), 0.5);
  *place = rw_lerp (straight, before, 1 - share);
  return !rw_equal (*place, before);
}

/* Then straightening the new edges need not help. */
static gboolean
has_old_middle (const RwEdit *edit, RwIndex cell)
{
  const RwCellShape *shape = rw_mesh_cell_shape (edit->added, cell);
  const RwIndex *nodes = rw_mesh_cell_nodes (edit->added, cell);
  for (int i = 0; i < shape->n_edges; i++)
    if (nodes[shape->n_corners + i] < edit->first_node
        && nodes[shape->edges[i][0]] != nodes[shape->edges[i][1]])
      return TRUE;
  return FALSE;
}

static gboolean
move_node (Unfolding *unfolding, RwIndex cell, RwIndex node, int round)
{
  const RwMiddle *middle = unfolding->middles[node];
  if (round < N_SLIDING_ROUNDS)
    return !middle->on_curve && climb (unfolding, node, middle->surface);

  gboolean is_late = round >= N_SLIDING_ROUNDS + N_PULLING_ROUNDS, moved;
  if (has_old_middle (unfolding->edit, cell))
    moved = round < N_SLIDING_ROUNDS + 2 * N_PULLING_ROUNDS && climb (unfolding, node, NULL);
  else
    moved = pull_back (unfolding, node, is_late ? 1 : PULL);
  if (moved && middle->surface != NULL)
    unfolding->left_surface[node] |= middle->on_curve || middle->surface->kind != RW_SURFACE_PLANE;
  return moved;
}

/* Returns whether any node moved. */
static gboolean
run_round (Unfolding *unfolding, int round)
{
  const RwMesh *added = unfolding->edit->added;
  g_autoptr (GArray) cells = unfolding->queue;
  unfolding->queue = g_array_new (FALSE, FALSE, sizeof (RwIndex));
  gboolean moved = FALSE;
  for (guint i = 0; i < cells->len; i++)
    {
      RwIndex cell = g_array_index (cells, RwIndex, i);
      unfolding->is_queued[cell] = FALSE;
      if (!(rate_cell (unfolding, cell) < LEAST_DISTORTION))
        continue;
      enqueue (unfolding, cell);
      for (int j = rw_mesh_cell_shape (added, cell)->n_corners; j < added->cells[cell].n_nodes; j++)
        {
          RwIndex node = rw_mesh_cell_nodes (added, cell)[j] - unfolding->edit->first_node;
          if (node < 0 || unfolding->middles[node] == NULL
              || !move_node (unfolding, cell, node, round))
            continue;
          moved = TRUE;
          FOREACH_USE (unfolding, node, use)
          enqueue (unfolding, unfolding->user[use]);
        }
    }
  return moved;
}

static gboolean
check_result (const Unfolding *unfolding, GError **error)
{
  const RwMesh *added = unfolding->edit->added;
  for (guint i = 0; i < unfolding->queue->len; i++)
    {
      RwIndex cell = g_array_index (unfolding->queue, RwIndex, i);
      RwVec3 points[RW_MAX_CELL_NODES] = { 0 };
      get_points (unfolding, cell, points);
      if (rw_cell_is_folded (added->cells[cell].kind, points))
        return rw_fail (
            error, RW_ERROR_FAILED,
            "The element near %g,%g,%g is too curved to split without a negative Jacobian; "
            "convert with --order=1 as well, and then with --order=2",
            points[0].x, points[0].y, points[0].z);
    }

  int n_pulled = 0;
  RW_FOREACH_NODE (added, node)
    n_pulled += unfolding->left_surface[node];
  if (n_pulled > 0)
    g_ptr_array_add (
        unfolding->edit->warnings,
        g_strdup_printf (
            "Mid-side nodes pulled back from the surface to keep Jacobians positive: %d",
            n_pulled));
  return TRUE;
}

gboolean
rw_unfold (RwEdit *edit, const RwMesh *mesh, const GArray *middles, GError **error)
{
  g_auto (Unfolding) unfolding = { .edit = edit,
                                   .mesh = mesh,
                                   .is_queued = g_new0 (guint8, edit->added->n_cells + 1),
                                   .queue = g_array_new (FALSE, FALSE, sizeof (RwIndex)) };
  RW_FOREACH_CELL (edit->added, cell)
    if (rate_cell (&unfolding, cell) < LEAST_DISTORTION)
      enqueue (&unfolding, cell);
  if (unfolding.queue->len == 0)
    return TRUE;

  index_nodes (&unfolding, middles);
  if (!spread (&unfolding, error))
    return FALSE;
  /* In the end nodes are only straightened, which each can be just once. */
  int round = 0;
  while (run_round (&unfolding, round) || round < N_SLIDING_ROUNDS)
    round++;
  return check_result (&unfolding, error);
}
