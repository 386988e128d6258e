/* The loads and supports that act on a detail, and would be lost with it. One that only lies on the
 * faces around it is carried. */

#include "core/carry/rw-describe.h"
#include "core/details/rw-finder.h"

typedef struct
{
  const RwModel *model;
  const RwSkinMap *map;
  int *users; /* By group: the first condition that acts on its place, or RW_NONE. */
  /* By node: its skin triangles, as a list of sides that start there. */
  int *first_sides, *next_sides;
  guint8 *inside; /* By triangle. */
} Inquiry;

static gboolean
acts_on_a_place (const RwCondition *condition)
{
  switch (condition->kind)
    {
    case RW_CONDITION_SECTION:
    case RW_CONDITION_GRAVITY:
    case RW_CONDITION_ROTATION:
    case RW_CONDITION_TEMPERATURE:
    case RW_CONDITION_BODY_HEAT:
    case RW_CONDITION_INITIAL:
    case RW_CONDITION_UNKNOWN:
      return FALSE;
    default:
      return !condition->dropped;
    }
}

static void
find_users (Inquiry *inquiry)
{
  const RwModel *model = inquiry->model;
  gint64 n_nodes = 0;
  RW_FOREACH_NODE (model->mesh, node)
    n_nodes += rw_mesh_star (model->mesh, node)->reach > 0;
  for (int group = 0; group < rw_groups_count (model->groups); group++)
    inquiry->users[group] = RW_NONE;
  for (int i = (int) model->analysis->conditions->len - 1; i >= 0; i--)
    {
      const RwCondition *condition = rw_analysis_condition (model->analysis, i);
      const int groups[] = { condition->group, condition->other_group };
      for (int j = 0; j < 2 && acts_on_a_place (condition); j++)
        /* One on every node, as for plane strain, belongs to no place. */
        if (groups[j] != RW_NONE
            && rw_group_extent (model->groups, model->extents, groups[j]).n_nodes < n_nodes)
          inquiry->users[groups[j]] = i;
    }
}

/* Whether a triangle at @node that stays has all its corners in the group. */
static gboolean
is_covered_from_outside (const Inquiry *inquiry, RwIndex node, int group)
{
  const RwModel *model = inquiry->model;
  for (int side = inquiry->first_sides[node] - 1; side >= 0; side = inquiry->next_sides[side] - 1)
    {
      int held = 0;
      for (int i = 0; i < 3; i++)
        held += rw_label_has (
            model->groups, model->mesh->nodes[rw_skin_node (inquiry->map, side, i)].label, group);
      if (held == 3 && !inquiry->inside[side / 3])
        return TRUE;
    }
  return FALSE;
}

/* With a @node, the label is its own. */
static int
find_user (const Inquiry *inquiry, RwLabel label, RwIndex node)
{
  int n_groups;
  const int *groups = rw_label_groups (inquiry->model->groups, label, &n_groups);
  for (int i = 0; i < n_groups; i++)
    if (inquiry->users[groups[i]] != RW_NONE
        && (node == RW_NONE || !is_covered_from_outside (inquiry, node, groups[i])))
      return inquiry->users[groups[i]];
  return RW_NONE;
}

/* Of the node, and of the cells there that have no corners but these. */
static int
find_user_at (const Inquiry *inquiry, const RwIndex *corners, int n_corners)
{
  const RwMesh *mesh = inquiry->model->mesh;
  int user = find_user (inquiry, mesh->nodes[corners[0]].label, corners[0]);
  RW_FOREACH_AROUND (mesh, corners[0], cell)
    {
      const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
      int shared = 0;
      for (int i = 0; i < n_corners && shape->dimension < 3; i++)
        shared += rw_mesh_find_in_cell (mesh, cell, corners[i]) >= 0;
      if (user == RW_NONE && shared > 0 && shared >= MIN (shape->n_corners, 3))
        user = find_user (inquiry, mesh->cells[cell].label, RW_NONE);
    }
  return user;
}

static int
find_duty (const Inquiry *inquiry, const RwDetail *detail)
{
  int user = RW_NONE;
  if (detail->rim != NULL)
    {
      for (guint i = 0; i < detail->rim->len && user == RW_NONE; i++)
        user = find_user_at (
            inquiry,
            (const RwIndex[]){ rw_index_at (detail->rim, i),
                               rw_index_at (detail->rim, (i + 1) % detail->rim->len) },
            2);
      return user;
    }
  RW_FOREACH_INDEX (detail->facets, triangle)
    inquiry->inside[triangle] = TRUE;
  for (guint i = 0; i < 3 * detail->facets->len && user == RW_NONE; i++)
    {
      const RwIndex *v = inquiry->map->triangles[rw_index_at (detail->facets, i / 3)].v;
      user =
          find_user_at (inquiry, (const RwIndex[]){ v[i % 3], v[(i + 1) % 3], v[(i + 2) % 3] }, 3);
    }
  RW_FOREACH_INDEX (detail->facets, triangle)
    inquiry->inside[triangle] = FALSE;
  return user;
}

void
rw_find_duties (RwFinder *finder, const RwModel *model)
{
  const RwSkinMap *map = finder->map;
  if (model->analysis->conditions->len == 0)
    return;
  g_autofree int *users = g_new (int, rw_groups_count (model->groups) + 1);
  g_autofree int *first_sides = g_new0 (int, model->mesh->n_nodes + 1);
  g_autofree int *next_sides = g_new (int, 3 * map->n_triangles + 1);
  g_autofree guint8 *inside = g_new0 (guint8, map->n_triangles + 1);
  Inquiry inquiry = { model, map, users, first_sides, next_sides, inside };
  find_users (&inquiry);
  for (int side = 0; side < 3 * map->n_triangles; side++)
    {
      next_sides[side] = first_sides[rw_skin_node (map, side, 0)];
      first_sides[rw_skin_node (map, side, 0)] = side + 1;
    }
  for (guint i = 0; i < finder->details->len; i++)
    {
      RwDetail *detail = &g_array_index (finder->details, RwDetail, i);
      int user = find_duty (&inquiry, detail);
      if (user == RW_NONE)
        continue;
      g_autofree char *condition = rw_condition_describe (model->analysis, model->groups, user);
      detail->duty = g_strdup_printf ("It carries %s", condition);
    }
}
