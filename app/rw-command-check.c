#include "app/rw-commands.h"
#include "core/mesh/rw-validate.h"

static void
print_fault (RwCall *call, JsonObject *entry, const RwFault *fault)
{
  g_autofree char *sentence = rw_fault_describe (fault);
  g_string_append_printf (call->text, "%s\n", sentence);
  rw_json_set_text (entry, "kind", rw_fault_kind_name (fault->kind));
  json_object_set_int_member (entry, "count", fault->count);
  for (int i = 0; i < MIN (fault->count, RW_MAX_FAULT_NUMBERS); i++)
    json_array_add_int_element (rw_json_array (entry, "numbers"), fault->numbers[i]);
  rw_json_set_text (entry, "text", sentence);
}

gboolean
rw_command_check (RwCall *call, GError **error)
{
  g_autoptr (RwModel) model = rw_call_open (call, error);
  if (model == NULL)
    return FALSE;

  g_autoptr (GArray) faults = rw_mesh_find_faults (model->mesh);
  JsonArray *entries = rw_json_array (call->json, "faults");
  for (guint i = 0; i < faults->len; i++)
    print_fault (call, rw_json_add_object (entries), &g_array_index (faults, RwFault, i));
  if (faults->len > 0)
    return rw_fail (error, RW_ERROR_INVALID_MESH, "%s: the mesh is invalid", call->input);
  g_string_append_printf (call->text, "%s: no faults\n", call->input);
  return TRUE;
}
