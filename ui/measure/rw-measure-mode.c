#include "ui/measure/rw-measure-mode.h"

#include "render/rw-gauge.h"
#include "render/rw-snap-sign.h"
#include "ui/rw-signal.h"
#include "ui/rw-survey.h"
#include "ui/rw-text.h"
#include "ui/rw-widgets.h"

/* Lengths below this share of the model are round-off. */
#define ROUND_OFF 1e-9

#define RW_TYPE_MEASURE_PAGE (rw_measure_page_get_type ())
G_DECLARE_FINAL_TYPE (RwMeasurePage, rw_measure_page, RW, MEASURE_PAGE, GtkBox)

struct _RwMeasurePage
{
  GtkBox parent_instance;
  RwDesk desk;
  RwSurvey *survey;
  GtkBox *cards;

  RwSnap snaps[3]; /* Those that were clicked, then the one under the pointer. */
  int n_clicked;
};

G_DEFINE_FINAL_TYPE (RwMeasurePage, rw_measure_page, GTK_TYPE_BOX)

static double
model_size (RwMeasurePage *self)
{
  return rw_box_diagonal (rw_viewport_get_camera (self->desk.viewport)->bounds);
}

static GtkWidget *
add_card (RwMeasurePage *self, const char *title)
{
  GtkWidget *card = rw_card_new (GTK_ORIENTATION_VERTICAL);
  gtk_box_append (GTK_BOX (card), rw_label_new (title, "heading"));
  gtk_box_append (self->cards, card);
  return card;
}

/* Takes @value. */
static void
add_row (GtkWidget *card, const char *name, char *value)
{
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 12);
  GtkWidget *figure = rw_label_new (value, "numeric");
  g_object_set (figure, "hexpand", TRUE, "xalign", 1.0, "selectable", TRUE, NULL);
  gtk_box_append (GTK_BOX (row), rw_label_new (name, "dim-label"));
  gtk_box_append (GTK_BOX (row), figure);
  gtk_box_append (GTK_BOX (card), row);
  g_free (value);
}

static void
add_length (RwMeasurePage *self, GtkWidget *card, const char *name, double length)
{
  if (!isnan (length))
    add_row (card, name,
             rw_text_number ("%.6g", length < ROUND_OFF * model_size (self) ? 0 : length));
}

static void
add_angle (GtkWidget *card, const char *name, double degrees)
{
  g_autofree char *figure = rw_text_number ("%.6g", round (degrees * 1e3) / 1e3);
  add_row (card, name, g_strconcat (figure, "°", NULL));
}

static void
describe_patch (RwMeasurePage *self, GtkWidget *card, int patch)
{
  const RwLandmarks *landmarks = rw_survey_get (self->survey);
  const RwSurface *surface = rw_shapes_surface (landmarks->shapes, patch);
  if (surface->kind == RW_SURFACE_CONE)
    add_angle (card, "Half angle", surface->half_angle * 180 / G_PI);
  if (surface->kind == RW_SURFACE_TORUS)
    {
      add_length (self, card, "Tube radius", surface->radius);
      add_length (self, card, "Ring radius", surface->major_radius);
    }
  add_row (card, "Area", rw_text_number ("%.6g", landmarks->extents[patch].area));
}

static void
describe (RwMeasurePage *self, const char *rank, const RwSnap *snap)
{
  g_autofree char *title = g_strdup_printf (
      "%s: %s", rank, snap->kind != RW_SNAP_NONE ? rw_snap_name (snap->kind) : "point");
  GtkWidget *card = add_card (self, title);
  add_row (card, "At", rw_text_vector (snap->point, model_size (self) / 100));
  if (snap->kind == RW_SNAP_PLANE)
    add_row (card, "Normal", rw_text_vector (snap->normal, 1));
  if (rw_length (snap->direction) > 0)
    add_row (card, "Direction", rw_text_vector (snap->direction, 1));
  if (snap->radius > 0)
    {
      add_length (self, card, "Radius", snap->radius);
      add_length (self, card, "Diameter", 2 * snap->radius);
    }
  if (snap->kind == RW_SNAP_AXIS)
    add_length (self, card, "Length", rw_distance (snap->point, snap->far_end));
  if (snap->rim != NULL)
    add_length (self, card, "Length", snap->rim->length);
  if (snap->patch != RW_NONE)
    describe_patch (self, card, snap->patch);
}

static void
compare (RwMeasurePage *self, RwDrawing *drawing)
{
  RwGauging gauging = rw_gauge (&self->snaps[0], &self->snaps[1]);
  GtkWidget *card = add_card (self, "Between them");
  add_length (self, card, "Distance", gauging.distance);
  add_length (self, card, "Wall to wall", gauging.gap);
  if (!isnan (gauging.distance))
    {
      add_row (card, "Along x, y, z",
               rw_text_vector (rw_sub (gauging.ends[1], gauging.ends[0]), model_size (self) / 100));
      rw_drawing_add_line (drawing, gauging.ends[0], gauging.ends[1], 3, RW_COLOUR_TAKEN);
      for (int i = 0; i < 2; i++)
        rw_drawing_add_line (drawing, gauging.ends[i], self->snaps[i].point, 1, RW_COLOUR_TAKEN);
    }
  if (!isnan (gauging.angle))
    add_angle (card, "Angle", gauging.angle);
  if (gauging.angle > 0.02 && gauging.angle < 89.999)
    add_angle (card, "Its supplement", 180 - gauging.angle);
}

static gboolean
aim (RwMeasurePage *self, RwSnap *snap)
{
  const RwScene *scene = rw_view_get_pick_scene (self->desk.view);
  const RwLandmarks *landmarks = rw_survey_get (self->survey);
  RwViewport *viewport = self->desk.viewport;
  RwPixel pixel;
  return scene != NULL && rw_viewport_get_pointer (viewport, &pixel)
         && rw_snap_find (scene, landmarks, rw_viewport_get_camera (viewport), pixel,
                          rw_viewport_holds_control (viewport) ? RW_AIM_FREELY : RW_AIM_TO_MEASURE,
                          snap);
}

/* What is under the pointer stands in for the next click, so that figures show before it. */
static void
refresh (RwMeasurePage *self)
{
  const RwCamera *camera = rw_viewport_get_camera (self->desk.viewport);
  int n_snaps = self->n_clicked + aim (self, &self->snaps[self->n_clicked]);
  g_autoptr (RwDrawing) drawing = rw_drawing_new (camera->target, RW_DEPTH_ON_TOP);
  rw_box_clear (self->cards);
  for (int i = 0; i < n_snaps; i++)
    {
      rw_snap_draw (&self->snaps[i], camera,
                    i < self->n_clicked ? RW_COLOUR_TAKEN : RW_COLOUR_AIMED, drawing);
      if (i < 2)
        describe (self, i == 0 ? "First" : "Second", &self->snaps[i]);
    }
  if (n_snaps >= 2)
    compare (self, drawing);
  rw_viewport_set_layer (self->desk.viewport, RW_LAYER_MODE, drawing);
}

static void
clicked_cb (RwMeasurePage *self)
{
  RwSnap snap;
  gboolean found = aim (self, &snap);
  if (!found || self->n_clicked == 2)
    self->n_clicked = 0;
  if (found)
    self->snaps[self->n_clicked++] = snap;
  refresh (self);
}

/* Snaps borrow from the landmarks. */
static void
start_again (RwMeasurePage *self)
{
  self->n_clicked = 0;
  refresh (self);
}

static void
rw_measure_page_class_init (RwMeasurePageClass *klass G_GNUC_UNUSED)
{
}

static void
rw_measure_page_init (RwMeasurePage *self)
{
  g_object_set (self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 12, NULL);
  self->cards = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 12));
  gtk_box_append (GTK_BOX (self),
                  rw_paragraph_new ("Click two corners, nodes, edges, circles or faces. Hold Ctrl "
                                    "for the bare point under the pointer.",
                                    "dim-label"));
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->cards));
}

static GtkWidget *
new_page (const RwDesk *desk)
{
  RwMeasurePage *self = g_object_new (RW_TYPE_MEASURE_PAGE, NULL);
  self->desk = *desk;
  self->survey = rw_survey_of (desk->document);
  rw_listen (self->survey, "changed", start_again, self);
  rw_listen (desk->viewport, "pointed", refresh, self);
  rw_listen (desk->viewport, "camera-changed", refresh, self);
  rw_listen (desk->viewport, "clicked", clicked_cb, self);
  refresh (self);
  return GTK_WIDGET (self);
}

const RwMode rw_measure_mode = {
  .name = "measure", .title = "Measure", .key = "u", .new_page = new_page
};
