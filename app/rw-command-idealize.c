#include "app/rw-commands.h"
#include "app/rw-print-report.h"
#include "core/cad/rw-cad-open.h"
#include "core/mesher/rw-mesher.h"
#include "core/ops/rw-op-idealize.h"
#include "core/ops/rw-operators.h"

static void
set_numbers (JsonObject *object, const char *name, const double *numbers, int count)
{
  JsonArray *array = rw_json_array (object, name);
  for (int i = 0; i < count; i++)
    json_array_add_double_element (array, numbers[i]);
}

static void
print_part (RwCall *call, int index, const RwIdealPart *part)
{
  JsonObject *entry = rw_json_add_object (rw_json_array (call->json, "parts"));
  rw_json_set_text (entry, "kind", rw_domain_kind_name (part->kind));
  rw_json_set_number (entry, "thickness", part->kind == RW_DOMAIN_SHELL ? part->thickness : NAN);
  rw_json_set_number (entry, "area", part->kind != RW_DOMAIN_SOLID ? part->area : NAN);
  rw_json_set_number (entry, "volume", part->volume);
  rw_json_set_number (entry, "ratio", part->ratio);
  rw_json_set_vector (entry, "at", part->at);
  rw_json_set_text (entry, "reason", part->reason);
  g_autofree char *text = rw_ideal_part_describe (part);
  g_string_append_printf (call->text, "  %2d  %s, at %g,%g,%g. %s\n", index + 1, text, part->at.x,
                          part->at.y, part->at.z, part->reason);
  if (part->kind == RW_DOMAIN_SHELL)
    {
      rw_json_set_number (entry, "width", part->width);
      rw_json_set_number (entry, "offset", part->offset);
    }
  if (part->kind == RW_DOMAIN_BEAM)
    {
      rw_json_set_number (entry, "length", part->length);
      set_numbers (entry, "inertias", part->inertias, 2);
      rw_json_set_number (entry, "torsion", part->torsion);
    }
}

static void
print_graphs (RwCall *call, const RwIdealization *account)
{
  JsonArray *interfaces = rw_json_array (call->json, "interfaces");
  for (guint i = 0; i < account->interfaces->len; i++)
    {
      const RwInterface *interface = &g_array_index (account->interfaces, RwInterface, i);
      JsonObject *entry = rw_json_add_object (interfaces);
      rw_json_set_text (entry, "kind", rw_contact_kind_name (interface->kind));
      for (int side = 0; side < 2; side++)
        json_array_add_int_element (rw_json_array (entry, "parts"), interface->parts[side]);
      rw_json_set_number (entry, "length", interface->length);
    }
  for (guint i = 0; i < account->constructions->len; i++)
    {
      JsonArray *steps = json_array_new ();
      RW_FOREACH_INDEX ((const GArray *) account->constructions->pdata[i], step)
        json_array_add_int_element (steps, step);
      json_array_add_array_element (rw_json_array (call->json, "constructions"), steps);
    }
}

static JsonObject *
describe_mass (const RwMass *mass)
{
  JsonObject *entry = json_object_new ();
  const RwVec3 *rows = mass->inertia.rows;
  rw_json_set_number (entry, "mass", mass->mass);
  rw_json_set_vector (entry, "centroid", mass->centroid);
  set_numbers (entry, "inertia",
               (double[]){ rows[0].x, rows[1].y, rows[2].z, rows[0].y, rows[0].z, rows[1].z }, 6);
  return entry;
}

static void
print_account (RwCall *call, const RwIdealization *account)
{
  g_string_append (call->text, "Parts:\n");
  for (int i = 0; i < (int) account->parts->len; i++)
    print_part (call, i, rw_ideal_part (account, i));
  print_graphs (call, account);
  json_object_set_int_member (call->json, "faces", account->n_faces);
  json_object_set_object_member (call->json, "before", describe_mass (&account->before));
  json_object_set_object_member (call->json, "after", describe_mass (&account->after));
  g_auto (GStrv) lines = rw_idealization_compare (account);
  for (char **line = lines; *line != NULL; line += 2)
    g_string_append_printf (call->text, "%s: %s\n", line[0], line[1]);
}

/* The result counts, and not the solid that was only a step towards it. */
static void
print_result (RwCall *call, const RwModel *model, RwReport *report)
{
  report->quality = rw_mesh_quality (model->mesh, rw_model_dimension (model));
  report->added = 0;
  RW_FOREACH_CELL (report->edit->added, cell)
    report->added += !rw_mesh_is_mark (report->edit->added, cell);
  print_account (call, rw_edit_idealization (report->edit));
  rw_print_report (call, report);
}

static RwModel *
fill_cad (RwCall *call, RwCad **cad, GError **error)
{
  gint64 start = g_get_monotonic_time ();
  *cad = rw_cad_open (call->input, (RwCadTolerance){ 0 }, NULL, error);
  if (*cad == NULL)
    return NULL;
  for (guint i = 0; i < (*cad)->warnings->len; i++)
    rw_call_warn (call, g_ptr_array_index ((*cad)->warnings, i));
  RwModel *model = rw_idealize_fill_cad (*cad, rw_args_number (call->args, "size"), NULL, error);
  rw_call_note_seconds (call, "read", start);
  if (!rw_args_has (call->args, "order"))
    rw_args_set (call->args, "order", "1", NULL);
  return model;
}

/* A CAD part with nothing thin is meshed as it was asked for. */
static gboolean
save_solid (RwCall *call, RwCad *cad, GError **error)
{
  g_autoptr (RwMeshSettings) settings = rw_mesh_settings_new (rw_args_number (call->args, "size"));
  settings->order = rw_args_text (call->args, "order")[0] - '0';
  g_autoptr (RwModel) model = rw_mesh_cad (cad, settings, NULL, NULL, error);
  return model != NULL && rw_call_save (call, model, error);
}

gboolean
rw_command_idealize (RwCall *call, GError **error)
{
  if (!rw_args_check (call->args, error))
    return FALSE;
  g_autoptr (RwCad) cad = NULL;
  g_autoptr (RwModel) model =
      rw_cad_is_path (call->input) ? fill_cad (call, &cad, error) : rw_call_open (call, error);
  gint64 start = g_get_monotonic_time ();
  g_autoptr (RwReport) report = NULL;
  g_autoptr (RwEdit) edit = model != NULL ? rw_call_plan (call, model, &report, error) : NULL;
  if (edit == NULL)
    return FALSE;
  rw_call_apply (call, model, &edit);
  rw_call_note_seconds (call, "edit", start);
  print_result (call, model, report);
  return cad != NULL && report->edit->removed_cells->len == 0 ? save_solid (call, cad, error)
                                                              : rw_call_save (call, model, error);
}
