#include "app/rw-commands.h"
#include "render/rw-detail-signs.h"
#include "render/rw-offscreen.h"
#include "render/rw-scene.h"
#include "ui/rw-png.h"

#define MAX_PIXELS 8192

static const RwParam params[] = {
  { .name = "output", .help = "The PNG file to write", .type = RW_PARAM_FILE, .required = TRUE },
  { .name = "colour",
    .help = "What the colours show",
    .type = RW_PARAM_CHOICE,
    .choices = "groups|elementary|shapes|quality|details",
    .fallback = "groups" },
  { .name = "view",
    .help = "The side to look from (default: iso, or top for a model in a plane of constant z)",
    .type = RW_PARAM_CHOICE,
    .choices = RW_SIDE_NAMES },
  { .name = "pixels",
    .help = "WIDTHxHEIGHT, each at most " G_STRINGIFY (MAX_PIXELS),
    .type = RW_PARAM_TEXT,
    .fallback = "1200x900" },
  { 0 },
};

const RwOperator rw_render_flags = { .name = "render", .params = params };

static gboolean
read_size (const char *text, RwCamera *camera, GError **error)
{
  g_auto (GStrv) sides = g_strsplit_set (text, "xX", 0);
  guint64 width, height;
  if (g_strv_length (sides) != 2
      || !g_ascii_string_to_unsigned (sides[0], 10, 1, MAX_PIXELS, &width, NULL)
      || !g_ascii_string_to_unsigned (sides[1], 10, 1, MAX_PIXELS, &height, NULL))
    return rw_fail (error, RW_ERROR_USAGE,
                    "--pixels must be WIDTHxHEIGHT, each from 1 to %d, not %s", MAX_PIXELS, text);
  camera->width = (double) width;
  camera->height = (double) height;
  return TRUE;
}

static RwDrawing *
draw_details (const RwModel *model, const RwScene *scene)
{
  g_autoptr (RwDetails) details = rw_details_find (model, NULL, NULL);
  RwDrawing *drawing = rw_drawing_new (rw_box_centre (scene->bounds), RW_DEPTH_THROUGH);
  for (int i = 0; i < rw_details_count (details); i++)
    rw_detail_draw (details, i, FALSE, rw_colour_of_detail (rw_details_get (details, i)->kind),
                    drawing);
  return drawing;
}

static RwScene *
build_scene (const RwModel *model, const char *colour)
{
  RwLook look = {
    .isolated_group = RW_NONE,
    .shows_signs = TRUE,
    .tint = g_str_equal (colour, "shapes")       ? RW_TINT_SHAPES
            : g_str_equal (colour, "elementary") ? RW_TINT_ELEMENTARY
                                                 : RW_TINT_GROUPS,
    .paint_cell = g_str_equal (colour, "quality") ? rw_paint_quality : NULL,
  };
  return rw_scene_new (model, &look);
}

/* @side may be NULL. */
static void
frame_scene (RwFrame *frame, const RwScene *scene, const char *side)
{
  frame->layers[RW_LAYER_MODEL] = scene->drawing;
  frame->layers[RW_LAYER_LOADS] = scene->signs;
  frame->camera.bounds = scene->bounds;
  rw_camera_look_from (&frame->camera,
                       rw_side_direction (side != NULL ? side : rw_first_side (scene->bounds)));
  rw_camera_fit (&frame->camera, scene->focus);
}

static gboolean
write_picture (const RwFrame *frame, const char *path, GError **error)
{
  g_autoptr (RwOutput) output = rw_output_open (path, NULL, error);
  g_autoptr (GBytes) pixels = output != NULL ? rw_offscreen_draw (frame, error) : NULL;
  if (pixels == NULL)
    return FALSE;
  g_autoptr (GBytes) png = rw_png_encode (frame, pixels);
  rw_output_bytes (output, g_bytes_get_data (png, NULL), g_bytes_get_size (png));
  return rw_output_commit (output, error);
}

gboolean
rw_command_render (RwCall *call, GError **error)
{
  const char *path = rw_args_text (call->args, "output");
  RwFrame frame = { .scale = 1, .background = RW_COLOUR_PAPER, .mesh_edges = TRUE };
  /* This also keeps the picture from taking the place of a model. */
  if (!g_regex_match_simple ("\\.png$", path, G_REGEX_CASELESS | G_REGEX_RAW, 0))
    return rw_fail (error, RW_ERROR_USAGE, "-o must name a file that ends in .png");
  if (!read_size (rw_args_text (call->args, "pixels"), &frame.camera, error))
    return FALSE;
  g_autoptr (RwModel) model = rw_call_open (call, error);
  if (model == NULL)
    return FALSE;

  gint64 start = g_get_monotonic_time ();
  g_autoptr (RwScene) scene = build_scene (model, rw_args_text (call->args, "colour"));
  frame_scene (&frame, scene, rw_args_text (call->args, "view"));
  g_autoptr (RwDrawing) details = g_str_equal (rw_args_text (call->args, "colour"), "details")
                                      ? draw_details (model, scene)
                                      : NULL;
  frame.layers[RW_LAYER_MODE] = details;
  if (!write_picture (&frame, path, error))
    return FALSE;
  rw_call_note_seconds (call, "write", start);
  g_string_append_printf (call->text, "Wrote %s\n", path);
  return TRUE;
}
