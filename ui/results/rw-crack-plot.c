#include "ui/results/rw-crack-plot.h"

#include "ui/rw-signal.h"
#include "ui/rw-text.h"
#include "ui/rw-widgets.h"

/* In pixels. */
#define PLOT_HEIGHT 140
#define LEFT_MARGIN 44
#define BOTTOM_MARGIN 18
#define MARGIN 7

static const guint32 mode_colours[3] = { 0xd55e00, 0x0072b2, 0x009e73 };

struct _RwCrackPlot
{
  GtkBox parent_instance;
  GtkWidget *area;
  GtkLabel *figures[3];
  RwFrontPoint *points;
  int n_points, pointed;
  double low, high;
};

G_DEFINE_FINAL_TYPE (RwCrackPlot, rw_crack_plot, GTK_TYPE_BOX)

static guint pointed_signal;

static double
place_along (RwCrackPlot *self, int point)
{
  return LEFT_MARGIN
         + (gtk_widget_get_width (self->area) - LEFT_MARGIN - MARGIN) * self->points[point].along
               / self->points[self->n_points - 1].along;
}

static double
place_value (RwCrackPlot *self, double k)
{
  return MARGIN
         + (PLOT_HEIGHT - MARGIN - BOTTOM_MARGIN) * (self->high - k) / (self->high - self->low);
}

/* The text ends at @right, and is centred on @y. */
static void
draw_number (RwCrackPlot *self, cairo_t *cr, double number, double right, double y)
{
  g_autofree char *text = rw_text_number ("%.4g", number);
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (self->area, text);
  int width, height;
  pango_layout_get_pixel_size (layout, &width, &height);
  cairo_move_to (cr, MAX (right - width, 0), y - height / 2.0);
  pango_cairo_show_layout (cr, layout);
}

/* 1, 2 or 5 times a power of ten. */
static double
find_tick (double range)
{
  double power = pow (10, floor (log10 (range / 2)));
  return power * (range / power > 10 ? 5 : range / power > 4 ? 2 : 1);
}

static void
draw_axes (RwCrackPlot *self, cairo_t *cr, int width)
{
  double tick = find_tick (self->high - self->low);
  cairo_set_line_width (cr, 1);
  for (int i = (int) ceil (self->low / tick); i * tick <= self->high; i++)
    {
      double y = round (place_value (self, i * tick)) + 0.5;
      rw_cairo_set_colour (cr, rw_colour (0x808a98, i == 0 ? 0.8 : 0.25));
      cairo_move_to (cr, LEFT_MARGIN, y);
      cairo_line_to (cr, width - MARGIN, y);
      cairo_stroke (cr);
      rw_cairo_set_colour (cr, rw_colour (0x808a98, 1));
      draw_number (self, cr, i * tick, LEFT_MARGIN - 4, y);
    }
  draw_number (self, cr, 0, LEFT_MARGIN + 5, PLOT_HEIGHT - MARGIN);
  draw_number (self, cr, self->points[self->n_points - 1].along, width, PLOT_HEIGHT - MARGIN);
  if (self->pointed == RW_NONE)
    return;
  cairo_move_to (cr, place_along (self, self->pointed), MARGIN);
  cairo_line_to (cr, place_along (self, self->pointed), PLOT_HEIGHT - BOTTOM_MARGIN);
  cairo_stroke (cr);
}

static void
draw (GtkDrawingArea *area G_GNUC_UNUSED, cairo_t *cr, int width, int height G_GNUC_UNUSED,
      gpointer data)
{
  RwCrackPlot *self = data;
  draw_axes (self, cr, width);
  cairo_set_line_width (cr, 2);
  for (int mode = 2; mode >= 0; mode--)
    {
      cairo_new_path (cr);
      for (int i = 0; i < self->n_points; i++)
        if (!isnan (self->points[i].k[mode]))
          cairo_line_to (cr, place_along (self, i), place_value (self, self->points[i].k[mode]));
      rw_cairo_set_colour (cr, rw_colour (mode_colours[mode], 1));
      cairo_stroke (cr);
    }
}

static void
point_at (RwCrackPlot *self, int point)
{
  self->pointed = point;
  for (int mode = 0; mode < 3; mode++)
    {
      g_autofree char *figure =
          point != RW_NONE ? rw_text_number (" %.4g", self->points[point].k[mode]) : g_strdup ("");
      g_autofree char *text = g_strdup_printf ("K%d%s", mode + 1, figure);
      gtk_label_set_text (self->figures[mode], text);
    }
  gtk_widget_queue_draw (self->area);
  g_signal_emit (self, pointed_signal, 0);
}

static void
moved_cb (RwCrackPlot *self, double x)
{
  int nearest = 0;
  for (int i = 1; i < self->n_points; i++)
    if (fabs (place_along (self, i) - x) < fabs (place_along (self, nearest) - x))
      nearest = i;
  point_at (self, nearest);
}

static void
left_cb (RwCrackPlot *self)
{
  point_at (self, RW_NONE);
}

const RwFrontPoint *
rw_crack_plot_get_pointed (RwCrackPlot *self)
{
  return self->pointed != RW_NONE ? &self->points[self->pointed] : NULL;
}

static void
rw_crack_plot_finalize (GObject *object)
{
  g_free (RW_CRACK_PLOT (object)->points);
  G_OBJECT_CLASS (rw_crack_plot_parent_class)->finalize (object);
}

static void
rw_crack_plot_class_init (RwCrackPlotClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = rw_crack_plot_finalize;
  pointed_signal = rw_signal_new (klass, "pointed");
}

static void
rw_crack_plot_init (RwCrackPlot *self)
{
  self->area =
      g_object_new (GTK_TYPE_DRAWING_AREA, "content-height", PLOT_HEIGHT, "hexpand", TRUE, NULL);
  gtk_widget_add_css_class (self->area, "detail");
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self->area), draw, self, NULL);
  GtkEventController *motion = gtk_event_controller_motion_new ();
  rw_listen (motion, "motion", moved_cb, self);
  rw_listen (motion, "leave", left_cb, self);
  gtk_widget_add_controller (self->area, motion);
}

static GtkWidget *
create_key (RwCrackPlot *self)
{
  GtkWidget *key = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 4);
  for (int mode = 0; mode < 3; mode++)
    {
      GtkWidget *figure = rw_label_new ("", "detail");
      self->figures[mode] = GTK_LABEL (figure);
      gtk_widget_set_hexpand (figure, TRUE);
      gtk_box_append (GTK_BOX (key), rw_chip_new (rw_colour (mode_colours[mode], 1), 1));
      gtk_box_append (GTK_BOX (key), figure);
    }
  return key;
}

GtkWidget *
rw_crack_plot_new (const RwFrontPoint *points, int n_points, const char *title)
{
  RwCrackPlot *self = g_object_new (RW_TYPE_CRACK_PLOT, NULL);
  self->points = g_memdup2 (points, n_points * sizeof *points);
  self->n_points = n_points;
  for (int i = 0; i < 3 * n_points; i++)
    {
      self->low = fmin (self->low, points[i / 3].k[i % 3]);
      self->high = fmax (self->high, points[i / 3].k[i % 3]);
    }
  self->high += self->high > self->low ? 0.05 * (self->high - self->low) : 1;

  GtkWidget *card = rw_card_new (GTK_ORIENTATION_VERTICAL);
  gtk_box_append (GTK_BOX (card), rw_label_new (title, "heading"));
  gtk_box_append (GTK_BOX (card), self->area);
  gtk_box_append (GTK_BOX (card), create_key (self));
  gtk_box_append (GTK_BOX (self), card);
  left_cb (self);
  return GTK_WIDGET (self);
}
