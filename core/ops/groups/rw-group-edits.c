#include "core/ops/groups/rw-group-edits.h"

#include "core/carry/rw-describe.h"
#include "core/io/rw-format.h"

GArray *
rw_groups_list_visible (const RwGroups *groups)
{
  GArray *visible = rw_indices_new ();
  for (int group = 0; group < rw_groups_count (groups); group++)
    if (!rw_groups_get (groups, group)->hidden)
      g_array_append_val (visible, group);
  return visible;
}

/* @sort may be RW_N_SORTS, for any. */
static GArray *
find_named (const RwModel *model, const char *name, RwSort sort)
{
  g_autoptr (GArray) exact = rw_indices_new (), alike = rw_indices_new ();
  for (int group = rw_groups_find (model->groups, name, 0); group != RW_NONE;
       group = rw_groups_find (model->groups, name, group + 1))
    if (sort == RW_N_SORTS || rw_group_sort (model, group) == sort)
      g_array_append_val (
          g_str_equal (rw_groups_get (model->groups, group)->name, name) ? exact : alike, group);
  return g_array_ref (exact->len > 0 ? exact : alike);
}

GArray *
rw_groups_resolve (const RwModel *model, const char *reference, GError **error)
{
  g_auto (GStrv) halves = g_strsplit (reference, ":", 2);
  gboolean has_sort = g_strv_length (halves) == 2 && rw_sort_named (halves[0]) != RW_N_SORTS
                      && rw_groups_find (model->groups, reference, 0) == RW_NONE;
  g_autoptr (GArray) groups = has_sort ? find_named (model, halves[1], rw_sort_named (halves[0]))
                                       : find_named (model, reference, RW_N_SORTS);
  if (groups->len > 0)
    return g_steal_pointer (&groups);
  rw_fail (error, RW_ERROR_USAGE, "There is no group %s; info lists them", reference);
  return NULL;
}

char *
rw_group_dup_reference (const RwModel *model, int group)
{
  return g_strjoin (":", rw_sort_name (rw_group_sort (model, group)),
                    rw_groups_get (model->groups, group)->name, NULL);
}

static void
join (RwEdit *edit, GArray *relabels, RwIndex item, RwLabel label, int group)
{
  RwRelabel relabel = { item, label, rw_label_with (edit->groups, label, group) };
  g_array_append_val (relabels, relabel);
}

/* One mark serves all groups that hold its face or edge. */
static void
mark_members (RwEdit *edit, const RwMesh *mesh, const RwSelection *members, int group)
{
  g_autofree guint8 *marked = g_new0 (guint8, rw_selection_count (members) + 1);
  RW_FOREACH_CELL (mesh, cell)
    {
      if (!rw_mesh_is_mark (mesh, cell)
          || rw_mesh_cell_shape (mesh, cell)->dimension != (int) members->sort)
        continue;
      int rank = rw_selection_find (members, rw_item_under (mesh, cell));
      if (rank == RW_NONE || marked[rank])
        continue;
      marked[rank] = TRUE;
      join (edit, edit->cell_relabels, cell, mesh->cells[cell].label, group);
    }
  RwLabel label = rw_label_with (edit->groups, 0, group);
  for (guint i = 0; i < rw_selection_count (members); i++)
    if (!marked[i])
      {
        RwItemCell cell;
        rw_item_resolve (mesh, members->sort, rw_selection_item (members, i), &cell);
        rw_edit_add_cell (edit, (RwCell){ .label = label, .kind = cell.kind }, cell.nodes);
      }
}

static void
join_members (RwEdit *edit, const RwMesh *mesh, const RwSelection *members, int group)
{
  RwGroup *about = rw_groups_get (edit->groups, group);
  for (guint i = 0; i < rw_selection_count (members); i++)
    {
      RwIndex item = (RwIndex) rw_selection_item (members, i);
      if (members->sort == RW_SORT_NODES)
        {
          join (edit, edit->node_relabels, item, mesh->nodes[item].label, group);
          continue;
        }
      join (edit, edit->cell_relabels, item, mesh->cells[item].label, group);
      about->dimension = MAX (about->dimension, rw_mesh_cell_shape (mesh, item)->dimension);
    }
}

int
rw_edit_make_group (RwEdit *edit, const RwModel *model, const char *name,
                    const RwSelection *members)
{
  static const RwGroupKind kinds[RW_N_SORTS] = { RW_GROUP_NODES, RW_GROUP_SIDES, RW_GROUP_SIDES,
                                                 RW_GROUP_CELLS };
  gboolean of_sides = kinds[members->sort] == RW_GROUP_SIDES;
  g_autofree char *free_name = rw_groups_dup_free_name (edit->groups, name);
  int group = rw_groups_add (edit->groups, free_name, kinds[members->sort],
                             of_sides ? (int) members->sort : 0);
  (of_sides ? mark_members : join_members) (edit, model->mesh, members, group);
  return group;
}

static gboolean
is_listed (const GArray *groups, int group)
{
  RW_FOREACH_INDEX (groups, listed)
    if (listed == group)
      return TRUE;
  return FALSE;
}

/* Conditions are called "Pressure on TOP". */
static void
rename_in_conditions (RwAnalysis *analysis, int group, const char *old_name, const char *name)
{
  g_autofree char *ending = g_strconcat (" on ", old_name, NULL);
  for (guint i = 0; i < analysis->conditions->len; i++)
    {
      RwCondition *condition = rw_analysis_condition (analysis, i);
      if (condition->group != group || condition->name == NULL
          || !g_str_has_suffix (condition->name, ending))
        continue;
      g_autofree char *former = condition->name;
      condition->name =
          g_strdup_printf ("%.*s%s", (int) (strlen (former) - strlen (old_name)), former, name);
    }
}

gboolean
rw_edit_rename_groups (RwEdit *edit, const GArray *groups, const char *name, GError **error)
{
  for (int other = rw_groups_find (edit->groups, name, 0); other != RW_NONE;
       other = rw_groups_find (edit->groups, name, other + 1))
    if (!is_listed (groups, other))
      return rw_fail (error, RW_ERROR_USAGE, "There is a group %s already",
                      rw_groups_get (edit->groups, other)->name);

  g_autoptr (RwAnalysis) shared = edit->analysis;
  edit->analysis = rw_analysis_copy (shared);
  RW_FOREACH_INDEX (groups, index)
    {
      RwGroup *group = rw_groups_get (edit->groups, index);
      g_autofree char *old_name = group->name;
      const char *first_name =
          group->former_name != NULL ? group->former_name : g_intern_string (old_name);
      group->name = g_strdup (name);
      group->former_name = g_str_equal (first_name, name) ? NULL : first_name;
      rename_in_conditions (edit->analysis, index, old_name, name);
    }
  return TRUE;
}

/* What cannot do without the group, in words, or NULL. */
static char *
dup_user (const RwModel *model, int group)
{
  for (guint i = 0; i < model->analysis->conditions->len; i++)
    {
      const RwCondition *condition = rw_analysis_condition (model->analysis, i);
      if (condition->dropped || (condition->group != group && condition->other_group != group))
        continue;
      g_autofree char *text = rw_condition_describe (model->analysis, model->groups, (int) i);
      return g_strdup_printf ("condition %u (%s)%s%s", i + 1, text,
                              condition->place != NULL ? " at " : "",
                              condition->place != NULL ? condition->place : "");
    }
  const RwFormat *format = rw_format_named (model->source.format);
  return format != NULL && format->dup_user_of_group != NULL
             ? format->dup_user_of_group (model, group)
             : NULL;
}

/* By label, the same without @groups. */
static RwLabel *
dup_labels_without (RwGroups *table, const GArray *groups)
{
  RwLabel n_labels = rw_groups_count_labels (table);
  RwLabel gone = rw_label_intern (table, (const int *) groups->data, (int) groups->len);
  RwLabel *without = g_new (RwLabel, n_labels);
  for (RwLabel label = 0; label < n_labels; label++)
    without[label] = rw_label_difference (table, label, gone);
  return without;
}

static void
release_members (RwEdit *edit, const RwMesh *mesh, const GArray *groups)
{
  g_autofree RwLabel *without = dup_labels_without (edit->groups, groups);
  RW_FOREACH_NODE (mesh, node)
    {
      RwRelabel relabel = { node, mesh->nodes[node].label, without[mesh->nodes[node].label] };
      if (relabel.after != relabel.before)
        g_array_append_val (edit->node_relabels, relabel);
    }
  RW_FOREACH_CELL (mesh, cell)
    {
      RwRelabel relabel = { cell, mesh->cells[cell].label, without[mesh->cells[cell].label] };
      if (relabel.after == relabel.before)
        continue;
      if (relabel.after == 0 && rw_mesh_is_mark (mesh, cell))
        g_array_append_val (edit->removed_cells, cell);
      else
        g_array_append_val (edit->cell_relabels, relabel);
    }
}

gboolean
rw_edit_delete_groups (RwEdit *edit, const RwModel *model, const GArray *groups, GError **error)
{
  RW_FOREACH_INDEX (groups, index)
    {
      RwGroup *group = rw_groups_get (edit->groups, index);
      g_autofree char *user = dup_user (model, index);
      if (user != NULL)
        return rw_fail (error, RW_ERROR_UNSUPPORTED, "%s cannot be deleted: it is used by %s",
                        group->name, user);
      group->deleted = group->hidden = TRUE;
    }
  release_members (edit, model->mesh, groups);
  return TRUE;
}
