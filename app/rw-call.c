#include "app/rw-call.h"

#include "core/io/rw-io.h"

#include <stdio.h>

RwCall *
rw_call_new (void)
{
  RwCall *call = g_new0 (RwCall, 1);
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

RwModel *
rw_call_open (RwCall *call, GError **error)
{
  gint64 start = g_get_monotonic_time ();
  RwModel *model =
      rw_model_open (call->input, &(RwReadOptions){ .mesh_name = call->mesh_name }, NULL, error);
  if (model == NULL)
    return NULL;
  rw_call_note_seconds (call, "read", start);

  rw_json_array (call->json, "warnings");
  for (guint i = 0; i < model->warnings->len; i++)
    rw_call_warn (call, g_ptr_array_index (model->warnings, i));
  return model;
}

gboolean
rw_call_save (RwCall *call, const RwModel *model, GError **error)
{
  gint64 start = g_get_monotonic_time ();
  g_autoptr (GPtrArray) lost = g_ptr_array_new_with_free_func (g_free);
  if (!rw_model_save (model, call->output, &(RwWriteOptions){ .binary = call->binary }, lost, NULL,
                      error))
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
