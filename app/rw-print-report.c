#include "app/rw-print-report.h"

#include "core/carry/rw-carry.h"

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

/* Components that are only the rounding of a sum would hide the others. */
static void
append_force (GString *text, RwVec3 force)
{
  for (int axis = 0; axis < 3; axis++)
    {
      double component = rw_component (force, axis);
      g_string_append_printf (text, "%s%g", axis > 0 ? "," : "",
                              fabs (component) > 1e-9 * rw_length (force) ? component : 0);
    }
}

static void
append_balance (GString *text, const char *name, const RwBalance *balance)
{
  static const char *const measures[] = { "nodes", "length", "area", "volume" };
  const RwResultant *before = &balance->before, *after = &balance->after;
  g_string_append_printf (text, "  %-24s %s %g -> %g", name,
                          measures[MAX (before->dimension, after->dimension)], before->measure,
                          after->measure);
  if (rw_length (before->force) > 0 || rw_length (after->force) > 0)
    {
      append_force (g_string_append (text, ", force "), before->force);
      append_force (g_string_append (text, " -> "), after->force);
    }
  if (before->heat != 0 || after->heat != 0)
    g_string_append_printf (text, ", heat %g -> %g", before->heat, after->heat);
  g_string_append_c (text, '\n');
}

static void
print_conditions (RwCall *call, const RwEdit *edit)
{
  JsonArray *entries = rw_json_array (call->json, "conditions");
  const char *heading = "Conditions:\n";
  for (guint i = 0; edit->review != NULL && i < edit->review->balances->len; i++)
    {
      const RwBalance *balance = &g_array_index (edit->review->balances, RwBalance, i);
      const char *name =
          g_array_index (edit->analysis->conditions, RwCondition, balance->condition).name;
      JsonObject *entry = rw_json_add_object (entries);
      rw_json_set_text (entry, "name", name);
      set_balance (entry, balance);
      if (balance->touched)
        {
          append_balance (g_string_append (call->text, heading), name, balance);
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

void
rw_print_report (RwCall *call, const RwReport *report)
{
  json_object_set_int_member (call->json, "removed", report->removed);
  json_object_set_int_member (call->json, "added", report->added);
  g_string_append_printf (call->text,
                          "Elements: %" G_GINT64_FORMAT " removed, %" G_GINT64_FORMAT " added\n",
                          report->removed, report->added);
  rw_print_quality (call, report->quality);
  print_groups (call, report->groups);
  print_conditions (call, report->edit);
  print_proposals (call, report->edit->review);
  for (guint i = 0; i < report->edit->warnings->len; i++)
    rw_call_warn (call, g_ptr_array_index (report->edit->warnings, i));
}
