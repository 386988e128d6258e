#include "ui/rw-section-bar.h"

#include "ui/rw-signal.h"
#include "ui/rw-widgets.h"

struct _RwSectionBar
{
  GtkBox parent_instance;
  GtkWidget *axes;
  GtkRange *position;
  RwView *view; /* Borrowed, like the viewport. */
  RwViewport *viewport;
};

G_DEFINE_FINAL_TYPE (RwSectionBar, rw_section_bar, GTK_TYPE_BOX)

static const RwCamera *
camera_of (RwSectionBar *self)
{
  return rw_viewport_get_camera (self->viewport);
}

static void
cut_through_middle (RwSectionBar *self, RwVec3 normal)
{
  rw_view_set_section (self->view, (RwSection){ TRUE, rw_box_centre (camera_of (self)->bounds),
                                                rw_camera_facing (camera_of (self), normal) });
}

static RwVec3
unit_axis (int axis)
{
  return rw_vec3 (axis == 0, axis == 1, axis == 2);
}

void
rw_section_bar_toggle (RwSectionBar *self)
{
  RwVec3 back = camera_of (self)->back;
  int best = 0;
  double most = -1;
  for (int axis = 0; axis < 3; axis++)
    {
      /* A flat model has nothing to cut across its thickness. */
      double facing = fabs (rw_component (back, axis));
      if (facing > most && rw_box_half_extent (camera_of (self)->bounds, unit_axis (axis)) > 0)
        {
          most = facing;
          best = axis;
        }
    }
  if (rw_view_get_section (self->view).enabled)
    rw_view_set_section (self->view, (RwSection){ 0 });
  else
    cut_through_middle (self, unit_axis (best));
}

static void
axis_action (GtkWidget *widget, const char *name G_GNUC_UNUSED, GVariant *axis)
{
  cut_through_middle (RW_SECTION_BAR (widget), unit_axis (g_variant_get_int32 (axis)));
}

static void
face_viewer_action (GtkWidget *widget, const char *name G_GNUC_UNUSED,
                    GVariant *unused G_GNUC_UNUSED)
{
  RwSectionBar *self = RW_SECTION_BAR (widget);
  cut_through_middle (self, camera_of (self)->back);
}

static void
flip_action (GtkWidget *widget, const char *name G_GNUC_UNUSED, GVariant *unused G_GNUC_UNUSED)
{
  RwSectionBar *self = RW_SECTION_BAR (widget);
  RwSection section = rw_view_get_section (self->view);
  section.normal = rw_scale (section.normal, -1);
  rw_view_set_section (self->view, section);
}

/* The slider runs from -0.5 to 0.5 of the model's breadth along the normal. */
static gboolean
position_cb (RwSectionBar *self, GtkScrollType scroll G_GNUC_UNUSED, double value)
{
  RwSection section = rw_view_get_section (self->view);
  RwBox bounds = camera_of (self)->bounds;
  section.point =
      rw_add_scaled (rw_box_centre (bounds), section.normal,
                     CLAMP (value, -0.5, 0.5) * 2 * rw_box_half_extent (bounds, section.normal));
  rw_view_set_section (self->view, section);
  return GDK_EVENT_STOP;
}

static void
show_section (RwSectionBar *self)
{
  RwSection section = rw_view_get_section (self->view);
  RwBox bounds = camera_of (self)->bounds;
  double breadth = 2 * rw_box_half_extent (bounds, section.normal);
  double height = rw_dot (rw_sub (section.point, rw_box_centre (bounds)), section.normal);
  gtk_widget_set_visible (GTK_WIDGET (self), section.enabled);
  gtk_range_set_value (self->position, breadth > 0 ? height / breadth : 0);

  GtkWidget *button = gtk_widget_get_first_child (self->axes);
  for (int axis = 0; axis < 3; axis++, button = gtk_widget_get_next_sibling (button))
    rw_widget_set_style (button, "accent", fabs (rw_component (section.normal, axis)) > 0.9999);
}

void
rw_section_bar_bind (RwSectionBar *self, RwView *view, RwViewport *viewport)
{
  self->view = view;
  self->viewport = viewport;
  rw_listen (view, "look-changed", show_section, self);
}

static void
rw_section_bar_class_init (RwSectionBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  gtk_widget_class_set_template_from_resource (widget_class, "/rework/rw-section-bar.ui");
  gtk_widget_class_bind_template_child (widget_class, RwSectionBar, axes);
  gtk_widget_class_bind_template_child (widget_class, RwSectionBar, position);
  gtk_widget_class_bind_template_callback (widget_class, position_cb);
  gtk_widget_class_install_action (widget_class, "section.axis", "i", axis_action);
  gtk_widget_class_install_action (widget_class, "section.face-viewer", NULL, face_viewer_action);
  gtk_widget_class_install_action (widget_class, "section.flip", NULL, flip_action);
}

static void
rw_section_bar_init (RwSectionBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
