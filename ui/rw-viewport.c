#include "ui/rw-viewport.h"

#include "ui/rw-png.h"
#include "ui/rw-signal.h"

#include <adwaita.h>

#define CLICK_SLACK 4 /* Pixels. */
#define ZOOM_PER_NOTCH 1.2
#define SCROLL_PIXELS_PER_NOTCH 25

typedef enum
{
  DRAG_NONE,
  DRAG_UNDECIDED, /* Still a click. */
  DRAG_ORBIT,
  DRAG_PAN,
  DRAG_TAKEN,
} DragKind;

struct _RwViewport
{
  GtkGLArea parent_instance;
  RwRenderer *renderer;
  RwFrame frame;
  RwBox focus;
  gboolean fitted; /* The camera was last set by a fit, and so follows the widget's size. */

  RwPixel pointer;
  gboolean has_pointer;
  gboolean holds_control;
  DragKind drag_kind;
  RwPixel drag;
  RwVec3 pivot;
  double pinch_scale;
};

G_DEFINE_FINAL_TYPE (RwViewport, rw_viewport, GTK_TYPE_GL_AREA)

static guint camera_changed_signal, pointed_signal, clicked_signal, pressed_signal, dragged_signal,
    dropped_signal;

static void
camera_moved (RwViewport *self, gboolean fitted)
{
  self->fitted = fitted;
  if (fitted)
    rw_camera_fit (&self->frame.camera, self->focus);
  gtk_gl_area_queue_render (GTK_GL_AREA (self));
  g_signal_emit (self, camera_changed_signal, 0);
}

const RwCamera *
rw_viewport_get_camera (RwViewport *self)
{
  return &self->frame.camera;
}

void
rw_viewport_set_bounds (RwViewport *self, RwBox bounds, RwBox focus)
{
  self->focus = focus;
  self->frame.camera.bounds = bounds;
}

void
rw_viewport_look_from (RwViewport *self, RwVec3 back)
{
  rw_camera_look_from (&self->frame.camera, back);
  camera_moved (self, TRUE);
}

void
rw_viewport_fit (RwViewport *self)
{
  camera_moved (self, TRUE);
}

void
rw_viewport_zoom (RwViewport *self, double factor)
{
  RwCamera *camera = &self->frame.camera;
  RwPixel middle = { camera->width / 2, camera->height / 2 };
  rw_camera_zoom (camera, self->has_pointer ? self->pointer : middle, factor);
  camera_moved (self, FALSE);
}

void
rw_viewport_nudge (RwViewport *self, RwPixel drag, gboolean pans)
{
  RwCamera *camera = &self->frame.camera;
  if (pans)
    rw_camera_pan (camera, drag);
  else
    rw_camera_orbit (camera, camera->target, drag);
  camera_moved (self, FALSE);
}

void
rw_viewport_set_layer (RwViewport *self, RwLayer layer, RwDrawing *drawing)
{
  if (drawing == self->frame.layers[layer])
    return;
  g_clear_pointer (&self->frame.layers[layer], rw_drawing_unref);
  self->frame.layers[layer] = drawing != NULL ? rw_drawing_ref (drawing) : NULL;
  gtk_gl_area_queue_render (GTK_GL_AREA (self));
}

gboolean
rw_viewport_get_mesh_edges (RwViewport *self)
{
  return self->frame.mesh_edges;
}

void
rw_viewport_set_mesh_edges (RwViewport *self, gboolean shown)
{
  self->frame.mesh_edges = shown;
  gtk_gl_area_queue_render (GTK_GL_AREA (self));
}

void
rw_viewport_set_opening (RwViewport *self, double opening)
{
  self->frame.opening = opening;
  gtk_gl_area_queue_render (GTK_GL_AREA (self));
}

gboolean
rw_viewport_get_pointer (RwViewport *self, RwPixel *pointer)
{
  *pointer = self->pointer;
  return self->has_pointer && self->drag_kind != DRAG_ORBIT && self->drag_kind != DRAG_PAN;
}

gboolean
rw_viewport_holds_control (RwViewport *self)
{
  return self->holds_control;
}

void
rw_viewport_take_drag (RwViewport *self)
{
  self->drag_kind = DRAG_TAKEN;
}

void
rw_viewport_set_pivot (RwViewport *self, RwVec3 pivot)
{
  self->pivot = pivot;
}

RwPixel
rw_viewport_get_drag (RwViewport *self)
{
  return self->drag;
}

GBytes *
rw_viewport_grab_png (RwViewport *self)
{
  if (self->renderer == NULL)
    return NULL;
  RwFrame frame = self->frame;
  frame.layers[RW_LAYER_HOVER] = frame.layers[RW_LAYER_HANDLES] = NULL;
  frame.background = RW_COLOUR_PAPER;
  gtk_gl_area_make_current (GTK_GL_AREA (self));
  g_autoptr (GBytes) pixels = rw_renderer_grab (self->renderer, &frame);
  return rw_png_encode (&frame, pixels);
}

static void
motion_cb (RwViewport *self, double x, double y)
{
  /* GTK repeats the last motion after each frame, which would ask for frames without end. */
  if (self->has_pointer && self->pointer.x == x && self->pointer.y == y)
    return;
  self->pointer = (RwPixel){ x, y };
  self->has_pointer = TRUE;
  if (self->drag_kind == DRAG_NONE)
    g_signal_emit (self, pointed_signal, 0);
}

/* NULL where there is none. */
static GdkDevice *
keyboard_of (RwViewport *self)
{
  GdkSeat *seat = gdk_display_get_default_seat (gtk_widget_get_display (GTK_WIDGET (self)));
  return seat != NULL ? gdk_seat_get_keyboard (seat) : NULL;
}

static void
follow_control (RwViewport *self)
{
  GdkDevice *keyboard = keyboard_of (self);
  gboolean held =
      keyboard != NULL && (gdk_device_get_modifier_state (keyboard) & GDK_CONTROL_MASK) != 0;
  if (held == self->holds_control || self->drag_kind != DRAG_NONE)
    return;
  self->holds_control = held;
  g_signal_emit (self, pointed_signal, 0);
}

static gboolean
announce_leaving (gpointer self)
{
  if (gtk_widget_get_mapped (self))
    g_signal_emit (self, pointed_signal, 0);
  return G_SOURCE_REMOVE;
}

/* Listeners may destroy the widget that the pointer is entering, which GTK does not survive until
 * it has finished the crossing. */
static void
leave_cb (RwViewport *self)
{
  self->has_pointer = FALSE;
  g_idle_add_full (G_PRIORITY_DEFAULT, announce_leaving, g_object_ref (self), g_object_unref);
}

static void
drag_begin_cb (RwViewport *self, double x, double y, GtkGestureSingle *gesture)
{
  GdkModifierType keys =
      gtk_event_controller_get_current_event_state (GTK_EVENT_CONTROLLER (gesture));
  gboolean pans = gtk_gesture_single_get_current_button (gesture) != GDK_BUTTON_PRIMARY
                  || (keys & GDK_SHIFT_MASK) != 0;
  gtk_widget_grab_focus (GTK_WIDGET (self));
  self->pointer = (RwPixel){ x, y };
  self->has_pointer = TRUE;
  self->holds_control = (keys & GDK_CONTROL_MASK) != 0;
  self->drag = (RwPixel){ 0 };
  self->drag_kind = pans ? DRAG_PAN : DRAG_UNDECIDED;
  self->pivot = rw_box_centre (self->frame.camera.bounds);
  if (!pans)
    g_signal_emit (self, pressed_signal, 0);
}

static void
drag_update_cb (RwViewport *self, double x, double y)
{
  RwPixel step = { x - self->drag.x, y - self->drag.y };
  if (self->drag_kind == DRAG_UNDECIDED && hypot (x, y) > CLICK_SLACK)
    self->drag_kind = DRAG_ORBIT;
  if (self->drag_kind == DRAG_UNDECIDED || (step.x == 0 && step.y == 0))
    return;

  self->drag = (RwPixel){ x, y };
  if (self->drag_kind == DRAG_TAKEN)
    {
      g_signal_emit (self, dragged_signal, 0);
      return;
    }
  if (self->drag_kind == DRAG_ORBIT)
    rw_camera_orbit (&self->frame.camera, self->pivot, step);
  else
    rw_camera_pan (&self->frame.camera, step);
  camera_moved (self, FALSE);
}

static void
drag_end_cb (RwViewport *self, double x, double y)
{
  drag_update_cb (self, x, y);
  DragKind kind = self->drag_kind;
  self->drag_kind = DRAG_NONE;
  if (kind == DRAG_UNDECIDED || kind == DRAG_TAKEN)
    g_signal_emit (self, kind == DRAG_TAKEN ? dropped_signal : clicked_signal, 0);
  follow_control (self);
}

static gboolean
scroll_cb (RwViewport *self, double dx G_GNUC_UNUSED, double dy,
           GtkEventControllerScroll *controller)
{
  if (gtk_event_controller_scroll_get_unit (controller) == GDK_SCROLL_UNIT_SURFACE)
    dy /= SCROLL_PIXELS_PER_NOTCH;
  rw_viewport_zoom (self, pow (ZOOM_PER_NOTCH, -dy));
  return GDK_EVENT_STOP;
}

static void
pinch_begin_cb (RwViewport *self)
{
  self->pinch_scale = 1;
}

static void
pinch_cb (RwViewport *self, double scale)
{
  rw_viewport_zoom (self, scale / self->pinch_scale);
  self->pinch_scale = scale;
}

/* The shaders are desktop GLSL, so OpenGL ES will not do. */
static GdkGLContext *
rw_viewport_create_context (GtkGLArea *area)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GdkGLContext) context = gdk_surface_create_gl_context (
      gtk_native_get_surface (gtk_widget_get_native (GTK_WIDGET (area))), &error);
  if (context != NULL)
    {
      gdk_gl_context_set_allowed_apis (context, GDK_GL_API_GL);
      gdk_gl_context_set_required_version (context, 3, 3);
      if (gdk_gl_context_realize (context, &error))
        return g_steal_pointer (&context);
    }
  gtk_gl_area_set_error (area, error);
  return NULL;
}

static void
explain_failure (GtkGLArea *area)
{
  g_autoptr (GError) error =
      g_error_new (GDK_GL_ERROR, GDK_GL_ERROR_NOT_AVAILABLE,
                   "The model cannot be drawn, as OpenGL 3.3 is not available (%s).\n\n"
                   "Mesa draws without a graphics card: install libgl1-mesa-dri,\n"
                   "and start Rework with LIBGL_ALWAYS_SOFTWARE=1.\n\n"
                   "The sidebar, saving and the command line work without it.",
                   gtk_gl_area_get_error (area)->message);
  g_printerr ("rework: %s\n", error->message);
  gtk_gl_area_set_error (area, error);
}

static void
rw_viewport_realize (GtkWidget *widget)
{
  GtkGLArea *area = GTK_GL_AREA (widget);
  GTK_WIDGET_CLASS (rw_viewport_parent_class)->realize (widget);
  if (gtk_gl_area_get_error (area) == NULL)
    {
      g_autoptr (GError) error = NULL;
      gtk_gl_area_make_current (area);
      RW_VIEWPORT (widget)->renderer = rw_renderer_new (&error);
      gtk_gl_area_set_error (area, error);
    }
  if (gtk_gl_area_get_error (area) != NULL)
    explain_failure (area);
}

static void
rw_viewport_unrealize (GtkWidget *widget)
{
  gtk_gl_area_make_current (GTK_GL_AREA (widget));
  g_clear_pointer (&RW_VIEWPORT (widget)->renderer, rw_renderer_free);
  GTK_WIDGET_CLASS (rw_viewport_parent_class)->unrealize (widget);
}

static void
rw_viewport_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  RwViewport *self = RW_VIEWPORT (widget);
  RwCamera *camera = &self->frame.camera;
  GTK_WIDGET_CLASS (rw_viewport_parent_class)->size_allocate (widget, width, height, baseline);
  if (camera->width == width && camera->height == height)
    return;
  camera->width = MAX (width, 1);
  camera->height = MAX (height, 1);
  camera_moved (self, self->fitted);
}

static gboolean
rw_viewport_render (GtkGLArea *area, GdkGLContext *context G_GNUC_UNUSED)
{
  RwViewport *self = RW_VIEWPORT (area);
  gboolean dark = adw_style_manager_get_dark (adw_style_manager_get_default ());
  self->frame.background = rw_colour (dark ? 0x2e3238 : 0xeef1f5, 1);
  self->frame.scale = gtk_widget_get_scale_factor (GTK_WIDGET (area));
  rw_renderer_draw (self->renderer, &self->frame);
  return TRUE;
}

static void
rw_viewport_finalize (GObject *object)
{
  for (RwLayer layer = 0; layer < RW_N_LAYERS; layer++)
    g_clear_pointer (&RW_VIEWPORT (object)->frame.layers[layer], rw_drawing_unref);
  G_OBJECT_CLASS (rw_viewport_parent_class)->finalize (object);
}

static void
rw_viewport_class_init (RwViewportClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = rw_viewport_finalize;
  GTK_WIDGET_CLASS (klass)->realize = rw_viewport_realize;
  GTK_WIDGET_CLASS (klass)->unrealize = rw_viewport_unrealize;
  GTK_WIDGET_CLASS (klass)->size_allocate = rw_viewport_size_allocate;
  GTK_GL_AREA_CLASS (klass)->create_context = rw_viewport_create_context;
  GTK_GL_AREA_CLASS (klass)->render = rw_viewport_render;
  camera_changed_signal = rw_signal_new (klass, "camera-changed");
  pointed_signal = rw_signal_new (klass, "pointed");
  clicked_signal = rw_signal_new (klass, "clicked");
  pressed_signal = rw_signal_new (klass, "pressed");
  dragged_signal = rw_signal_new (klass, "dragged");
  dropped_signal = rw_signal_new (klass, "dropped");
}

static void
add_controllers (RwViewport *self)
{
  GtkEventController *motion = gtk_event_controller_motion_new ();
  rw_listen (motion, "motion", motion_cb, self);
  rw_listen (motion, "enter", motion_cb, self);
  rw_listen (motion, "leave", leave_cb, self);
  gtk_widget_add_controller (GTK_WIDGET (self), motion);

  if (keyboard_of (self) != NULL)
    rw_listen (keyboard_of (self), "notify::modifier-state", follow_control, self);

  GtkGesture *drag = gtk_gesture_drag_new ();
  gtk_gesture_single_set_button (GTK_GESTURE_SINGLE (drag), 0);
  rw_listen (drag, "drag-begin", drag_begin_cb, self);
  rw_listen (drag, "drag-update", drag_update_cb, self);
  rw_listen (drag, "drag-end", drag_end_cb, self);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (drag));

  GtkEventController *scroll =
      gtk_event_controller_scroll_new (GTK_EVENT_CONTROLLER_SCROLL_VERTICAL);
  rw_listen (scroll, "scroll", scroll_cb, self);
  gtk_widget_add_controller (GTK_WIDGET (self), scroll);

  GtkGesture *pinch = gtk_gesture_zoom_new ();
  rw_listen (pinch, "begin", pinch_begin_cb, self);
  rw_listen (pinch, "scale-changed", pinch_cb, self);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (pinch));
}

static void
rw_viewport_init (RwViewport *self)
{
  self->frame = (RwFrame){ .camera = { .pixel_size = 1, .width = 1, .height = 1 },
                           .scale = 1,
                           .mesh_edges = TRUE };
  rw_camera_look_from (&self->frame.camera, rw_vec3 (0, 0, 1));
  gtk_gl_area_set_has_depth_buffer (GTK_GL_AREA (self), TRUE);
  gtk_gl_area_set_auto_render (GTK_GL_AREA (self), FALSE);
  gtk_widget_set_focusable (GTK_WIDGET (self), TRUE);
  rw_listen (adw_style_manager_get_default (), "notify::dark", gtk_gl_area_queue_render, self);
  add_controllers (self);
}
