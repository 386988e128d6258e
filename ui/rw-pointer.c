#include "ui/rw-pointer.h"

#include "render/rw-ghost.h"
#include "render/rw-handles.h"
#include "render/rw-snap-sign.h"
#include "ui/rw-live-shape.h"
#include "ui/rw-second-part.h"
#include "ui/rw-signal.h"
#include "ui/rw-text.h"

struct _RwPointer
{
  GObject parent_instance;
  RwViewport *viewport;
  RwView *view;
  RwTool *tool;
  RwSurvey *survey;
  RwLiveShape *live;
  RwSecondPart *second;

  gboolean has_hit;
  RwHit hit;
  gboolean has_snap; /* A click would place the tool. */
  RwSnap snap;
  gboolean is_on_second; /* A click would take `second_point` of the merge tool's second part. */
  RwVec3 second_point;
  RwVec3 skin;
  RwHandles handles;
  int handle; /* Under the pointer or in its grip, or RW_NONE. */

  RwHandle gripped;
  RwArgs *args_at_grip; /* NULL while nothing is gripped. */
};

G_DEFINE_FINAL_TYPE (RwPointer, rw_pointer, G_TYPE_OBJECT)

static guint hovered_signal;

static const RwCamera *
camera_of (RwPointer *self)
{
  return rw_viewport_get_camera (self->viewport);
}

static gboolean
takes_clicks (RwPointer *self)
{
  const RwArgs *args = rw_tool_get_args (self->tool);
  return args != NULL && rw_picked_param (rw_args_operator (args), RW_PARAM_POINT) != NULL;
}

static gboolean
takes_chains (RwPointer *self)
{
  const RwArgs *args = rw_tool_get_args (self->tool);
  return args != NULL && rw_chains_param (rw_args_operator (args)) != NULL;
}

static gboolean
takes_spots (RwPointer *self)
{
  const RwArgs *args = rw_tool_get_args (self->tool);
  return args != NULL && rw_spots_param (rw_args_operator (args)) != NULL;
}

/* NULL while they are being found, and where the tool has no use for them. */
static const RwLandmarks *
landmarks_of (RwPointer *self)
{
  gboolean snaps =
      takes_clicks (self)
      && rw_placement_aim (rw_args_operator (rw_tool_get_args (self->tool))) != RW_AIM_FREELY;
  return snaps || takes_chains (self) ? rw_survey_get (self->survey) : NULL;
}

static void
look_at (RwPointer *self, const RwScene *scene, RwPixel pixel)
{
  const RwCamera *camera = camera_of (self);
  self->has_hit = takes_chains (self)
                      ? rw_scene_pick_near (scene, camera, pixel, &self->hit)
                      : rw_scene_pick (scene, rw_camera_ray (camera, pixel), &self->hit);
  RwRay ray = rw_camera_ray (camera, pixel);
  double way = rw_second_part_cast (self->second, ray);
  self->is_on_second =
      way
      < (self->has_hit ? rw_dot (rw_sub (self->hit.point, ray.origin), ray.direction) : INFINITY);
  if (self->is_on_second)
    self->second_point = rw_add_scaled (ray.origin, ray.direction, way);
  self->has_hit &= !self->is_on_second;
  if (!takes_clicks (self) || self->is_on_second)
    return;
  RwAim aim = rw_viewport_holds_control (self->viewport)
                  ? RW_AIM_FREELY
                  : rw_placement_aim (rw_args_operator (rw_tool_get_args (self->tool)));
  self->has_snap = rw_snap_find (scene, landmarks_of (self), camera, pixel, aim, &self->snap);
}

static void
look_under (RwPointer *self)
{
  const RwArgs *args = rw_tool_get_args (self->tool);
  RwScene *scene = rw_view_get_pick_scene (self->view);
  RwPixel pixel;
  gboolean free = rw_viewport_get_pointer (self->viewport, &pixel) && self->args_at_grip == NULL;
  gboolean counting_points = rw_tool_get_placement (self->tool).n_points > 0;

  self->handles = args != NULL && !counting_points ? rw_handles_find (args, camera_of (self))
                                                   : (RwHandles){ 0 };
  rw_live_shape_adapt_handles (self->live, &self->handles);
  if (self->args_at_grip == NULL)
    self->handle = free ? rw_handles_pick (&self->handles, camera_of (self), pixel) : RW_NONE;
  self->has_hit = self->has_snap = self->is_on_second = FALSE;
  if (free && scene != NULL && self->handle == RW_NONE)
    look_at (self, scene, pixel);
}

static gboolean
place_at_snap (RwPointer *self, RwPlacement *placement, RwArgs *args)
{
  RwHit target = { .point = self->snap.point, .normal = self->snap.normal };
  return self->has_snap && rw_placement_click (placement, &target, camera_of (self), args);
}

static void
draw_chain (const RwOutline *outline, RwVec3 p, RwColour colour, RwDrawing *drawing)
{
  g_autoptr (GArray) chain = rw_chain_near (outline, p);
  rw_segments_draw (chain, 4, colour, drawing);
}

static RwDrawing *
draw_chains (RwPointer *self, const RwOutline *outline)
{
  const RwArgs *args = rw_tool_get_args (self->tool);
  RwDrawing *drawing = rw_drawing_new (camera_of (self)->target, RW_DEPTH_ON_TOP);
  g_autoptr (GArray) points =
      rw_args_points (args, rw_chains_param (rw_args_operator (args))->name);
  for (guint i = 0; i < points->len; i++)
    draw_chain (outline, g_array_index (points, RwVec3, i), RW_COLOUR_TAKEN, drawing);
  if (self->has_hit)
    draw_chain (outline, self->hit.point, RW_COLOUR_AIMED, drawing);
  return drawing;
}

static RwDrawing *
draw_spots (RwPointer *self)
{
  const RwArgs *args = rw_tool_get_args (self->tool);
  RwDrawing *drawing = rw_drawing_new (camera_of (self)->target, RW_DEPTH_ON_TOP);
  g_autoptr (GArray) points = rw_args_points (args, rw_spots_param (rw_args_operator (args))->name);
  for (guint i = 0; i < points->len; i++)
    rw_drawing_add_dot (drawing, g_array_index (points, RwVec3, i), 13, RW_COLOUR_TAKEN);
  return drawing;
}

static RwDrawing *
draw_hover (RwPointer *self)
{
  const RwLandmarks *landmarks = landmarks_of (self);
  if (landmarks != NULL && takes_chains (self))
    return draw_chains (self, landmarks->outline);
  if (takes_spots (self))
    return draw_spots (self);
  if (!self->has_snap)
    return NULL;
  if (self->snap.kind == RW_SNAP_NONE)
    return rw_hit_draw (&self->hit);
  RwDrawing *drawing = rw_drawing_new (self->snap.point, RW_DEPTH_ON_TOP);
  rw_snap_draw (&self->snap, camera_of (self), RW_COLOUR_AIMED, drawing);
  return drawing;
}

/* Until the tool is placed, the ghost is where a click would put it. */
static RwDrawing *
draw_ghost (RwPointer *self)
{
  if (rw_tool_get_args (self->tool) == NULL)
    return NULL;
  RwDrawing *second = rw_second_part_draw (self->second);
  if (second != NULL)
    return second;
  g_autoptr (RwArgs) args = rw_args_copy (rw_tool_get_args (self->tool));
  RwPlacement placement = rw_tool_get_placement (self->tool);
  gboolean placed = self->handles.count > 0 || place_at_snap (self, &placement, args);
  RwGhost ghost;
  if (!placed || !rw_ghost_find (args, camera_of (self)->bounds, &ghost))
    return NULL;
  return rw_ghost_draw (&ghost, rw_tool_get_state (self->tool) != RW_TOOL_READY);
}

static RwDrawing *
draw_knobs (RwPointer *self)
{
  RwPlacement placement = rw_tool_get_placement (self->tool);
  if (self->handles.count > 0)
    return rw_handles_draw (&self->handles, self->handle);
  if (!takes_clicks (self) || placement.n_points == 0)
    return NULL;
  RwHandles points = { .centre = placement.points[0], .count = placement.n_points };
  for (int i = 0; i < points.count; i++)
    points.items[i].at = placement.points[i];
  return rw_handles_draw (&points, RW_NONE);
}

static void
draw (RwPointer *self)
{
  gboolean aims = self->has_snap || self->is_on_second
                  || (self->has_hit && (takes_chains (self) || takes_spots (self)));
  g_autoptr (RwDrawing) hover = draw_hover (self);
  g_autoptr (RwDrawing) ghost = draw_ghost (self);
  g_autoptr (RwDrawing) knobs = draw_knobs (self);
  rw_viewport_set_layer (self->viewport, RW_LAYER_HOVER, hover);
  rw_viewport_set_layer (self->viewport, RW_LAYER_GHOST, ghost);
  rw_viewport_set_layer (self->viewport, RW_LAYER_HANDLES, knobs);
  gtk_widget_set_cursor_from_name (GTK_WIDGET (self->viewport), self->handle != RW_NONE ? "grab"
                                                                : aims ? "crosshair"
                                                                       : NULL);
}

/* Without a tool, the layers are left to the modes. */
static void
refresh (RwPointer *self)
{
  look_under (self);
  if (rw_tool_get_args (self->tool) != NULL)
    draw (self);
  g_signal_emit (self, hovered_signal, 0);
}

static void
pressed_cb (RwPointer *self)
{
  look_under (self);
  if (self->has_hit)
    rw_viewport_set_pivot (self->viewport, self->hit.point);
  if (self->handle == RW_NONE)
    return;
  self->gripped = self->handles.items[self->handle];
  self->args_at_grip = rw_args_copy (rw_tool_get_args (self->tool));
  rw_viewport_take_drag (self->viewport);
}

static void
follow_drag (RwPointer *self, gboolean final)
{
  if (self->args_at_grip == NULL)
    return;
  g_autoptr (RwArgs) args = rw_args_copy (self->args_at_grip);
  RwPixel drag = rw_viewport_get_drag (self->viewport);
  if (drag.x != 0 || drag.y != 0)
    rw_handle_drag (&self->gripped, camera_of (self), drag, args);
  if (final)
    g_clear_pointer (&self->args_at_grip, rw_args_free);
  rw_tool_place (self->tool, args, final);
}

static void
dragged_cb (RwPointer *self)
{
  follow_drag (self, FALSE);
}

static void
dropped_cb (RwPointer *self)
{
  follow_drag (self, TRUE);
}

static void
click_chain (RwPointer *self, const RwOutline *outline)
{
  g_autoptr (RwArgs) args = rw_args_copy (rw_tool_get_args (self->tool));
  if (rw_placement_toggle_chain (outline, self->hit.point, args))
    rw_tool_place (self->tool, args, TRUE);
}

static void
click_spot (RwPointer *self)
{
  g_autoptr (RwArgs) args = rw_args_copy (rw_tool_get_args (self->tool));
  rw_placement_toggle_spot (camera_of (self), self->hit.point, args);
  rw_tool_place (self->tool, args, TRUE);
}

static void
click_snap (RwPointer *self)
{
  g_autoptr (RwArgs) args = rw_args_copy (rw_tool_get_args (self->tool));
  RwPlacement placement = rw_tool_get_placement (self->tool);
  gboolean placed = place_at_snap (self, &placement, args);
  self->skin = self->snap.normal;
  rw_tool_set_placement (self->tool, placement);
  if (placed)
    rw_tool_place (self->tool, args, TRUE);
}

static void
clicked_cb (RwPointer *self)
{
  if (self->has_snap)
    click_snap (self);
  else if (self->is_on_second)
    rw_second_part_take_point (self->second, self->second_point);
  else if (self->has_hit && takes_spots (self))
    click_spot (self);
  else if (self->has_hit && takes_chains (self) && landmarks_of (self) != NULL)
    click_chain (self, landmarks_of (self)->outline);
}

static void
tool_switched_cb (RwPointer *self)
{
  g_clear_pointer (&self->args_at_grip, rw_args_free);
  self->skin = (RwVec3){ 0 };
  look_under (self);
  draw (self);
}

static char *
dup_snap_description (const RwSnap *snap, double model_size)
{
  g_autofree char *place = rw_text_vector (snap->point, model_size);
  g_autofree char *radius = rw_text_number ("%.6g", snap->radius);
  return g_strconcat (rw_snap_name (snap->kind), snap->radius > 0 ? ", radius " : "",
                      snap->radius > 0 ? radius : "", " · ", place, " · hold Ctrl not to snap",
                      NULL);
}

char *
rw_pointer_dup_description (RwPointer *self)
{
  const RwScene *scene = rw_view_get_pick_scene (self->view);
  if (self->has_snap && self->snap.kind >= RW_SNAP_AXIS && scene != NULL)
    return dup_snap_description (&self->snap, rw_box_diagonal (scene->bounds));
  if (self->is_on_second)
    return g_strdup ("Second part · click the face that it is to stand on");
  if (!self->has_hit || scene == NULL)
    return NULL;
  g_autofree char *place = rw_text_vector (self->hit.point, rw_box_diagonal (scene->bounds));
  GString *text = g_string_new (NULL);
  if (self->hit.shape != RW_NONE)
    {
      g_autofree char *shape =
          rw_shape_note_dup_text (rw_shape_map_note (scene->tint->shapes, self->hit.shape));
      g_string_append_printf (text, "%s · ", shape);
    }
  if (self->hit.group != RW_NONE)
    g_string_append_printf (text, "%s · ", rw_groups_get (scene->groups, self->hit.group)->name);
  if (self->hit.element != 0)
    g_string_append_printf (text, "element %u · ", self->hit.element);
  return g_string_free (g_string_append (text, place), FALSE);
}

RwVec3
rw_pointer_get_skin (RwPointer *self)
{
  return self->skin;
}

static void
rw_pointer_finalize (GObject *object)
{
  RwPointer *self = RW_POINTER (object);
  rw_args_free (self->args_at_grip);
  g_object_unref (self->viewport);
  g_object_unref (self->view);
  g_object_unref (self->tool);
  g_object_unref (self->survey);
  g_object_unref (self->live);
  g_object_unref (self->second);
  G_OBJECT_CLASS (rw_pointer_parent_class)->finalize (object);
}

static void
rw_pointer_class_init (RwPointerClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = rw_pointer_finalize;
  hovered_signal = rw_signal_new (klass, "hovered");
}

static void
rw_pointer_init (RwPointer *self)
{
  self->handle = RW_NONE;
}

RwPointer *
rw_pointer_new (RwViewport *viewport, RwView *view, RwTool *tool, RwSurvey *survey)
{
  RwPointer *self = g_object_new (RW_TYPE_POINTER, NULL);
  self->viewport = g_object_ref (viewport);
  self->view = g_object_ref (view);
  self->tool = g_object_ref (tool);
  self->survey = g_object_ref (survey);
  self->live = rw_live_shape_new (viewport, view, tool);
  rw_listen (self->live, "prepared", refresh, self);
  self->second = rw_second_part_new (tool);
  rw_listen (self->second, "read", refresh, self);
  rw_listen (survey, "changed", refresh, self);
  rw_listen (viewport, "pointed", refresh, self);
  rw_listen (viewport, "camera-changed", refresh, self);
  rw_listen (viewport, "pressed", pressed_cb, self);
  rw_listen (viewport, "dragged", dragged_cb, self);
  rw_listen (viewport, "dropped", dropped_cb, self);
  rw_listen (viewport, "clicked", clicked_cb, self);
  rw_listen (view, "scene-changed", refresh, self);
  rw_listen (view, "look-changed", refresh, self);
  rw_listen (tool, "switched", tool_switched_cb, self);
  rw_listen (tool, "changed", refresh, self);
  return self;
}
