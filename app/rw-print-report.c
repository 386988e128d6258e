#include "app/rw-print-report.h"

#include "app/rw-print-details.h"
#include "core/carry/rw-carry.h"
#include "core/carry/rw-describe.h"
#include "core/ops/rw-tallies.h"

void
rw_print_quality (RwCall *call, RwQuality quality)
{
  JsonObject *figures = json_object_new ();
  rw_json_set_number (figures, "worst", quality.count > 0 ? quality.worst : NAN);
  rw_json_set_number (figures, "mean", quality.count > 0 ? quality.mean : NAN);
  json_object_set_object_member (call->json, "quality", figures);
  if (quality.count > 0)
    g_string_append_printf (call->text, "Quality: worst %.3f, mean %.3f\n", quality.worst,
                            quality.mean);
}

static void
print_groups (RwCall *call, const GArray *changes)
{
  JsonArray *entries = rw_json_array (call->json, "groups");
  for (guint i = 0; i < changes->len; i++)
    {
      const RwGroupChange *change = &g_array_index (changes, RwGroupChange, i);
      JsonObject *entry = rw_json_add_object (entries);
      rw_json_set_text (entry, "name", change->group->name);
      json_object_set_int_member (entry, "dimension", change->group->dimension);
      rw_json_set_number (entry, "before", change->before);
      rw_json_set_number (entry, "after", change->after);
      json_object_set_boolean_member (entry, "new", change->is_new);
      json_object_set_boolean_member (entry, "emptied", change->emptied);

      g_string_append_printf (call->text, "%s  %-24s %s ", i == 0 ? "Groups:\n" : "",
                              change->group->name, rw_group_measure_name (change->group));
      if (change->is_new)
        g_string_append_printf (call->text, "%g (new)\n", change->after);
      else
        g_string_append_printf (call->text, "%g -> %g%s\n", change->before, change->after,
                                change->emptied ? " (emptied)" : "");
    }
}

static void
set_balance (JsonObject *entry, const RwBalance *balance)
{
  json_object_set_boolean_member (entry, "touched", balance->touched);
  rw_json_set_number (entry, "measure_before", balance->before.measure);
  rw_json_set_number (entry, "measure_after", balance->after.measure);
  rw_json_set_vector (entry, "force_before", balance->before.force);
  rw_json_set_vector (entry, "force_after", balance->after.force);
  rw_json_set_vector (entry, "moment_before", balance->before.moment);
  rw_json_set_vector (entry, "moment_after", balance->after.moment);
  rw_json_set_number (entry, "heat_before", balance->before.heat);
  rw_json_set_number (entry, "heat_after", balance->after.heat);
}

static void
append_vectors (GString *text, const char *what, RwVec3 before, RwVec3 after)
{
  g_autofree char *old = rw_vector_describe (before), *new = rw_vector_describe (after);
  g_string_append_printf (text, "    %s %s -> %s\n", what, old, new);
}

static void
append_balance (GString *text, const RwCondition *condition, const RwBalance *balance)
{
  static const char *const measures[] = { "nodes", "length", "area", "volume" };
  const RwResultant *before = &balance->before, *after = &balance->after;
  g_string_append_printf (text, "%s: %s %g -> %g\n", condition->dropped ? " (dropped)" : "",
                          measures[MAX (before->dimension, after->dimension)], before->measure,
                          after->measure);
  if (rw_condition_has_force (condition->kind))
    {
      append_vectors (text, "force", before->force, after->force);
      append_vectors (text, "moment", before->moment, after->moment);
    }
  if (rw_condition_has_heat (condition->kind))
    g_string_append_printf (text, "    heat %g -> %g\n", before->heat, after->heat);
}

static void
print_conditions (RwCall *call, const RwEdit *edit)
{
  JsonArray *entries = rw_json_array (call->json, "conditions");
  const char *heading = "Conditions:\n";
  for (guint i = 0; edit->review != NULL && i < edit->review->balances->len; i++)
    {
      const RwBalance *balance = &g_array_index (edit->review->balances, RwBalance, i);
      const RwCondition *condition = rw_analysis_condition (edit->analysis, balance->condition);
      g_autofree char *text =
          rw_condition_describe (edit->analysis, edit->groups, balance->condition);
      JsonObject *entry = rw_json_add_object (entries);
      rw_json_set_text (entry, "name", rw_condition_name (condition));
      rw_json_set_text (entry, "text", text);
      json_object_set_boolean_member (entry, "dropped", condition->dropped);
      set_balance (entry, balance);
      if (balance->touched)
        {
          g_string_append_printf (call->text, "%s  %s", heading, text);
          append_balance (call->text, condition, balance);
          heading = "";
        }
    }
}

static void
print_proposals (RwCall *call, const RwReview *review)
{
  JsonArray *entries = rw_json_array (call->json, "proposals");
  for (guint i = 0; review != NULL && i < review->proposals->len; i++)
    {
      const RwProposal *proposal = &g_array_index (review->proposals, RwProposal, i);
      JsonObject *entry = rw_json_add_object (entries);
      json_object_set_int_member (entry, "id", proposal->id);
      rw_json_set_text (entry, "text", proposal->text);
      json_object_set_boolean_member (entry, "accepted", proposal->accepted);
      g_string_append_printf (call->text, "%s  %d [%c] %s\n",
                              i == 0 ? "Proposals (--propagate accepts them):\n" : "", proposal->id,
                              proposal->accepted ? 'x' : ' ', proposal->text);
    }
}

static void
print_tallies (RwCall *call, const GArray *tallies)
{
  for (guint i = 0; tallies != NULL && i < tallies->len; i++)
    {
      const RwTally *tally = &g_array_index (tallies, RwTally, i);
      if (tally->is_count)
        json_object_set_int_member (call->json, tally->name, (gint64) tally->value);
      else
        rw_json_set_number (call->json, tally->name, tally->value);
      g_string_append_printf (call->text, "%s: %.*g\n", tally->title, tally->is_count ? 15 : 6,
                              tally->value);
    }
}

void
rw_print_report (RwCall *call, const RwReport *report)
{
  json_object_set_int_member (call->json, "removed", report->removed);
  json_object_set_int_member (call->json, "added", report->added);
  g_string_append_printf (call->text,
                          "Elements: %" G_GINT64_FORMAT " removed, %" G_GINT64_FORMAT " added\n",
                          report->removed, report->added);
  rw_print_quality (call, report->quality);
  print_tallies (call, rw_edit_tallies (report->edit));
  rw_print_details (call, report->edit);
  print_groups (call, report->groups);
  print_conditions (call, report->edit);
  print_proposals (call, report->edit->review);
  for (guint i = 0; i < report->edit->warnings->len; i++)
    rw_call_warn (call, g_ptr_array_index (report->edit->warnings, i));
}
