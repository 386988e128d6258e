/* The commands that list, remove and restore details. */

#include "app/rw-commands.h"
#include "app/rw-print-details.h"
#include "core/details/rw-removal.h"
#include "core/details/rw-store.h"
#include "core/details/rw-subdomain.h"

static JsonObject *
print_detail (RwCall *call, RwDetailKind kind, double size, RwVec3 at)
{
  JsonObject *entry = rw_json_add_object (rw_json_array (call->json, "details"));
  rw_json_set_text (entry, "kind", rw_detail_kind_name (kind));
  rw_json_set_vector (entry, "at", at);
  rw_json_set_number (entry, "size", size);
  g_autofree char *name = rw_detail_describe (kind, size, at);
  g_string_append_printf (call->text, "  %s", name);
  return entry;
}

static void
print_reason (RwCall *call, JsonObject *entry, const char *reason)
{
  if (reason != NULL)
    {
      rw_json_set_text (entry, "reason", reason);
      g_string_append_printf (call->text, ": stays. %s", reason);
    }
  else
    json_object_set_null_member (entry, "reason");
}

static void
print_removal (RwCall *call, const RwEdit *edit, const RwRemoval *removal)
{
  rw_json_array (call->json, "details");
  rw_json_set_number (call->json, "influence", removal->influence);
  g_string_append_printf (call->text, "Details: %d of %u removed", removal->n_removed,
                          removal->fates->len);
  if (!isnan (removal->influence))
    g_string_append_printf (call->text, ", influence %.2f%%", 100 * removal->influence);
  g_string_append_c (call->text, '\n');
  for (guint i = 0; i < removal->fates->len; i++)
    {
      const RwFate *fate = &g_array_index (removal->fates, RwFate, i);
      const RwSubdomain *own =
          fate->removed && !fate->is_held ? edit->subdomains->pdata[fate->subdomain] : NULL;
      JsonObject *entry = print_detail (call, fate->kind, fate->size, fate->at);
      json_object_set_boolean_member (entry, "removed", fate->removed);
      rw_json_set_number (entry, "volume", own != NULL ? own->volume : NAN);
      rw_json_set_number (entry, "influence", fate->influence);
      if (!isnan (fate->influence))
        g_string_append_printf (call->text, ", influence %.2f%%", 100 * fate->influence);
      if (fate->removed)
        g_string_append (call->text, fate->is_held ? ": removed with what holds it" : ": removed");
      print_reason (call, entry, fate->reason);
      g_string_append_c (call->text, '\n');
    }
}

void
rw_print_details (RwCall *call, const RwEdit *edit)
{
  if (rw_edit_removal (edit) != NULL)
    print_removal (call, edit, rw_edit_removal (edit));
  for (guint i = 0, n = 0;
       i < edit->before.subdomains->len && edit->subdomains->len < edit->before.subdomains->len;
       i++)
    {
      const RwSubdomain *own = edit->before.subdomains->pdata[i];
      gboolean removed = g_ptr_array_find (edit->subdomains, own, NULL);
      g_string_append (call->text, n++ == 0 ? "Details:\n" : "");
      json_object_set_boolean_member (print_detail (call, own->kind, own->size, own->at), "removed",
                                      removed);
      g_string_append (call->text, removed ? ": still removed\n" : ": put back\n");
    }
}

gboolean
rw_command_details (RwCall *call, GError **error)
{
  g_autoptr (RwModel) model = rw_call_open (call, error);
  gint64 start = g_get_monotonic_time ();
  g_autoptr (RwDetails) details = model != NULL ? rw_details_find (model, NULL, error) : NULL;
  if (details == NULL)
    return FALSE;
  rw_call_note_seconds (call, "find", start);
  rw_json_array (call->json, "details");
  g_string_append_printf (call->text, "Details: %d\n", rw_details_count (details));
  for (int i = 0; i < rw_details_count (details); i++)
    {
      const RwDetail *detail = rw_details_get (details, i);
      JsonObject *entry = print_detail (call, detail->kind, detail->size, detail->at);
      rw_json_set_vector (entry, "on", detail->on);
      print_reason (call, entry, detail->duty);
      g_string_append_c (call->text, '\n');
    }
  return TRUE;
}

/* The store takes its place only once the model has. */
gboolean
rw_command_defeature (RwCall *call, GError **error)
{
  const char *path = rw_args_text (call->args, "store");
  g_autoptr (RwOutput) store = path != NULL ? rw_output_open (path, NULL, error) : NULL;
  g_autoptr (RwModel) model = path == NULL || store != NULL ? rw_call_open (call, error) : NULL;
  if (model == NULL || !rw_call_edit (call, model, error))
    return FALSE;
  if (store == NULL)
    return TRUE;
  g_autoptr (JsonObject) content = rw_store_describe (model);
  g_autofree char *text = rw_json_dup_text (content);
  rw_output_text (store, text);
  rw_output_char (store, '\n');
  return rw_output_commit (store, error);
}

gboolean
rw_command_restore (RwCall *call, GError **error)
{
  const char *path = rw_args_text (call->args, "store");
  if (path == NULL && !rw_project_is_file (call->input))
    return rw_fail (error, RW_ERROR_USAGE, "restore needs --store, or a project");
  if (path != NULL && rw_project_is_path (call->output))
    return rw_fail (error, RW_ERROR_USAGE,
                    "A project keeps its own removed details, and cannot take those of --store");
  g_autoptr (RwModel) model = rw_call_open (call, error);
  return model != NULL && (path == NULL || rw_store_load (model, path, error))
         && rw_call_edit (call, model, error);
}
