#include "app/rw-commands.h"
#include "core/cad/rw-cad-faults.h"
#include "core/cad/rw-cad-open.h"
#include "core/cad/rw-glue.h"

#define MAX_WARNED 10

static const RwParam params[] = {
  { .name = "distance",
    .help = "How far triangles may be from the surface (default: a thousandth of the diagonal)",
    .type = RW_PARAM_LENGTH },
  { .name = "angle",
    .help = "How far their normals may turn from the surface's, in degrees",
    .type = RW_PARAM_NUMBER,
    .fallback = "10" },
  { .name = "glue",
    .help = "Give solids that touch one face between them, as meshing does",
    .type = RW_PARAM_FLAG },
  { 0 },
};

const RwOperator rw_tessellate_flags = { .name = "tessellate", .params = params };

static void
report_faults (RwCall *call, const RwCad *cad)
{
  static const char *const kinds[] = { "open", "gap", "crossing" };
  g_autoptr (GArray) faults = rw_cad_find_faults (cad);
  JsonArray *entries = rw_json_array (call->json, "faults");
  for (guint i = 0; i < faults->len; i++)
    {
      const RwCadFault *fault = &g_array_index (faults, RwCadFault, i);
      g_autofree char *text = rw_cad_fault_describe (cad, fault);
      JsonObject *entry = rw_json_add_object (entries);
      rw_json_set_text (entry, "kind", kinds[fault->kind]);
      rw_json_set_vector (entry, "at", fault->at);
      rw_json_set_number (entry, "size", fault->size);
      rw_json_set_text (entry, "text", text);
      if (i < MAX_WARNED)
        rw_call_warn (call, text);
    }
  if (faults->len > 0)
    g_string_append_printf (call->text, "Faults: %u\n", faults->len);
}

static void
report_count (RwCall *call, const char *name, const GArray *items)
{
  g_string_append_printf (call->text, "%c%s: %u\n", g_ascii_toupper (name[0]), name + 1,
                          items->len);
  json_object_set_int_member (call->json, name, items->len);
}

gboolean
rw_command_tessellate (RwCall *call, GError **error)
{
  RwCadTolerance tolerance = { rw_args_number (call->args, "distance"),
                               rw_args_number (call->args, "angle") };
  if (tolerance.angle <= 0 || tolerance.angle > 180)
    return rw_fail (error, RW_ERROR_USAGE, "The angle must be over 0 and at most 180, not %g",
                    tolerance.angle);
  gint64 start = g_get_monotonic_time ();
  g_autoptr (RwBrep) brep = rw_brep_read (call->input, NULL, error);
  if (brep == NULL)
    return FALSE;
  rw_call_note_seconds (call, "read", start);
  start = g_get_monotonic_time ();
  g_autoptr (RwBrep) joined =
      rw_args_flag (call->args, "glue") ? rw_brep_glue (brep, NULL, NULL) : rw_brep_ref (brep);
  g_autoptr (RwCad) cad = rw_cad_tessellate (joined, tolerance, NULL, error);
  if (cad == NULL)
    return FALSE;
  rw_call_note_seconds (call, "tessellate", start);

  rw_json_array (call->json, "warnings");
  for (guint i = 0; i < cad->warnings->len; i++)
    rw_call_warn (call, g_ptr_array_index (cad->warnings, i));
  report_count (call, "solids", cad->solids);
  report_count (call, "faces", cad->faces);
  report_count (call, "edges", cad->edges);
  report_count (call, "vertices", cad->vertices);
  report_count (call, "triangles", cad->triangles);
  g_string_append_printf (call->text, "Within a distance of %g\n", cad->distance);
  rw_json_set_number (call->json, "distance", cad->distance);
  report_faults (call, cad);
  g_autoptr (RwModel) model = rw_cad_to_model (cad);
  return rw_call_save (call, model, error);
}
