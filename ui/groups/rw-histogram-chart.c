#include "ui/groups/rw-histogram-chart.h"

#include "render/rw-highlight.h"
#include "ui/rw-signal.h"
#include "ui/rw-widgets.h"

/* In pixels. */
#define HEIGHT 170
#define AXIS_HEIGHT 20
#define LEAST_BAR 4

struct _RwHistogramChart
{
  GtkDrawingArea parent_instance;
  RwHistogram histogram;
  int anchor, end; /* Of the taken bars, in either order. */
  int pointed;
};

G_DEFINE_FINAL_TYPE (RwHistogramChart, rw_histogram_chart, GTK_TYPE_DRAWING_AREA)

static guint taken_signal, pointed_signal;

RwBars
rw_histogram_chart_get_taken (RwHistogramChart *self)
{
  return (RwBars){ MIN (self->anchor, self->end), MAX (self->anchor, self->end) };
}

RwBars
rw_histogram_chart_get_pointed (RwHistogramChart *self)
{
  RwBars taken = rw_histogram_chart_get_taken (self);
  return self->pointed == RW_NONE || (self->pointed >= taken.first && self->pointed <= taken.last)
             ? taken
             : (RwBars){ self->pointed, self->pointed };
}

static void
draw_axis (GtkWidget *widget, cairo_t *cr, double pitch, double floor)
{
  static const char *const ticks[] = { "0", "0.25", "0.5", "0.75", "1" };
  GdkRGBA ink;
  gtk_style_context_get_color (gtk_widget_get_style_context (widget), &ink);
  gdk_cairo_set_source_rgba (cr, &ink);
  cairo_rectangle (cr, 0, floor, pitch * RW_N_BARS, 1);
  cairo_fill (cr);
  for (int i = 0; i < (int) G_N_ELEMENTS (ticks); i++)
    {
      g_autoptr (PangoLayout) text = gtk_widget_create_pango_layout (widget, ticks[i]);
      int width;
      pango_layout_get_pixel_size (text, &width, NULL);
      double x = pitch * (1 + i * (RW_N_BARS - 1) / 4.0) - width / 2.0;
      cairo_move_to (cr, fmin (x, pitch * RW_N_BARS - width), floor + 2);
      pango_cairo_show_layout (cr, text);
    }
}

/* Heights are square roots, so that the few poor elements show beside the many good ones. */
static void
draw (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer unused G_GNUC_UNUSED)
{
  RwHistogramChart *self = RW_HISTOGRAM_CHART (area);
  RwBars taken = rw_histogram_chart_get_taken (self);
  double pitch = (double) width / RW_N_BARS, floor = height - AXIS_HEIGHT, most = 1;
  for (int bar = 0; bar < RW_N_BARS; bar++)
    most = fmax (most, (double) self->histogram.counts[bar]);
  for (int bar = 0; bar < RW_N_BARS; bar++)
    {
      gboolean is_taken = bar >= taken.first && bar <= taken.last;
      double count = (double) self->histogram.counts[bar];
      double rise = count > 0 ? fmax (LEAST_BAR, floor * sqrt (count / most)) : 0;
      rw_cairo_set_colour (cr, rw_colour (0x808080, is_taken || bar == self->pointed ? 0.18 : 0));
      cairo_rectangle (cr, bar * pitch, 0, pitch, floor);
      cairo_fill (cr);
      rw_cairo_set_colour (cr, is_taken   ? RW_COLOUR_SELECTED
                               : bar == 0 ? rw_colour_of_fate (RW_FATE_LOST)
                                          : rw_colour_ramp ((bar - 0.5) / (RW_N_BARS - 1)));
      cairo_rectangle (cr, round (bar * pitch), floor - rise, round (pitch) - 2, rise);
      cairo_fill (cr);
    }
  draw_axis (GTK_WIDGET (area), cr, pitch, floor);
}

static int
bar_at (RwHistogramChart *self, double x)
{
  int bar = (int) floor (x * RW_N_BARS / gtk_widget_get_width (GTK_WIDGET (self)));
  return CLAMP (bar, 0, RW_N_BARS - 1);
}

static void
point_at (RwHistogramChart *self, int bar)
{
  self->pointed = bar;
  gtk_widget_queue_draw (GTK_WIDGET (self));
  g_signal_emit (self, pointed_signal, 0);
}

static void
motion_cb (RwHistogramChart *self, double x)
{
  if (bar_at (self, x) != self->pointed)
    point_at (self, bar_at (self, x));
}

static void
leave_cb (RwHistogramChart *self)
{
  point_at (self, RW_NONE);
}

static void
drag_begin_cb (RwHistogramChart *self, double x)
{
  gtk_widget_grab_focus (GTK_WIDGET (self));
  self->anchor = self->end = bar_at (self, x);
  point_at (self, self->end);
}

static void
drag_update_cb (RwHistogramChart *self, double dx, double dy G_GNUC_UNUSED, GtkGestureDrag *drag)
{
  double start;
  gtk_gesture_drag_get_start_point (drag, &start, NULL);
  self->end = bar_at (self, start + dx);
  point_at (self, self->end);
}

static void
drag_end_cb (RwHistogramChart *self, double dx, double dy, GtkGestureDrag *drag)
{
  drag_update_cb (self, dx, dy, drag);
  g_signal_emit (self, taken_signal, 0);
}

static gboolean
key_cb (RwHistogramChart *self, guint key, guint code G_GNUC_UNUSED, GdkModifierType modifiers)
{
  int step = (key == GDK_KEY_Right) - (key == GDK_KEY_Left), bar = self->end + step;
  if (step == 0)
    return GDK_EVENT_PROPAGATE;
  while (bar >= 0 && bar < RW_N_BARS && self->histogram.counts[bar] == 0)
    bar += step;
  if (bar < 0 || bar >= RW_N_BARS)
    return GDK_EVENT_STOP;
  self->end = bar;
  if ((modifiers & GDK_SHIFT_MASK) == 0 || self->anchor == RW_NONE)
    self->anchor = bar;
  point_at (self, RW_NONE);
  g_signal_emit (self, taken_signal, 0);
  return GDK_EVENT_STOP;
}

void
rw_histogram_chart_show (RwHistogramChart *self, const RwHistogram *histogram)
{
  self->histogram = *histogram;
  self->anchor = self->end = RW_NONE;
  point_at (self, self->pointed);
}

static void
rw_histogram_chart_class_init (RwHistogramChartClass *klass)
{
  taken_signal = rw_signal_new (klass, "taken");
  pointed_signal = rw_signal_new (klass, "pointed");
}

static void
rw_histogram_chart_init (RwHistogramChart *self)
{
  GtkEventController *motion = gtk_event_controller_motion_new ();
  GtkEventController *keys = gtk_event_controller_key_new ();
  GtkGesture *drag = gtk_gesture_drag_new ();
  rw_listen (motion, "motion", motion_cb, self);
  rw_listen (motion, "leave", leave_cb, self);
  rw_listen (keys, "key-pressed", key_cb, self);
  rw_listen (drag, "drag-begin", drag_begin_cb, self);
  rw_listen (drag, "drag-update", drag_update_cb, self);
  rw_listen (drag, "drag-end", drag_end_cb, self);
  gtk_widget_add_controller (GTK_WIDGET (self), motion);
  gtk_widget_add_controller (GTK_WIDGET (self), keys);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (drag));

  self->anchor = self->end = self->pointed = RW_NONE;
  g_object_set (self, "content-height", HEIGHT, "focusable", TRUE, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (self), "detail");
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self), draw, NULL, NULL);
}
