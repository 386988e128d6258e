#include "app/rw-commands.h"
#include "app/rw-print-report.h"
#include "core/cad/rw-cad-open.h"
#include "core/ops/rw-op-mesh.h"
#include "core/ops/rw-operators.h"

static void
set_count (JsonObject *topology, const char *name, RwTopologyCount count)
{
  JsonObject *entry = json_object_new ();
  json_object_set_int_member (entry, "faces", count.faces);
  json_object_set_int_member (entry, "edges", count.edges);
  json_object_set_int_member (entry, "vertices", count.vertices);
  json_object_set_object_member (topology, name, entry);
}

static void
print_adaptation (RwCall *call, const RwAdaptation *adaptation)
{
  RwTopologyCount before = adaptation->before, after = adaptation->after;
  JsonObject *topology = json_object_new ();
  set_count (topology, "before", before);
  set_count (topology, "after", after);
  json_object_set_int_member (topology, "collapses", adaptation->n_collapses);
  json_object_set_int_member (topology, "pinches", adaptation->n_pinches);
  json_object_set_int_member (topology, "filled_holes", adaptation->n_filled_holes);
  rw_json_set_number (topology, "filled_volume", adaptation->filled_volume);
  json_object_set_object_member (call->json, "topology", topology);
  g_string_append_printf (call->text, "Faces %d -> %d, edges %d -> %d, vertices %d -> %d\n",
                          before.faces, after.faces, before.edges, after.edges, before.vertices,
                          after.vertices);
  if (adaptation->mesh_volume > 0)
    {
      JsonObject *volume = json_object_new ();
      rw_json_set_number (volume, "part", adaptation->part_volume);
      rw_json_set_number (volume, "mesh", adaptation->mesh_volume);
      json_object_set_object_member (call->json, "volume", volume);
      g_string_append_printf (call->text, "Volume %g -> %g\n", adaptation->part_volume,
                              adaptation->mesh_volume);
    }
  if (adaptation->n_filled_holes > 0)
    g_string_append_printf (call->text, "Filled holes: %d, of volume %g\n",
                            adaptation->n_filled_holes, adaptation->filled_volume);
}

static RwModel *
mesh_model (RwCall *call, GError **error)
{
  g_autoptr (RwModel) model = rw_call_open (call, error);
  gint64 start = g_get_monotonic_time ();
  g_autoptr (RwReport) report = NULL;
  g_autoptr (RwEdit) edit = model != NULL ? rw_call_plan (call, model, &report, error) : NULL;
  if (edit == NULL)
    return NULL;
  const RwAdaptation *adaptation = rw_edit_adaptation (edit);
  rw_call_apply (call, model, &edit);
  rw_call_note_seconds (call, "edit", start);
  print_adaptation (call, adaptation);
  /* The new elements may be of another dimension than the old. */
  report->quality = rw_mesh_quality (model->mesh, rw_model_dimension (model));
  report->added = report->quality.count;
  rw_print_report (call, report);
  return g_steal_pointer (&model);
}

static RwModel *
mesh_cad (RwCall *call, const RwMeshSettings *settings, GError **error)
{
  gint64 start = g_get_monotonic_time ();
  RwCadTolerance tolerance = rw_mesh_tolerance (settings);
  if (rw_args_has (call->args, "distance"))
    tolerance.distance = rw_args_number (call->args, "distance");
  g_autoptr (RwCad) cad = rw_cad_open (call->input, tolerance, NULL, error);
  if (cad == NULL)
    return NULL;
  rw_call_note_seconds (call, "read", start);
  rw_json_array (call->json, "warnings");
  for (guint i = 0; i < cad->warnings->len; i++)
    rw_call_warn (call, g_ptr_array_index (cad->warnings, i));

  start = g_get_monotonic_time ();
  g_autoptr (RwAdaptation) adaptation = NULL;
  RwModel *model = rw_mesh_cad (cad, settings, &adaptation, NULL, error);
  if (model == NULL)
    return NULL;
  rw_call_note_seconds (call, "edit", start);
  print_adaptation (call, adaptation);
  RwQuality quality = rw_mesh_quality (model->mesh, rw_model_dimension (model));
  json_object_set_int_member (call->json, "added", quality.count);
  g_string_append_printf (call->text, "Elements: %" G_GINT64_FORMAT "\n", quality.count);
  rw_print_quality (call, quality);
  for (guint i = 0; i < model->warnings->len; i++)
    rw_call_warn (call, g_ptr_array_index (model->warnings, i));
  return model;
}

gboolean
rw_command_mesh (RwCall *call, GError **error)
{
  g_autoptr (RwMeshSettings) settings = rw_mesh_settings_from_args (call->args, error);
  if (settings == NULL)
    return FALSE;
  g_autoptr (RwModel) model =
      rw_cad_is_path (call->input) ? mesh_cad (call, settings, error) : mesh_model (call, error);
  return model != NULL && rw_call_save (call, model, error);
}
