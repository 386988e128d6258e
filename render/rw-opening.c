#include "render/rw-opening.h"

#include "core/geom/rw-box-tree.h"
#include "core/geom/rw-simplex.h"

/* How far a lip moves, as a share of its depth. */
#define GAPE 0.2

typedef struct
{
  const RwMesh *mesh;
  GArray *nodes;   /* RwIndex: the lip's, then those that follow them. */
  RwVec3 *inward;  /* By node of the lip: into its material. */
  guint8 *n_lips;  /* By node, over all lips: the front is in two. */
  RwIndex *leader; /* By node: the lip's node that it follows, or RW_NONE. */
} Lip;

static RwVec3
direction_into_material (const RwMesh *mesh, RwIndex mark)
{
  RwVec3 points[RW_MAX_CELL_NODES];
  rw_mesh_cell_points (mesh, mark, points);
  if (rw_mesh_cell_shape (mesh, mark)->dimension == 2)
    return rw_unit (rw_triangle_normal (points[0], points[2], points[1]));

  RwIndex shell = rw_mesh_find_owner (mesh, mark).cell;
  RwVec3 sum = { 0 };
  for (int i = 0; shell != RW_NONE && i < mesh->cells[shell].n_nodes; i++)
    sum = rw_add (sum, rw_sub (mesh->xyz[rw_mesh_cell_nodes (mesh, shell)[i]], points[0]));
  return rw_unit (rw_reject (sum, rw_unit (rw_sub (points[1], points[0]))));
}

static void
gather (Lip *lip, const RwGroups *groups, int group)
{
  const RwMesh *mesh = lip->mesh;
  g_array_set_size (lip->nodes, 0);
  for (RwIndex node = 0; node < mesh->n_nodes; node++)
    lip->leader[node] = RW_NONE;
  RW_FOREACH_CELL (mesh, cell)
    {
      if (!rw_mesh_is_mark (mesh, cell) || !rw_label_has (groups, mesh->cells[cell].label, group))
        continue;
      RwVec3 inward = direction_into_material (mesh, cell);
      for (int i = 0; i < mesh->cells[cell].n_nodes; i++)
        {
          RwIndex node = rw_mesh_cell_nodes (mesh, cell)[i];
          gboolean is_new = lip->leader[node] == RW_NONE;
          lip->inward[node] = is_new ? inward : rw_add (lip->inward[node], inward);
          lip->leader[node] = node;
          if (is_new)
            g_array_append_val (lip->nodes, node);
        }
    }
}

typedef struct
{
  const RwBox *front;
  RwVec3 from;
} FrontQuery;

static double
distance_to_front (int item, gpointer data)
{
  const FrontQuery *query = data;
  return rw_distance (query->front[item].low, query->from);
}

/* Fills @depths with each lip node's distance from the front, and returns the greatest. A lip
 * without a front moves as one. */
static double
measure_depths (const Lip *lip, double *depths)
{
  const RwIndex *nodes = (const RwIndex *) lip->nodes->data;
  g_autofree RwBox *front = g_new (RwBox, lip->nodes->len + 1);
  RwBox all = rw_box_empty ();
  int n_front = 0;
  for (guint i = 0; i < lip->nodes->len; i++)
    {
      RwVec3 point = lip->mesh->xyz[nodes[i]];
      rw_box_add (&all, point);
      if (lip->n_lips[nodes[i]] > 1)
        front[n_front++] = (RwBox){ point, point };
    }

  g_autoptr (RwBoxTree) tree = rw_box_tree_new (front, n_front);
  double deepest = 0;
  for (guint i = 0; i < lip->nodes->len; i++)
    {
      FrontQuery query = { front, lip->mesh->xyz[nodes[i]] };
      int nearest = rw_box_tree_nearest (tree, query.from, distance_to_front, &query);
      depths[i] = nearest < 0 ? rw_box_diagonal (all) / 4 : distance_to_front (nearest, &query);
      deepest = fmax (deepest, depths[i]);
    }
  return deepest;
}

static void
offer_leader (Lip *lip, RwIndex node, RwIndex leader, double reach)
{
  const RwVec3 *xyz = lip->mesh->xyz;
  RwIndex rival = lip->leader[node];
  RwVec3 offset = rw_sub (xyz[node], xyz[leader]);
  double least = rival == RW_NONE ? reach * reach : rw_distance2 (xyz[node], xyz[rival]);
  /* The second test keeps the spread from going round the front to the other lip. */
  if (rw_dot (offset, offset) >= least || rw_dot (offset, lip->inward[leader]) <= 1e-6 * reach)
    return;
  lip->leader[node] = leader;
  g_array_append_val (lip->nodes, node);
}

/* Through the cells and not through space, so that only the lip's own material follows. */
static void
spread (Lip *lip, double reach)
{
  for (guint next = 0; next < lip->nodes->len; next++)
    {
      RwIndex from = g_array_index (lip->nodes, RwIndex, next);
      RW_FOREACH_AROUND (lip->mesh, from, cell)
        for (int i = 0; i < lip->mesh->cells[cell].n_nodes; i++)
          offer_leader (lip, rw_mesh_cell_nodes (lip->mesh, cell)[i], lip->leader[from], reach);
    }
}

static void
open_lip (Lip *lip, RwVec3 *opening)
{
  guint n_own = lip->nodes->len;
  g_autofree double *depths = g_new0 (double, n_own + 1);
  double deepest = measure_depths (lip, depths);
  spread (lip, deepest);

  /* An elliptical profile. */
  for (guint i = 0; i < n_own; i++)
    {
      RwVec3 *inward = &lip->inward[g_array_index (lip->nodes, RwIndex, i)];
      *inward = rw_scale (rw_unit (*inward), GAPE * sqrt (depths[i] * (2 * deepest - depths[i])));
    }
  for (RwIndex node = 0; deepest > 0 && node < lip->mesh->n_nodes; node++)
    {
      RwIndex leader = lip->leader[node];
      if (leader != RW_NONE)
        opening[node] = rw_add_scaled (
            opening[node], lip->inward[leader],
            1 - rw_distance (lip->mesh->xyz[node], lip->mesh->xyz[leader]) / deepest);
    }
}

RwVec3 *
rw_opening_new (const RwModel *model, const GArray *lip_groups)
{
  gsize room = (gsize) model->mesh->n_nodes + 1;
  g_autoptr (GArray) nodes = g_array_new (FALSE, FALSE, sizeof (RwIndex));
  g_autofree RwVec3 *inward = g_new0 (RwVec3, room);
  g_autofree guint8 *n_lips = g_new0 (guint8, room);
  g_autofree RwIndex *leader = g_new0 (RwIndex, room);
  Lip lip = { model->mesh, nodes, inward, n_lips, leader };

  for (guint i = 0; i < lip_groups->len; i++)
    {
      gather (&lip, model->groups, g_array_index (lip_groups, int, i));
      for (guint j = 0; j < nodes->len; j++)
        n_lips[g_array_index (nodes, RwIndex, j)]++;
    }

  RwVec3 *opening = g_new0 (RwVec3, room);
  for (guint i = 0; i < lip_groups->len; i++)
    {
      gather (&lip, model->groups, g_array_index (lip_groups, int, i));
      open_lip (&lip, opening);
    }
  return opening;
}
