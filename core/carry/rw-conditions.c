#include "core/carry/rw-conditions.h"

#include "core/carry/rw-interpolate.h"
#include "core/carry/rw-nodal-loads.h"

static void
drop (RwCondition *condition)
{
  condition->dropped = TRUE;
  rw_condition_take_entries (
      condition, condition->entries != NULL ? g_array_new (FALSE, FALSE, sizeof (RwEntry)) : NULL);
}

static gboolean
is_emptied (const RwDelta *delta, int group)
{
  if (!(rw_delta_touch (delta, group) & RW_TOUCH_LOSES))
    return FALSE;
  RwExtent extent = rw_state_extent (delta->after, group);
  return rw_extent_count_members (&extent, rw_groups_get (delta->edit->groups, group)) == 0;
}

/* The user's number of the first entry's item that the edit removes, or 0. */
static RwNumber
find_removed_entry (const RwDelta *delta, const RwCondition *condition, gboolean on_nodes)
{
  const RwMesh *mesh = delta->model->mesh;
  for (guint i = 0; condition->entries != NULL && i < condition->entries->len; i++)
    {
      RwIndex item = g_array_index (condition->entries, RwEntry, i).item;
      if (on_nodes && rw_state_has_node (delta->before, item)
          && !rw_state_has_node (delta->after, item))
        return mesh->nodes[item].number;
      if (!on_nodes && rw_state_has_cell (delta->before, item)
          && !rw_state_has_cell (delta->after, item))
        return mesh->cells[item].number;
    }
  return 0;
}

static void
check_unknown (RwDelta *delta, const RwCondition *card)
{
  RwNumber number = find_removed_entry (delta, card, card->entries_on_nodes);
  if (number != 0)
    rw_delta_warn (delta, card,
                   "is kept as it is, but may refer to %s %u, which the edit removes or replaces",
                   card->entries_on_nodes ? "node" : "element", number);
  else if (rw_delta_touch (delta, card->group))
    rw_delta_warn (delta, card, "is kept as it is, but may refer to %s, which the edit changes",
                   rw_groups_get (delta->edit->groups, card->group)->hidden
                       ? "a region"
                       : rw_groups_get (delta->edit->groups, card->group)->name);
}

/* Without one of its terms, an equation would hold the other nodes in a way that nobody meant. */
static void
carry_equation (RwDelta *delta, RwCondition *equation)
{
  RwNumber number = find_removed_entry (delta, equation, TRUE);
  if (number == 0)
    return;
  rw_delta_warn (delta, equation, "is dropped: it has a term on node %u, which is removed", number);
  drop (equation);
}

static gboolean
loses_reference_node (const RwDelta *delta, const RwCondition *condition)
{
  return (condition->kind == RW_CONDITION_RIGID_BODY || condition->kind == RW_CONDITION_COUPLING)
         && rw_delta_touch (delta, condition->other_group) & RW_TOUCH_LOSES;
}

static void
carry_on_region (RwDelta *delta, RwCondition *condition)
{
  const char *loss = is_emptied (delta, condition->group)         ? "its whole region"
                     : loses_reference_node (delta, condition)    ? "a reference node"
                     : is_emptied (delta, condition->other_group) ? "its other side"
                                                                  : NULL;
  if (loss != NULL)
    {
      rw_delta_warn (delta, condition, "is dropped: the edit removes %s", loss);
      drop (condition);
      return;
    }
  if (!(rw_delta_touch (delta, condition->group) & RW_TOUCH_MEMBERS))
    return;
  gboolean on_nodes = rw_groups_get (delta->edit->groups, condition->group)->kind == RW_GROUP_NODES;
  if (on_nodes
      && (condition->kind == RW_CONDITION_FORCE || condition->kind == RW_CONDITION_NODE_HEAT))
    rw_nodal_loads_carry (delta, condition);
  else if (condition->entries != NULL)
    rw_interpolate_entries (delta, condition);
}

void
rw_conditions_carry (RwDelta *delta)
{
  g_autoptr (RwAnalysis) shared = delta->edit->analysis;
  delta->edit->analysis = rw_analysis_copy (shared);
  /* Those that the edit itself adds are made for the state after it. */
  for (guint i = 0; i < delta->model->analysis->conditions->len; i++)
    {
      RwCondition *condition = rw_analysis_condition (delta->edit->analysis, i);
      if (condition->dropped)
        continue;
      if (condition->kind == RW_CONDITION_UNKNOWN)
        check_unknown (delta, condition);
      else if (condition->kind == RW_CONDITION_EQUATION)
        carry_equation (delta, condition);
      else
        carry_on_region (delta, condition);
    }
}
