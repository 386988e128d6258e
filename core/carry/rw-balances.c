#include "core/carry/rw-balances.h"

#include "core/carry/rw-carry.h"
#include "core/carry/rw-regions.h"

typedef struct
{
  RwDelta *delta;
  RwWeigher *before, *after;
  GPtrArray *old_members;
} Scales;

static gboolean
has_region (const RwCondition *condition)
{
  return condition->group != RW_NONE && condition->kind != RW_CONDITION_EQUATION
         && condition->kind != RW_CONDITION_UNKNOWN;
}

static GPtrArray *
list_old_members (const Scales *scales, guint first)
{
  const RwAnalysis *analysis = scales->delta->edit->analysis, *old = scales->delta->model->analysis;
  g_autofree guint8 *wanted = g_new0 (guint8, rw_groups_count (scales->delta->edit->groups) + 1);
  for (guint i = first; i < analysis->conditions->len; i++)
    {
      const RwCondition *condition =
          rw_analysis_condition (i < old->conditions->len ? old : analysis, i);
      if (has_region (condition))
        wanted[condition->group] |= rw_weigher_needs_members (scales->after, condition);
    }
  return rw_regions_list (scales->delta->before, wanted);
}

static RwResultant
weigh_before (const Scales *scales, const RwCondition *condition)
{
  gboolean old_group = (guint) condition->group < scales->old_members->len;
  return rw_weigher_sum (scales->before, condition,
                         old_group ? g_ptr_array_index (scales->old_members, condition->group)
                                   : NULL);
}

/* @before is the same condition's sum in the old state. */
static RwResultant
weigh_after (const Scales *scales, const RwCondition *condition, RwResultant before)
{
  const GArray *items = rw_delta_items (scales->delta, condition->group);
  RwResultant sum = rw_weigher_sum (scales->after, condition, items);
  if (condition->dropped || !rw_weigher_needs_members (scales->after, condition))
    return sum;
  RwResultant replaced = rw_weigher_sum (scales->before, condition, items);
  rw_resultant_add (&sum, &before, 1);
  rw_resultant_add (&sum, &replaced, -1);
  return sum;
}

static RwBalance
weigh_old (const Scales *scales, guint index)
{
  const RwDelta *delta = scales->delta;
  const RwCondition *condition = rw_analysis_condition (delta->edit->analysis, index);
  RwBalance balance = { .condition = (int) index,
                        .touched = condition->dropped || rw_delta_touch (delta, condition->group)
                                   || rw_delta_touch (delta, condition->other_group),
                        .before = weigh_before (
                            scales, rw_analysis_condition (delta->model->analysis, index)) };
  balance.after =
      balance.touched ? weigh_after (scales, condition, balance.before) : balance.before;
  return balance;
}

static RwBalance
weigh_new (const Scales *scales, guint index)
{
  const RwCondition *condition = rw_analysis_condition (scales->delta->edit->analysis, index);
  gboolean by_zone = rw_weigher_needs_members (scales->after, condition);
  RwResultant after = weigh_after (scales, condition,
                                   by_zone ? weigh_before (scales, condition) : (RwResultant){ 0 });
  return (RwBalance){ (int) index, TRUE, { .dimension = after.dimension }, after };
}

void
rw_balances_append (GArray *balances, RwDelta *delta, guint first)
{
  const RwAnalysis *old = delta->model->analysis, *analysis = delta->edit->analysis;
  g_autoptr (RwWeigher) before = rw_weigher_new (delta->before);
  g_autoptr (RwWeigher) after = rw_weigher_new (delta->after);
  Scales scales = { delta, before, after, NULL };
  g_autoptr (GPtrArray) old_members = list_old_members (&scales, first);
  scales.old_members = old_members;
  for (guint i = first; i < analysis->conditions->len; i++)
    {
      gboolean is_old = i < old->conditions->len;
      if (!has_region (rw_analysis_condition (analysis, i))
          || (is_old && rw_analysis_condition (old, i)->dropped))
        continue;
      RwBalance balance = is_old ? weigh_old (&scales, i) : weigh_new (&scales, i);
      g_array_append_val (balances, balance);
    }
}
