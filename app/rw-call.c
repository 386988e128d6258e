#include "app/rw-call.h"

#include "core/io/rw-format.h"
#include "core/model/rw-model-copy.h"

#include <stdio.h>

RwCall *
rw_call_new (void)
{
  RwCall *call = g_new0 (RwCall, 1);
  call->repeats = g_ptr_array_new_with_free_func (g_free);
  call->text = g_string_new (NULL);
  call->json = json_object_new ();
  call->said = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  return call;
}

void
rw_call_free (RwCall *call)
{
  g_free (call->input);
  g_free (call->output);
  g_free (call->mesh_name);
  g_free (call->report);
  g_clear_pointer (&call->page, rw_output_free);
  rw_args_free (call->args);
  rw_project_free (call->project);
  g_ptr_array_unref (call->repeats);
  g_string_free (call->text, TRUE);
  json_object_unref (call->json);
  g_hash_table_unref (call->said);
  g_free (call);
}

void
rw_call_note_seconds (RwCall *call, const char *stage, gint64 start)
{
  if (!json_object_has_member (call->json, "seconds"))
    json_object_set_object_member (call->json, "seconds", json_object_new ());
  rw_json_set_number (json_object_get_object_member (call->json, "seconds"), stage,
                      (double) (g_get_monotonic_time () - start) / G_USEC_PER_SEC);
}

/* What a reader leaves out is both a warning and a loss. */
static void
say_once (RwCall *call, const char *heading, const char *sentence)
{
  if (g_hash_table_add (call->said, g_strdup (sentence)))
    fprintf (stderr, "rework: %s: %s\n", heading, sentence);
}

void
rw_call_warn (RwCall *call, const char *warning)
{
  say_once (call, "warning", warning);
  rw_json_add_text (rw_json_array (call->json, "warnings"), warning);
}

GStrv
rw_call_dup_list (const RwCall *call, const char *flag)
{
  g_autoptr (GStrvBuilder) values = g_strv_builder_new ();
  for (guint i = 0; i < call->repeats->len; i += 2)
    if (g_str_equal (call->repeats->pdata[i], flag))
      g_strv_builder_add (values, call->repeats->pdata[i + 1]);
  return g_strv_builder_end (values);
}

void
rw_call_note_opened (RwCall *call, const RwModel *model, gint64 start)
{
  rw_call_note_seconds (call, "read", start);
  rw_json_array (call->json, "warnings");
  for (guint i = 0; i < model->warnings->len; i++)
    rw_call_warn (call, g_ptr_array_index (model->warnings, i));
}

/* A project keeps a copy of its source's files, which other calls are spared. */
RwModel *
rw_call_open (RwCall *call, GError **error)
{
  gint64 start = g_get_monotonic_time ();
  RwModel *model = NULL;
  if (rw_project_is_file (call->input)
      || (call->output != NULL && rw_project_is_path (call->output)))
    {
      call->project = rw_project_open (call->input, call->mesh_name, NULL, error);
      model = call->project != NULL ? rw_project_release_model (call->project) : NULL;
    }
  else
    model =
        rw_model_open (call->input, &(RwReadOptions){ .mesh_name = call->mesh_name }, NULL, error);
  if (model != NULL)
    rw_call_note_opened (call, model, start);
  return model;
}

RwEdit *
rw_call_plan (RwCall *call, const RwModel *model, RwReport **report, GError **error)
{
  if (call->project == NULL)
    return rw_operator_run (model, call->args, NULL, report, error);
  g_autoptr (RwInstruction) instruction = rw_instruction_from_args (call->args);
  return rw_instruction_run (instruction, model, NULL, report, error);
}

void
rw_call_apply (RwCall *call, RwModel *model, RwEdit **edit)
{
  g_autofree char *title = rw_args_describe (call->args);
  if (call->project != NULL)
    rw_history_apply (call->project->history, g_steal_pointer (edit), title);
  else
    rw_model_apply (model, *edit);
}

gboolean
rw_call_check_output (const RwCall *call, GError **error)
{
  return rw_project_is_path (call->output) || rw_format_for_output (call->output, error) != NULL;
}

static gboolean
save_project (RwCall *call, const RwModel *model, GError **error)
{
  if (call->project != NULL && call->project->model == model)
    return rw_project_save (call->project, call->output, NULL, error);
  /* A model that the command made anew starts a history of its own. */
  g_autoptr (RwProject) project = rw_project_new (rw_model_copy (model));
  g_free (project->model->source.path);
  project->model->source.path = g_strdup (call->input);
  return rw_project_save (project, call->output, NULL, error);
}

gboolean
rw_call_save (RwCall *call, const RwModel *model, GError **error)
{
  gint64 start = g_get_monotonic_time ();
  g_autoptr (GPtrArray) lost = g_ptr_array_new_with_free_func (g_free);
  if (!(rw_project_is_path (call->output)
            ? save_project (call, model, error)
            : rw_model_save (model, call->output, &(RwWriteOptions){ .binary = call->binary }, lost,
                             NULL, error)))
    return FALSE;
  rw_call_note_seconds (call, "write", start);

  JsonArray *sentences = rw_json_array (call->json, "lost");
  for (guint i = 0; i < lost->len; i++)
    {
      say_once (call, "lost", g_ptr_array_index (lost, i));
      rw_json_add_text (sentences, g_ptr_array_index (lost, i));
    }
  g_string_append_printf (call->text, "Wrote %s\n", call->output);
  return TRUE;
}
