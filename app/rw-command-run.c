/* The commands that write and replay recipes. */

#include "app/rw-command-run.h"
#include "app/rw-print-report.h"
#include "core/io/rw-format.h"

static const RwParam recipe_params[] = {
  { .name = "output", .help = "The recipe to write (default: print it)", .type = RW_PARAM_FILE },
  { 0 },
};

static const RwParam run_params[] = {
  RW_RECIPE_PARAMS,
  { .name = "output",
    .help = "The model or project to write; its extension picks the format",
    .type = RW_PARAM_FILE },
  { .name = "binary",
    .help = "Write the format's binary form, also from a text input",
    .type = RW_PARAM_FLAG },
  { 0 },
};

const RwOperator rw_recipe_flags = { .name = "recipe", .params = recipe_params };
const RwOperator rw_run_flags = { .name = "run", .params = run_params };

static void
print_steps (RwCall *call, const RwHistory *history)
{
  JsonArray *steps = rw_json_array (call->json, "steps");
  for (int i = 0; i < rw_history_count (history); i++)
    {
      JsonObject *entry = rw_json_add_object (steps);
      rw_json_set_text (entry, "title", rw_history_title (history, i));
      json_object_set_boolean_member (entry, "undone", i >= rw_history_position (history));
    }
}

gboolean
rw_command_recipe (RwCall *call, GError **error)
{
  const char *path = rw_args_text (call->args, "output");
  if (path != NULL && (rw_project_is_path (path) || rw_format_for_path (path) != NULL))
    return rw_fail (error, RW_ERROR_USAGE, "%s is a model's name; end a recipe's in .recipe", path);
  if (!rw_project_is_file (call->input))
    return rw_fail (error, RW_ERROR_BAD_FILE, "%s is no project (.rework), so it has no history",
                    call->input);
  g_autoptr (RwProject) project = rw_project_open (call->input, NULL, NULL, error);
  g_autofree char *text = project != NULL ? rw_project_dup_recipe (project, error) : NULL,
                  *copies = NULL;
  if (text == NULL || (path != NULL && !rw_project_export_recipe (project, path, &copies, error)))
    return FALSE;
  print_steps (call, project->history);
  rw_json_set_text (call->json, "recipe", text);
  if (path == NULL)
    g_string_append (call->text, text);
  else
    g_string_append_printf (call->text, "Wrote %s\n", path);
  if (copies != NULL)
    g_string_append_printf (call->text, "Copied the files that have changed or gone to %s\n",
                            copies);
  return TRUE;
}

RwRecipe *
rw_call_open_recipe (RwCall *call, GError **error)
{
  g_autoptr (RwRecipe) recipe = rw_recipe_open (call->input, error);
  g_auto (GStrv) settings = rw_call_dup_list (call, "set");
  for (char **setting = settings; recipe != NULL && *setting != NULL; setting++)
    {
      g_auto (GStrv) sides = g_strsplit (*setting, "=", 2);
      if (g_strv_length (sides) != 2)
        {
          rw_fail (error, RW_ERROR_USAGE, "--set must be NAME=VALUE, not \"%s\"", *setting);
          return NULL;
        }
      if (!rw_recipe_set (recipe, sides[0], sides[1], error))
        return NULL;
    }
  return g_steal_pointer (&recipe);
}

/* Each step's report goes into an object of its own. */
static gboolean
run_step (RwCall *call, const RwInstruction *step, int number, gboolean is_altered, GError **error)
{
  gint64 start = g_get_monotonic_time ();
  g_autoptr (RwReport) report = NULL;
  if (!rw_project_perform (call->project, step, NULL, &report, error))
    return FALSE;
  const RwHistory *history = call->project->history;
  JsonObject *whole = call->json;
  call->json = rw_json_add_object (rw_json_array (whole, "steps"));
  rw_json_set_text (call->json, "command", step->op);
  rw_json_array (call->json, "warnings");
  rw_call_note_seconds (call, "edit", start);
  g_string_append_printf (call->text, "Step %d: %s\n", number,
                          rw_history_title (history, rw_history_position (history) - 1));
  rw_print_report (call, report);
  g_string_append_c (call->text, '\n');
  if (is_altered && rw_instruction_get_caveat (step) != NULL)
    {
      g_autofree char *warning =
          g_strdup_printf ("Step %d: %s", number, rw_instruction_get_caveat (step));
      rw_call_warn (call, warning);
    }
  call->json = whole;
  return TRUE;
}

gboolean
rw_command_run (RwCall *call, GError **error)
{
  call->output = g_strdup (rw_args_text (call->args, "output"));
  call->binary = rw_args_flag (call->args, "binary");
  if (call->output != NULL && !rw_call_check_output (call, error))
    return FALSE;
  gint64 start = g_get_monotonic_time ();
  const char *other = rw_args_text (call->args, "with");
  g_autoptr (RwRecipe) recipe = rw_call_open_recipe (call, error);
  call->project = recipe != NULL ? rw_recipe_start (recipe, other, call->mesh_name, error) : NULL;
  if (call->project == NULL)
    return FALSE;
  rw_call_note_opened (call, call->project->model, start);

  rw_json_array (call->json, "steps");
  for (guint i = 0; i < recipe->steps->len; i++)
    {
      gboolean is_altered = other != NULL || (i > 0 && rw_args_has (call->args, "set"));
      g_autoptr (RwInstruction) step = rw_recipe_dup_step (recipe, i, error);
      g_autoptr (GError) failure = NULL;
      if (step == NULL)
        return FALSE;
      /* The call was right, whatever is wrong with the step. */
      if (!run_step (call, step, (int) i + 1, is_altered, &failure))
        return rw_fail (error, RW_ERROR_FAILED, "Step %u (%s): %s", i + 1, step->op,
                        failure->message);
    }
  if (call->output != NULL)
    return rw_call_save (call, call->project->model, error);
  g_string_append (call->text, "Nothing is written without -o OUTPUT\n");
  return TRUE;
}
