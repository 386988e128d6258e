#include "app/rw-commands.h"
#include "core/ops/rw-op-edges.h"
#include "core/shapes/rw-outline.h"

static const RwParam params[] = { RW_DETECTOR_PARAMS, { 0 } };

const RwOperator rw_shapes_flags = { .name = "shapes", .params = params };

typedef struct
{
  const RwSurface *surface;
  double area;
} Shape;

static int
compare_areas (gconstpointer a, gconstpointer b)
{
  double left = ((const Shape *) a)->area, right = ((const Shape *) b)->area;
  return (left < right) - (left > right);
}

static void
print_number (RwCall *call, JsonObject *entry, const char *name, double number)
{
  g_string_append_printf (call->text, "  %s %g", name, number);
  rw_json_set_number (entry, name, number);
}

static void
print_vector (RwCall *call, JsonObject *entry, const char *name, RwVec3 vector)
{
  g_string_append_printf (call->text, "  %s %g,%g,%g", name, vector.x, vector.y, vector.z);
  rw_json_set_vector (entry, name, vector);
}

static void
print_shape (RwCall *call, JsonObject *entry, const Shape *shape)
{
  const RwSurface *surface = shape->surface;
  RwSurfaceKind kind = surface->kind;
  g_string_append_printf (call->text, "%-8s", rw_surface_kind_name (kind));
  rw_json_set_text (entry, "kind", rw_surface_kind_name (kind));
  print_number (call, entry, "area", shape->area);
  if (kind == RW_SURFACE_PLANE || kind == RW_SURFACE_FREEFORM)
    json_object_set_null_member (entry, "radius");
  else
    print_number (call, entry, "radius", surface->radius);
  if (kind == RW_SURFACE_TORUS)
    print_number (call, entry, "major_radius", surface->major_radius);
  if (kind == RW_SURFACE_CONE)
    print_number (call, entry, "half_angle", surface->half_angle * 180 / G_PI);
  if (kind != RW_SURFACE_FREEFORM)
    print_vector (call, entry, "at", surface->origin);
  if (kind != RW_SURFACE_FREEFORM && kind != RW_SURFACE_SPHERE)
    print_vector (call, entry, "axis", surface->axis);
  g_string_append_c (call->text, '\n');
}

static void
print_sharp_edges (RwCall *call, const RwShapes *shapes)
{
  g_autoptr (RwOutline) outline = rw_outline_new (shapes);
  g_autoptr (GArray) edges = rw_args_has (call->args, "detector")
                                 ? rw_detector_args_run (call->args, shapes, NULL, NULL)
                                 : rw_outline_list (outline, RW_OUTLINE_SHARP);
  double length = rw_outline_length (outline, edges);
  g_string_append_printf (call->text, "Sharp edges: %u\nLength of sharp edges: %g\n", edges->len,
                          length);
  json_object_set_int_member (call->json, "sharp_edges", edges->len);
  rw_json_set_number (call->json, "sharp_length", length);
}

gboolean
rw_command_shapes (RwCall *call, GError **error)
{
  if (!rw_detector_args_check (call->args, error))
    return FALSE;
  g_autoptr (RwModel) model = rw_call_open (call, error);
  if (model == NULL)
    return FALSE;

  gint64 start = g_get_monotonic_time ();
  g_autoptr (RwShapes) shapes = rw_shapes_new (model, NULL, 0);

  rw_call_note_seconds (call, "recognise", start);

  int n = rw_shapes_count (shapes);
  g_autoptr (GArray) list = g_array_new (FALSE, FALSE, sizeof (Shape));
  for (int i = 0; i < n; i++)
    g_array_append_vals (list,
                         &(Shape){ rw_shapes_surface (shapes, i), rw_shapes_area (shapes, i) }, 1);
  g_array_sort (list, compare_areas);
  JsonArray *entries = rw_json_array (call->json, "shapes");
  for (int i = 0; i < n; i++)
    print_shape (call, rw_json_add_object (entries), &g_array_index (list, Shape, i));

  g_string_append_printf (call->text, "Shapes: %d\n", n);
  print_sharp_edges (call, shapes);
  return TRUE;
}
