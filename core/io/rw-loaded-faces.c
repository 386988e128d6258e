#include "core/io/rw-loaded-faces.h"

#include "core/io/rw-members.h"

static gboolean
is_member (const RwModel *model, RwIndex node, int group)
{
  return rw_label_has (model->groups, model->mesh->nodes[node].label, group);
}

/* Returns how many corners joined. */
static int
complete_face (RwModel *model, const RwIndex nodes[6], int group)
{
  int joined = 0;
  if (!is_member (model, nodes[3], group) || !is_member (model, nodes[4], group)
      || !is_member (model, nodes[5], group)
      || rw_mesh_find_sides (model->mesh, nodes, 3, NULL, 0) > 1)
    return 0;
  for (int i = 0; i < 3; i++)
    {
      RwLabel *label = &model->mesh->nodes[nodes[i]].label;
      joined += !is_member (model, nodes[i], group);
      *label = rw_label_with (model->groups, *label, group);
    }
  return joined;
}

static int
complete_around (RwModel *model, RwIndex node, int group)
{
  const RwMesh *mesh = model->mesh;
  int joined = 0;
  RW_FOREACH_AROUND (mesh, node, cell)
    {
      RwIndex nodes[RW_MAX_SIDE_NODES];
      if (mesh->cells[cell].kind == RW_CELL_TRI6)
        joined += complete_face (model, rw_mesh_cell_nodes (mesh, cell), group);
      for (int side = 0; side < 4 && mesh->cells[cell].kind == RW_CELL_TET10; side++)
        if (rw_mesh_side (mesh, cell, side, nodes) == RW_CELL_TRI6)
          joined += complete_face (model, nodes, group);
    }
  return joined;
}

static gboolean
is_nodal_load (const RwCondition *condition)
{
  return condition->kind == RW_CONDITION_FORCE || condition->kind == RW_CONDITION_NODE_HEAT;
}

/* Flags the hidden groups of nodes that only nodal loads lie on. NULL where there is none. */
static gboolean *
find_load_groups (const RwModel *model)
{
  g_autofree gboolean *found = g_new0 (gboolean, rw_groups_count (model->groups) + 1);
  gboolean any = FALSE;
  for (int pass = 0; pass < 2; pass++)
    for (guint i = 0; i < model->analysis->conditions->len; i++)
      {
        const RwCondition *condition = rw_analysis_condition (model->analysis, i);
        if (condition->group == RW_NONE || is_nodal_load (condition) != (pass == 0))
          continue;
        const RwGroup *group = rw_groups_get (model->groups, condition->group);
        found[condition->group] =
            pass == 0 && group->kind == RW_GROUP_NODES && group->hidden && !group->pinned;
        any |= found[condition->group];
      }
  return any ? g_steal_pointer (&found) : NULL;
}

/* One value for the whole group would now load the corners too. */
static void
list_loads (RwModel *model, int group, const GArray *members)
{
  for (guint i = 0; i < model->analysis->conditions->len; i++)
    {
      RwCondition *load = rw_analysis_condition (model->analysis, i);
      if (load->group != group || load->entries != NULL)
        continue;
      load->entries = rw_condition_list_entries (model->mesh, load, members);
      load->entries_on_nodes = TRUE;
    }
}

void
rw_complete_loaded_faces (RwModel *model)
{
  g_autofree gboolean *load_groups = find_load_groups (model);
  if (load_groups == NULL)
    return;
  g_autoptr (GPtrArray) members = rw_model_list_members (model);
  gboolean grown = FALSE;
  for (int group = 0; group < rw_groups_count (model->groups); group++)
    {
      const GArray *nodes = g_ptr_array_index (members, group);
      int joined = 0;
      for (guint i = 0; i < nodes->len && load_groups[group]; i++)
        joined += complete_around (model, g_array_index (nodes, RwIndex, i), group);
      if (joined > 0)
        list_loads (model, group, nodes);
      grown |= joined > 0;
    }
  if (grown)
    rw_model_finish (model);
}
