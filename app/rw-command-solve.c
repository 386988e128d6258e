#include "app/rw-commands.h"
#include "core/carry/rw-describe.h"
#include "core/solve/rw-frd.h"

static const RwParam params[] = {
  { .name = "output", .help = "A .vtu file for the mesh with its results", .type = RW_PARAM_FILE },
  { .name = "step",
    .help = "The step to solve (default: the last of statics or conduction)",
    .type = RW_PARAM_COUNT,
    .least = 1,
    .most = 1000000 },
  { .name = "frd",
    .help = "Take the results from this file of CalculiX, and do not solve",
    .type = RW_PARAM_FILE },
  { 0 },
};

const RwOperator rw_solve_flags = { .name = "solve", .params = params };

static void
print_peak (RwCall *call, const RwResults *results, RwResultKind kind)
{
  const RwPeak *peak = &results->peaks[kind];
  if (peak->node == RW_NONE)
    return;
  g_autofree char *place = rw_vector_describe (peak->at),
                  *name = g_strconcat ("max_", rw_result_name (kind), NULL),
                  *name_at = g_strconcat (name, "_at", NULL);
  g_string_append_printf (call->text, "%s: up to %.6g, at %s\n", rw_result_title (kind),
                          peak->value, place);
  rw_json_set_number (call->json, name, peak->value);
  rw_json_set_vector (call->json, name_at, peak->at);
  if (kind == RW_RESULT_TEMPERATURE)
    {
      g_string_append_printf (call->text, "Lowest temperature: %.6g\n", peak->least);
      rw_json_set_number (call->json, "min_temperature", peak->least);
    }
}

static void
print_totals (RwCall *call, const RwResults *results)
{
  RwVec3 reaction = rw_results_total_reaction (results);
  json_object_set_int_member (call->json, "unknowns", results->solution->n_unknowns);
  rw_json_set_number (call->json, "energy", results->solution->energy);
  g_string_append_printf (call->text, "Unknowns: %d\n", results->solution->n_unknowns);
  if (results->problem->physics == RW_PHYSICS_HEAT)
    {
      g_string_append_printf (call->text, "Heat in through held temperatures: %.6g\n", reaction.x);
      rw_json_set_number (call->json, "heat", reaction.x);
      return;
    }
  g_autofree char *force = rw_vector_describe (reaction);
  g_string_append_printf (call->text, "Strain energy: %.6g\nReaction: %s\n",
                          results->solution->energy, force);
  rw_json_set_vector (call->json, "reaction", reaction);
}

static void
print_crack (RwCall *call, const RwResults *results, const RwModel *model)
{
  for (guint i = 0; i < results->crack->len; i++)
    {
      const RwFrontPoint *point = &g_array_index (results->crack, RwFrontPoint, i);
      const char *group = rw_groups_get (model->groups, point->group)->name;
      if (i == 0 || point[-1].front != point->front)
        g_string_append_printf (call->text, "\n%s\n%12s%12s%12s%12s  at\n", group, "along", "K1",
                                "K2", "K3");
      g_autofree char *place = rw_vector_describe (point->at);
      g_string_append_printf (call->text, "%12.5g%12.5g%12.5g%12.5g  %s\n", point->along,
                              point->k[0], point->k[1], point->k[2], place);
      JsonObject *entry = rw_json_add_object (rw_json_array (call->json, "crack"));
      rw_json_set_text (entry, "group", group);
      json_object_set_int_member (entry, "front", point->front + 1);
      rw_json_set_number (entry, "along", point->along);
      rw_json_set_vector (entry, "at", point->at);
      rw_json_set_number (entry, "k1", point->k[0]);
      rw_json_set_number (entry, "k2", point->k[1]);
      rw_json_set_number (entry, "k3", point->k[2]);
    }
}

static void
print_results (RwCall *call, const RwResults *results, const RwModel *model)
{
  for (guint i = 0; i < results->warnings->len; i++)
    rw_call_warn (call, results->warnings->pdata[i]);
  g_string_append_printf (call->text, "%s\n", results->title);
  if (results->step != RW_NONE)
    json_object_set_int_member (call->json, "step", results->step + 1);
  if (results->solution != NULL)
    print_totals (call, results);
  print_peak (call, results, RW_RESULT_DISPLACEMENT);
  print_peak (call, results, RW_RESULT_VON_MISES);
  print_peak (call, results, RW_RESULT_TEMPERATURE);
  print_peak (call, results, RW_RESULT_HEAT_FLUX);
  print_crack (call, results, model);
}

gboolean
rw_command_solve (RwCall *call, GError **error)
{
  const char *path = rw_args_text (call->args, "output"), *frd = rw_args_text (call->args, "frd");
  if (path != NULL && !rw_results_check_path (path, error))
    return FALSE;
  g_autoptr (RwModel) model = rw_call_open (call, error);
  if (model == NULL)
    return FALSE;

  gint64 start = g_get_monotonic_time ();
  int step = (int) rw_args_number (call->args, "step") - 1;
  g_autoptr (RwResults) results = frd != NULL ? rw_results_read_frd (model, frd, step, NULL, error)
                                              : rw_model_solve (model, step, NULL, error);
  if (results == NULL)
    return FALSE;
  rw_call_note_seconds (call, "solve", start);
  start = g_get_monotonic_time ();
  if (path != NULL && !rw_results_save (results, model, path, NULL, error))
    return FALSE;
  print_results (call, results, model);
  if (path != NULL)
    {
      rw_call_note_seconds (call, "write", start);
      g_string_append_printf (call->text, "Wrote %s\n", path);
    }
  return TRUE;
}
