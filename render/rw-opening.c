#include "render/rw-opening.h"

#include "core/geom/rw-box-tree.h"
#include "core/geom/rw-simplex.h"

/* How far a lip moves, as a share of its depth. */
#define GAPE 0.2

typedef struct
{
  const RwMesh *mesh;
  GArray *marks;   /* RwIndex */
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
  g_array_set_size (lip->marks, 0);
  g_array_set_size (lip->nodes, 0);
  for (RwIndex node = 0; node < mesh->n_nodes; node++)
    lip->leader[node] = RW_NONE;
  RW_FOREACH_CELL (mesh, cell)
    {
      if (!rw_mesh_is_mark (mesh, cell) || !rw_label_has (groups, mesh->cells[cell].label, group))
        continue;
      g_array_append_val (lip->marks, cell);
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
  RwVec3 from, to;
} Segment;

/* Segment: the edges of the lip that another lip shares. A tip in a shell has no length. */
static GArray *
find_front (const Lip *lip)
{
  const RwMesh *mesh = lip->mesh;
  GArray *front = g_array_new (FALSE, FALSE, sizeof (Segment));
  for (guint i = 0; i < lip->marks->len; i++)
    {
      RwIndex mark = g_array_index (lip->marks, RwIndex, i);
      int n_corners = rw_mesh_cell_shape (mesh, mark)->n_corners;
      for (int corner = 0; corner < n_corners; corner++)
        {
          RwIndex from = rw_mesh_cell_nodes (mesh, mark)[corner];
          RwIndex to = rw_mesh_cell_nodes (mesh, mark)[(corner + 1) % n_corners];
          Segment segment = { mesh->xyz[from], mesh->xyz[lip->n_lips[to] > 1 ? to : from] };
          if (lip->n_lips[from] > 1)
            g_array_append_val (front, segment);
        }
    }
  return front;
}

typedef struct
{
  const GArray *front;
  RwVec3 point;
} FrontQuery;

static double
distance_to_front (int item, gpointer data)
{
  const FrontQuery *query = data;
  const Segment *segment = &g_array_index (query->front, Segment, item);
  return rw_distance (rw_segment_closest (segment->from, segment->to, query->point), query->point);
}

static double
depth_at (const GArray *front, const RwBoxTree *tree, RwVec3 point)
{
  FrontQuery query = { front, point };
  return distance_to_front (rw_box_tree_nearest (tree, point, distance_to_front, &query), &query);
}

static double
move_as_one (const Lip *lip, double *depths)
{
  RwBox all = rw_box_empty ();
  for (guint i = 0; i < lip->nodes->len; i++)
    rw_box_add (&all, lip->mesh->xyz[g_array_index (lip->nodes, RwIndex, i)]);
  for (guint i = 0; i < lip->nodes->len; i++)
    depths[i] = rw_box_diagonal (all) / 4;
  return rw_box_diagonal (all) / 4;
}

/* Fills @depths with each lip node's distance from the front, and returns the lip's greatest. */
static double
measure_depths (const Lip *lip, double *depths)
{
  const RwIndex *nodes = (const RwIndex *) lip->nodes->data;
  g_autoptr (GArray) front = find_front (lip);
  if (front->len == 0)
    return move_as_one (lip, depths);

  g_autofree RwBox *boxes = g_new (RwBox, front->len);
  for (guint i = 0; i < front->len; i++)
    {
      const Segment *segment = &g_array_index (front, Segment, i);
      boxes[i] = (RwBox){ segment->from, segment->from };
      rw_box_add (&boxes[i], segment->to);
    }
  g_autoptr (RwBoxTree) tree = rw_box_tree_new (boxes, (int) front->len);

  double deepest = 0;
  for (guint i = 0; i < lip->nodes->len; i++)
    {
      if (lip->n_lips[nodes[i]] == 1)
        depths[i] = depth_at (front, tree, lip->mesh->xyz[nodes[i]]);
      deepest = fmax (deepest, depths[i]);
    }

  /* The lip's faces are coarsest where it is deepest, so that place may be far from any node. */
  for (guint i = 0; i < lip->marks->len; i++)
    {
      RwVec3 points[RW_MAX_SIDE_NODES];
      RwIndex mark = g_array_index (lip->marks, RwIndex, i);
      int n_corners = rw_mesh_cell_shape (lip->mesh, mark)->n_corners;
      rw_mesh_cell_points (lip->mesh, mark, points);
      RwVec3 centre = { 0 };
      for (int corner = 0; corner < n_corners; corner++)
        centre = rw_add_scaled (centre, points[corner], 1.0 / n_corners);
      deepest = fmax (deepest, depth_at (front, tree, centre));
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
  g_autoptr (GArray) marks = g_array_new (FALSE, FALSE, sizeof (RwIndex));
  g_autoptr (GArray) nodes = g_array_new (FALSE, FALSE, sizeof (RwIndex));
  g_autofree RwVec3 *inward = g_new0 (RwVec3, room);
  g_autofree guint8 *n_lips = g_new0 (guint8, room);
  g_autofree RwIndex *leader = g_new0 (RwIndex, room);
  Lip lip = { model->mesh, marks, nodes, inward, n_lips, leader };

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
