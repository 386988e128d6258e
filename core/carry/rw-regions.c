#include "core/carry/rw-regions.h"

static void
sort_items (const RwState *state, gboolean nodes, const guint8 *wanted, GPtrArray *lists)
{
  const RwGroups *groups = rw_state_groups (state);
  g_autofree guint8 *label_wanted = g_new0 (guint8, rw_groups_count_labels (groups));
  gboolean any = FALSE;
  int n_groups;
  for (RwLabel label = 1; label < rw_groups_count_labels (groups); label++)
    {
      const int *members = rw_label_groups (groups, label, &n_groups);
      for (int i = 0; i < n_groups; i++)
        if (wanted[members[i]]
            && (rw_groups_get (groups, members[i])->kind == RW_GROUP_NODES) == nodes)
          any = label_wanted[label] = TRUE;
    }

  for (RwIndex item = 0; any && item < (nodes ? state->n_nodes : state->n_cells); item++)
    {
      RwLabel label = rw_state_label (state, nodes, item);
      if (!label_wanted[label])
        continue;
      const int *members = rw_label_groups (groups, label, &n_groups);
      for (int i = 0; i < n_groups; i++)
        if (wanted[members[i]])
          g_array_append_val (g_ptr_array_index (lists, members[i]), item);
    }
}

GPtrArray *
rw_regions_list (const RwState *state, const guint8 *wanted)
{
  GPtrArray *lists = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  for (int group = 0; group < rw_groups_count (rw_state_groups (state)); group++)
    g_ptr_array_add (lists, rw_indices_new ());
  sort_items (state, TRUE, wanted, lists);
  sort_items (state, FALSE, wanted, lists);
  return lists;
}

GArray *
rw_region_list (const RwState *state, int group)
{
  g_autofree guint8 *wanted = g_new0 (guint8, rw_groups_count (rw_state_groups (state)));
  wanted[group] = TRUE;
  g_autoptr (GPtrArray) lists = rw_regions_list (state, wanted);
  return g_array_ref (g_ptr_array_index (lists, group));
}

GArray *
rw_region_list_nodes (const RwState *state, int group)
{
  g_autoptr (GArray) members = rw_region_list (state, group);
  if (rw_groups_get (rw_state_groups (state), group)->kind == RW_GROUP_NODES)
    return g_steal_pointer (&members);
  return rw_state_list_nodes (state, members);
}

int
rw_region_add_node_group (RwEdit *edit, const RwModel *model, const char *name, const GArray *nodes)
{
  g_autofree char *free_name = rw_groups_dup_free_name (edit->groups, name);
  int group = rw_groups_add (edit->groups, free_name, RW_GROUP_NODES, 0);
  g_autoptr (RwState) state = rw_state_new (model, edit);
  RW_FOREACH_INDEX (nodes, node)
    {
      RwLabel label = rw_state_label (state, TRUE, node);
      RwRelabel relabel = { node, label, rw_label_with (edit->groups, label, group) };
      if (node >= edit->first_node)
        edit->added->nodes[node - edit->first_node].label = relabel.after;
      else if (state->node_relabels[node] > 0)
        g_array_index (edit->node_relabels, RwRelabel, state->node_relabels[node] - 1).after =
            relabel.after;
      else
        g_array_append_val (edit->node_relabels, relabel);
    }
  return group;
}
