#include "core/carry/rw-delta.h"

#include "core/carry/rw-describe.h"

static GArray *
list_changed (guint8 *seen, const GArray *removed, const GArray *relabels, RwIndex first_new,
              RwIndex end)
{
  GArray *items = rw_indices_new ();
  RW_FOREACH_INDEX (removed, item)
    rw_indices_add_once (items, seen, item);
  for (guint i = 0; i < relabels->len; i++)
    rw_indices_add_once (items, seen, g_array_index (relabels, RwRelabel, i).item);
  for (RwIndex item = first_new; item < end; item++)
    rw_indices_add_once (items, seen, item);
  return items;
}

static void
list_items (RwDelta *delta)
{
  const RwEdit *edit = delta->edit;
  g_autofree guint8 *node_seen = g_new0 (guint8, delta->after->n_nodes + 1);
  g_autofree guint8 *cell_seen = g_new0 (guint8, delta->after->n_cells + 1);
  delta->nodes = list_changed (node_seen, edit->removed_nodes, edit->node_relabels,
                               edit->first_node, delta->after->n_nodes);
  delta->cells = list_changed (cell_seen, edit->removed_cells, edit->cell_relabels,
                               edit->first_cell, delta->after->n_cells);
  for (guint i = 0; i < edit->moves->len; i++)
    {
      RwIndex node = g_array_index (edit->moves, RwMove, i).node;
      rw_indices_add_once (delta->nodes, node_seen, node);
      RW_FOREACH_AROUND (delta->model->mesh, node, cell)
        rw_indices_add_once (delta->cells, cell_seen, cell);
    }

  delta->zone_nodes = g_array_copy (delta->nodes);
  RW_FOREACH_INDEX (delta->cells, cell)
    {
      RwCellView view = rw_state_cell (delta->after, cell);
      for (int i = 0; i < view.n_nodes; i++)
        rw_indices_add_once (delta->zone_nodes, node_seen, view.nodes[i]);
    }
}

/* Groups that are in the @other label as well get @if_shared instead of @touch. */
static void
touch_label (RwDelta *delta, RwLabel label, RwTouch touch, RwLabel other, RwTouch if_shared)
{
  int n_groups;
  const int *groups = rw_label_groups (delta->edit->groups, label, &n_groups);
  for (int i = 0; i < n_groups; i++)
    delta->touches[groups[i]] |=
        rw_label_has (delta->edit->groups, other, groups[i]) ? if_shared : touch;
}

static void
touch_groups (RwDelta *delta, const GArray *items, gboolean are_nodes)
{
  RwTouch if_kept = delta->edit->moves->len > 0 ? RW_TOUCH_MOVES : 0;
  RwLabel last_before = 0, last_after = 0;
  RW_FOREACH_INDEX (items, item)
    {
      RwLabel before = rw_state_label (delta->before, are_nodes, item);
      RwLabel after = rw_state_label (delta->after, are_nodes, item);
      if (before == last_before && after == last_after)
        continue;
      touch_label (delta, before, RW_TOUCH_LOSES, after, if_kept);
      touch_label (delta, after, RW_TOUCH_GAINS, before, if_kept);
      last_before = before;
      last_after = after;
    }
}

RwDelta *
rw_delta_new (const RwModel *model, RwEdit *edit)
{
  RwDelta *delta = g_new0 (RwDelta, 1);
  delta->model = model;
  delta->edit = edit;
  delta->before = rw_state_new (model, NULL);
  delta->after = rw_state_new (model, edit);
  delta->locator = rw_locator_new (delta->before, delta->after);
  delta->touches = g_new0 (guint8, rw_groups_count (edit->groups) + 1);
  list_items (delta);
  touch_groups (delta, delta->nodes, TRUE);
  touch_groups (delta, delta->cells, FALSE);
  return delta;
}

void
rw_delta_free (RwDelta *delta)
{
  if (delta == NULL)
    return;
  rw_locator_free (delta->locator);
  rw_state_free (delta->before);
  rw_state_free (delta->after);
  g_array_unref (delta->nodes);
  g_array_unref (delta->cells);
  g_array_unref (delta->zone_nodes);
  g_free (delta->touches);
  g_free (delta);
}

RwTouch
rw_delta_touch (const RwDelta *delta, int group)
{
  return group != RW_NONE ? delta->touches[group] : 0;
}

const GArray *
rw_delta_items (const RwDelta *delta, int group)
{
  return rw_groups_get (delta->edit->groups, group)->kind == RW_GROUP_NODES ? delta->nodes
                                                                            : delta->cells;
}

void
rw_delta_warn (RwDelta *delta, const RwCondition *condition, const char *format, ...)
{
  GString *text = g_string_new (NULL);
  if (condition->place != NULL)
    g_string_append_printf (text, "%s: ", condition->place);
  g_string_append_printf (text, "%s ", rw_condition_name (condition));
  va_list arguments;
  va_start (arguments, format);
  g_string_append_vprintf (text, format, arguments);
  va_end (arguments);
  g_ptr_array_add (delta->edit->warnings, g_string_free (text, FALSE));
}
