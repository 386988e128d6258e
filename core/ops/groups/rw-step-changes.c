#include "core/ops/groups/rw-step-changes.h"

#include "core/ops/rw-report.h"

/* Sums over remeshed cells differ by their round-off. */
#define SAME_MEASURE 1e-10

static const RwGroup *
visible_group (const RwGroups *groups, int group)
{
  return group < rw_groups_count (groups) && !rw_groups_get (groups, group)->hidden
             ? rw_groups_get (groups, group)
             : NULL;
}

/* By group, in one pass over the labels. */
static RwExtent *
sum_extents (const RwGroups *groups, const GArray *extents)
{
  RwExtent *sums = g_new0 (RwExtent, rw_groups_count (groups) + 1);
  for (RwLabel label = 1; label < extents->len; label++)
    {
      int n_members;
      const int *members = rw_label_groups (groups, label, &n_members);
      for (int i = 0; i < n_members; i++)
        rw_extent_add (&sums[members[i]], &g_array_index (extents, RwExtent, label));
    }
  return sums;
}

static void
measure_step (RwGroupStep *step, const RwExtent *before, const RwExtent *after)
{
  const RwGroup *group = step->about;
  step->n_before = rw_extent_count_members (before, group);
  step->n_after = rw_extent_count_members (after, group);
  step->before = step->n_before > 0 ? rw_group_measure (group, before) : 0;
  step->after = step->n_after > 0 ? rw_group_measure (group, after) : 0;
  step->is_resized = fabs (step->after - step->before) > SAME_MEASURE * fabs (step->before);
  step->is_recast = step->is_resized || step->n_before != step->n_after || step->was == NULL
                    || step->is == NULL || !g_str_equal (step->was->name, step->is->name);
}

static int
compare_steps (gconstpointer a, gconstpointer b)
{
  const RwGroupStep *left = a, *right = b;
  int rise = right->is_resized + right->is_recast - left->is_resized - left->is_recast;
  return rise != 0 ? rise : left->group - right->group;
}

GArray *
rw_step_list_groups (const RwEdit *edit)
{
  g_autofree RwExtent *before = sum_extents (edit->groups, edit->before.extents);
  g_autofree RwExtent *after = sum_extents (edit->groups, edit->extents);
  GArray *steps = g_array_new (FALSE, FALSE, sizeof (RwGroupStep));
  for (int group = 0; group < rw_groups_count (edit->groups); group++)
    {
      RwGroupStep step = { .group = group,
                           .about = rw_groups_get (edit->groups, group),
                           .was = visible_group (edit->before.groups, group),
                           .is = visible_group (edit->groups, group) };
      if (step.was == NULL && step.is == NULL)
        continue;
      measure_step (&step, &before[group], &after[group]);
      g_array_append_val (steps, step);
    }
  g_array_sort (steps, compare_steps);
  return steps;
}

typedef struct
{
  const RwMesh *mesh;
  const RwEdit *edit;
  int group;
  RwTurnover *turnover;
} Census;

/* Whether @label has the group, or else any of the user's, and @other has not. */
static gboolean
has_more (const Census *census, RwLabel label, RwLabel other)
{
  const RwEdit *edit = census->edit;
  int n_members;
  const int *members = rw_label_groups (edit->groups, label, &n_members);
  for (int i = 0; i < n_members; i++)
    {
      gboolean counts = census->group != RW_NONE
                            ? members[i] == census->group
                            : visible_group (edit->groups, members[i]) != NULL
                                  || visible_group (edit->before.groups, members[i]) != NULL;
      if (counts && !rw_label_has (edit->groups, other, members[i]))
        return TRUE;
    }
  return FALSE;
}

static void
count_relabels (const Census *census, const GArray *relabels, GArray **lists)
{
  for (guint i = 0; i < relabels->len; i++)
    {
      const RwRelabel *relabel = &g_array_index (relabels, RwRelabel, i);
      if (has_more (census, relabel->after, relabel->before))
        g_array_append_val (lists[RW_FATE_GAINED], relabel->item);
      else if (has_more (census, relabel->before, relabel->after))
        g_array_append_val (lists[RW_FATE_LOST], relabel->item);
    }
}

static void
count_cell (const Census *census, RwFate fate, RwIndex cell)
{
  if (census->group == RW_NONE || has_more (census, census->mesh->cells[cell].label, 0))
    g_array_append_val (census->turnover->cells[fate], cell);
}

static void
count_node (const Census *census, RwFate fate, RwIndex node)
{
  if (census->group != RW_NONE && has_more (census, census->mesh->nodes[node].label, 0))
    g_array_append_val (census->turnover->nodes[fate], node);
}

static void
count_moves (const Census *census)
{
  const RwEdit *edit = census->edit;
  g_autofree guint8 *seen = g_new0 (guint8, census->mesh->n_cells + 1);
  for (guint i = 0; i < edit->moves->len; i++)
    {
      RwIndex node = g_array_index (edit->moves, RwMove, i).node;
      if (census->mesh->nodes[node].removed)
        continue;
      count_node (census, RW_FATE_MOVED, node);
      RW_FOREACH_AROUND (census->mesh, node, cell)
        if (cell < edit->first_cell && !seen[cell])
          {
            seen[cell] = TRUE;
            count_cell (census, RW_FATE_MOVED, cell);
          }
    }
}

RwTurnover *
rw_turnover_new (const RwModel *model, const RwEdit *edit, int group)
{
  g_return_val_if_fail (model->groups == edit->groups, NULL);

  RwTurnover *turnover = g_new (RwTurnover, 1);
  for (RwFate fate = 0; fate < RW_N_FATES; fate++)
    {
      turnover->nodes[fate] = rw_indices_new ();
      turnover->cells[fate] = rw_indices_new ();
    }
  const Census census = { model->mesh, edit, group, turnover };
  RW_FOREACH_INDEX (edit->removed_cells, cell)
    count_cell (&census, RW_FATE_LOST, cell);
  RW_FOREACH_INDEX (edit->removed_nodes, node)
    count_node (&census, RW_FATE_LOST, node);
  for (RwIndex cell = edit->first_cell; cell < model->mesh->n_cells; cell++)
    count_cell (&census, RW_FATE_GAINED, cell);
  for (RwIndex node = edit->first_node; node < model->mesh->n_nodes; node++)
    count_node (&census, RW_FATE_GAINED, node);
  count_relabels (&census, edit->node_relabels, turnover->nodes);
  count_relabels (&census, edit->cell_relabels, turnover->cells);
  count_moves (&census);
  return turnover;
}

void
rw_turnover_free (RwTurnover *turnover)
{
  if (turnover == NULL)
    return;
  for (RwFate fate = 0; fate < RW_N_FATES; fate++)
    {
      g_array_unref (turnover->nodes[fate]);
      g_array_unref (turnover->cells[fate]);
    }
  g_free (turnover);
}
