#include "ui/rw-triad.h"

#include "ui/rw-signal.h"
#include "ui/rw-widgets.h"

#define BALL_RADIUS 9

typedef struct
{
  const char *name;
  guint32 colour;
  RwVec3 seen; /* Right, up and towards the viewer. */
} Axis;

static int
compare_depths (const void *a, const void *b)
{
  double left = ((const Axis *) a)->seen.z, right = ((const Axis *) b)->seen.z;
  return (left > right) - (left < right);
}

static void
draw_axis (GtkWidget *widget, cairo_t *cr, const Axis *axis, double length)
{
  double x = length * axis->seen.x, y = -length * axis->seen.y;
  rw_cairo_set_colour (cr, rw_colour (axis->colour, 1));
  cairo_move_to (cr, 0, 0);
  cairo_line_to (cr, x, y);
  cairo_stroke (cr);
  cairo_arc (cr, x, y, BALL_RADIUS, 0, 2 * G_PI);
  cairo_fill (cr);

  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (widget, axis->name);
  PangoRectangle ink;
  pango_layout_get_pixel_extents (layout, &ink, NULL);
  cairo_move_to (cr, x - ink.x - ink.width / 2.0, y - ink.y - ink.height / 2.0);
  cairo_set_source_rgb (cr, 1, 1, 1);
  pango_cairo_show_layout (cr, layout);
  cairo_new_path (cr);
}

static void
draw_triad (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer viewport)
{
  const RwCamera *camera = rw_viewport_get_camera (viewport);
  Axis axes[] = {
    { "X", 0xd55e00, { camera->right.x, camera->up.x, camera->back.x } },
    { "Y", 0x009e73, { camera->right.y, camera->up.y, camera->back.y } },
    { "Z", 0x0072b2, { camera->right.z, camera->up.z, camera->back.z } },
  };
  qsort (axes, G_N_ELEMENTS (axes), sizeof (Axis), compare_depths);
  cairo_translate (cr, width / 2.0, height / 2.0);
  cairo_set_line_width (cr, 2.5);
  cairo_set_line_cap (cr, CAIRO_LINE_CAP_ROUND);
  for (gsize i = 0; i < G_N_ELEMENTS (axes); i++)
    draw_axis (GTK_WIDGET (area), cr, &axes[i], width / 2.0 - BALL_RADIUS - 1);
}

void
rw_triad_attach (GtkDrawingArea *area, RwViewport *viewport)
{
  gtk_drawing_area_set_draw_func (area, draw_triad, viewport, NULL);
  rw_listen (viewport, "camera-changed", gtk_widget_queue_draw, area);
}
