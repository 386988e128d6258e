#include "core/ops/rw-report.h"

typedef struct
{
  int dimension;
  RwQuality quality;
} Rating;

static gboolean
is_element_of (const RwCell *cell, int dimension)
{
  return cell->number != 0 && rw_cell_shapes[cell->kind].dimension == dimension;
}

static void
rate_cell (const RwCell *cell, const RwVec3 *points, gpointer user_data)
{
  Rating *rating = user_data;
  if (is_element_of (cell, rating->dimension))
    rw_quality_add (&rating->quality, rw_cell_quality (cell->kind, points));
}

static RwQuality
rate_made_and_moved (const RwEdit *edit, const RwMesh *mesh, int dimension)
{
  Rating rating = { .dimension = dimension };
  rw_edit_visit_shaped (edit, mesh, rate_cell, &rating);
  return rating.quality;
}

static void
touch_cell (const RwCell *cell, const RwVec3 *points G_GNUC_UNUSED, gpointer touched)
{
  ((gboolean *) touched)[cell->label] = TRUE;
}

static void
touch_relabels (gboolean *touched, const GArray *relabels)
{
  for (guint i = 0; i < relabels->len; i++)
    {
      const RwRelabel *relabel = &g_array_index (relabels, RwRelabel, i);
      touched[relabel->before] = touched[relabel->after] = TRUE;
    }
}

static gboolean *
find_touched_labels (const RwEdit *edit, const RwMesh *mesh)
{
  gboolean *touched = g_new0 (gboolean, rw_groups_count_labels (edit->groups));
  for (guint i = 0; i < edit->removed_cells->len; i++)
    touched[mesh->cells[g_array_index (edit->removed_cells, RwIndex, i)].label] = TRUE;
  for (guint i = 0; i < edit->removed_nodes->len; i++)
    touched[mesh->nodes[g_array_index (edit->removed_nodes, RwIndex, i)].label] = TRUE;
  RW_FOREACH_NODE (edit->added, node)
    touched[edit->added->nodes[node].label] = TRUE;
  touch_relabels (touched, edit->node_relabels);
  touch_relabels (touched, edit->cell_relabels);
  rw_edit_visit_result (edit, mesh, touch_cell, touched);
  return touched;
}

static gboolean *
find_touched_groups (const RwEdit *edit, const RwMesh *mesh)
{
  g_autofree gboolean *labels = find_touched_labels (edit, mesh);
  gboolean *touched = g_new0 (gboolean, rw_groups_count (edit->groups) + 1);
  for (RwLabel label = 1; label < rw_groups_count_labels (edit->groups); label++)
    {
      int n_members;
      const int *members = rw_label_groups (edit->groups, label, &n_members);
      for (int i = 0; labels[label] && i < n_members; i++)
        touched[members[i]] = TRUE;
    }
  return touched;
}

double
rw_group_measure (const RwGroup *group, const RwExtent *extent)
{
  return group->dimension > 0 ? extent->measures[group->dimension]
                              : (double) rw_extent_count_members (extent, group);
}

static GArray *
list_group_changes (const RwModel *model, const RwEdit *edit)
{
  GArray *changes = g_array_new (FALSE, FALSE, sizeof (RwGroupChange));
  g_autofree gboolean *touched = find_touched_groups (edit, model->mesh);
  for (int i = 0; i < rw_groups_count (edit->groups); i++)
    {
      const RwGroup *group = rw_groups_get (edit->groups, i);
      if (group->hidden || !touched[i])
        continue;
      RwExtent before = rw_group_extent (edit->groups, model->extents, i);
      RwExtent after = rw_group_extent (edit->groups, edit->extents, i);
      RwGroupChange change = { .group = group,
                               .before = rw_group_measure (group, &before),
                               .after = rw_group_measure (group, &after),
                               .is_new = i >= rw_groups_count (model->groups),
                               .emptied = rw_extent_count_members (&after, group) == 0 };
      g_array_append_val (changes, change);
    }
  return changes;
}

RwReport *
rw_report_new (const RwModel *model, const RwEdit *edit)
{
  g_return_val_if_fail (edit->extents != NULL && model->groups == edit->before.groups, NULL);

  const RwMesh *mesh = model->mesh;
  int dimension = rw_model_dimension (model);
  RwReport *report = g_new0 (RwReport, 1);
  report->edit = edit;
  for (guint i = 0; i < edit->removed_cells->len; i++)
    report->removed +=
        is_element_of (&mesh->cells[g_array_index (edit->removed_cells, RwIndex, i)], dimension);
  RW_FOREACH_CELL (edit->added, cell)
    report->added += is_element_of (&edit->added->cells[cell], dimension);
  report->quality = rate_made_and_moved (edit, mesh, dimension);
  report->groups = list_group_changes (model, edit);
  return report;
}

void
rw_report_free (RwReport *report)
{
  if (report == NULL)
    return;
  g_array_unref (report->groups);
  g_free (report);
}

const char *
rw_group_measure_name (const RwGroup *group)
{
  static const char *const names[] = { "elements", "length", "area", "volume" };
  return group->kind == RW_GROUP_NODES ? "nodes" : names[group->dimension];
}
