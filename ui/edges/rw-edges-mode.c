#include "ui/edges/rw-edges-mode.h"

#include "core/groups/rw-rulings.h"
#include "core/ops/rw-op-edges.h"
#include "render/rw-snap-sign.h"
#include "ui/rw-signal.h"
#include "ui/rw-survey.h"
#include "ui/rw-text.h"
#include "ui/rw-widgets.h"

#define SHARP_COLOUR rw_colour (0xed2020, 1)
/* In pixels: this near to the border of a face, a click means that edge. */
#define BORDER_REACH 6

#define RW_TYPE_EDGES_PAGE (rw_edges_page_get_type ())
G_DECLARE_FINAL_TYPE (RwEdgesPage, rw_edges_page, RW, EDGES_PAGE, GtkBox)

struct _RwEdgesPage
{
  GtkBox parent_instance;
  RwDesk desk;
  RwSurvey *survey;
  GtkDropDown *methods; /* Recognition, then the detectors. */
  GtkRange *threshold;
  GtkWidget *detector_rows, *marking_rows;
  GtkLabel *summary;
};

G_DEFINE_FINAL_TYPE (RwEdgesPage, rw_edges_page, GTK_TYPE_BOX)

/* RW_NONE for recognition. */
static int
chosen_detector (RwEdgesPage *self)
{
  return (int) gtk_drop_down_get_selected (self->methods) - 1;
}

static void
show_edges (RwEdgesPage *self)
{
  const RwLandmarks *landmarks = rw_survey_get (self->survey);
  int detector = chosen_detector (self);
  const GArray *weighed =
      detector != RW_NONE ? rw_survey_get_weighed (self->survey, detector) : NULL;
  if (landmarks == NULL || (detector != RW_NONE && weighed == NULL))
    {
      gtk_label_set_text (self->summary, "Looking for sharp edges…");
      return;
    }
  const RwOutline *outline = landmarks->outline;
  g_autoptr (GArray) edges =
      weighed != NULL ? rw_detector_select (weighed, gtk_range_get_value (self->threshold))
                      : rw_outline_list (outline, RW_OUTLINE_SHARP);
  g_autoptr (RwDrawing) drawing =
      rw_drawing_new (rw_viewport_get_camera (self->desk.viewport)->target, RW_DEPTH_THROUGH);
  RW_FOREACH_INDEX (edges, edge)
    {
      RwSegment segment = rw_outline_segment (outline, edge);
      rw_segment_draw (&segment, 3, SHARP_COLOUR, drawing);
    }
  rw_viewport_set_layer (self->desk.viewport, RW_LAYER_MODE, drawing);

  g_autofree char *count = rw_text_count (edges->len, "sharp edge");
  g_autofree char *length = rw_text_number ("%.6g", rw_outline_length (outline, edges));
  g_autofree char *text = g_strdup_printf ("%s, %s long in all", count, length);
  gtk_label_set_text (self->summary, text);
}

/* The edge that a click would change, or RW_NONE. */
static int
aim (RwEdgesPage *self, RwRuling *ruling)
{
  const RwScene *scene = rw_view_get_pick_scene (self->desk.view);
  const RwLandmarks *landmarks = rw_survey_get (self->survey);
  const RwCamera *camera = rw_viewport_get_camera (self->desk.viewport);
  RwPixel pixel;
  RwHit hit;
  if (chosen_detector (self) != RW_NONE || scene == NULL || landmarks == NULL
      || !rw_viewport_get_pointer (self->desk.viewport, &pixel)
      || !rw_scene_pick_near (scene, camera, pixel, &hit))
    return RW_NONE;
  int edge = rw_outline_nearest_border (landmarks->outline, hit.point, RW_OUTLINE_RIMS);
  if (edge == RW_NONE
      || rw_outline_distance (landmarks->outline, edge, hit.point)
             > BORDER_REACH * camera->pixel_size)
    edge = rw_outline_nearest_edge (landmarks->outline, hit.point);
  if (edge == RW_NONE || !rw_outline_can_rule (landmarks->outline, edge))
    return RW_NONE;
  RwSegment segment = rw_outline_segment (landmarks->outline, edge);
  *ruling = rw_shapes_is_sharp (landmarks->shapes, segment.ends[0], segment.ends[1])
                ? RW_RULED_SMOOTH
                : RW_RULED_SHARP;
  return edge;
}

static void
show_aim (RwEdgesPage *self)
{
  RwRuling ruling;
  int edge = aim (self, &ruling);
  g_autoptr (RwDrawing) drawing =
      rw_drawing_new (rw_viewport_get_camera (self->desk.viewport)->target, RW_DEPTH_ON_TOP);
  if (edge != RW_NONE)
    {
      g_autoptr (GArray) segments =
          rw_outline_pick (rw_survey_get (self->survey)->outline, edge,
                           rw_viewport_holds_control (self->desk.viewport));
      rw_segments_draw (segments, 5, ruling == RW_RULED_SHARP ? RW_COLOUR_TAKEN : RW_COLOUR_AIMED,
                        drawing);
    }
  rw_viewport_set_layer (self->desk.viewport, RW_LAYER_HOVER, drawing);
}

static void
planned_cb (const RwOutcome *outcome, gpointer notice)
{
  if (outcome->error != NULL && !g_error_matches (outcome->error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    rw_notice_show_error (notice, "No edge was changed", outcome->error);
}

static void
commit (RwEdgesPage *self, const RwArgs *args, const char *title)
{
  rw_document_preview (self->desk.document, args, planned_cb, self->desk.notice);
  rw_document_commit_preview (self->desk.document, title);
}

static void
clicked_cb (RwEdgesPage *self)
{
  RwRuling ruling;
  int edge = aim (self, &ruling);
  if (edge == RW_NONE)
    return;
  g_autoptr (RwArgs) args = rw_args_new (&rw_operator_edges);
  rw_args_set_vector (args, ruling == RW_RULED_SHARP ? "sharp" : "smooth",
                      rw_outline_segment (rw_survey_get (self->survey)->outline, edge).middle,
                      NULL);
  rw_args_set_flag (args, "single", rw_viewport_holds_control (self->desk.viewport), NULL);
  commit (self, args, ruling == RW_RULED_SHARP ? "Mark edges sharp" : "Mark edges smooth");
}

static void
forget_cb (RwEdgesPage *self)
{
  g_autoptr (RwArgs) args = rw_args_new (&rw_operator_edges);
  rw_args_set_flag (args, "clear", TRUE, NULL);
  commit (self, args, "Forget marked edges");
}

static void
adopt_detector (GtkWidget *page)
{
  RwEdgesPage *self = RW_EDGES_PAGE (page);
  if (chosen_detector (self) == RW_NONE)
    return;
  const char *name = rw_detector_name (chosen_detector (self));
  g_autofree char *title =
      g_strdup_printf ("Mark edges by %s, %.0f°", name, gtk_range_get_value (self->threshold));
  g_autoptr (RwArgs) args = rw_args_new (&rw_operator_edges);
  rw_args_set (args, "detector", name, NULL);
  rw_args_set_number (args, "threshold", gtk_range_get_value (self->threshold), NULL);
  commit (self, args, title);
  gtk_drop_down_set_selected (self->methods, 0);
}

static void
refresh (RwEdgesPage *self)
{
  gtk_widget_set_visible (self->detector_rows, chosen_detector (self) != RW_NONE);
  gtk_widget_set_visible (self->marking_rows, chosen_detector (self) == RW_NONE);
  show_edges (self);
  show_aim (self);
}

static GtkWidget *
create_button (const char *label, const char *tooltip)
{
  return g_object_new (GTK_TYPE_BUTTON, "label", label, "tooltip-text", tooltip, "focus-on-click",
                       FALSE, NULL);
}

static GtkWidget *
create_detector_rows (RwEdgesPage *self)
{
  GtkWidget *rows = gtk_box_new (GTK_ORIENTATION_VERTICAL, 12);
  GtkWidget *scale = gtk_scale_new_with_range (GTK_ORIENTATION_HORIZONTAL, 1, 120, 1);
  GtkWidget *adopt =
      create_button ("Use These Edges",
                     "Make all tools take just these as sharp, in place of earlier marks (Enter)");
  self->threshold = GTK_RANGE (scale);
  g_object_set (scale, "draw-value", TRUE, "value-pos", GTK_POS_RIGHT, "round-digits", 0, NULL);
  gtk_range_set_value (self->threshold, RW_DEFAULT_THRESHOLD);
  gtk_widget_add_css_class (adopt, "suggested-action");
  rw_listen (scale, "value-changed", show_edges, self);
  rw_listen (adopt, "clicked", adopt_detector, self);
  gtk_box_append (GTK_BOX (rows), rw_label_new ("Threshold, in degrees", NULL));
  gtk_box_append (GTK_BOX (rows), scale);
  gtk_box_append (GTK_BOX (rows), adopt);
  return rows;
}

static GtkWidget *
create_marking_rows (RwEdgesPage *self)
{
  GtkWidget *rows = gtk_box_new (GTK_ORIENTATION_VERTICAL, 12);
  GtkWidget *forget = create_button ("Forget All Marks", "Leave every edge to recognition again");
  rw_listen (forget, "clicked", forget_cb, self);
  gtk_box_append (GTK_BOX (rows),
                  rw_paragraph_new ("Click a chain of edges to mark it sharp, or a sharp one to "
                                    "mark it smooth. Hold Ctrl for a single edge.",
                                    "dim-label"));
  gtk_box_append (GTK_BOX (rows), forget);
  return rows;
}

static void
rw_edges_page_dispose (GObject *object)
{
  g_autoptr (RwViewport) viewport = g_steal_pointer (&RW_EDGES_PAGE (object)->desk.viewport);
  if (viewport != NULL)
    rw_viewport_set_layer (viewport, RW_LAYER_HOVER, NULL);
  G_OBJECT_CLASS (rw_edges_page_parent_class)->dispose (object);
}

static void
rw_edges_page_class_init (RwEdgesPageClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = rw_edges_page_dispose;
}

static void
rw_edges_page_init (RwEdgesPage *self)
{
  static const char *const methods[RW_N_DETECTORS + 2] = {
    "Recognised shapes and marks",        "Angle between facets (SOD)",
    "Angle between wider normals (ESOD)", "Fitted polynomial (BFP)",
    "Angle between polynomials (ABBFP)",  "Curvature invariant",
  };
  g_object_set (self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 12, NULL);
  self->methods = GTK_DROP_DOWN (gtk_drop_down_new_from_strings (methods));
  self->summary = GTK_LABEL (rw_paragraph_new ("", "heading"));
  self->detector_rows = create_detector_rows (self);
  self->marking_rows = create_marking_rows (self);
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->methods));
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->summary));
  gtk_box_append (GTK_BOX (self), self->detector_rows);
  gtk_box_append (GTK_BOX (self), self->marking_rows);
}

/* The list would take Enter for itself. */
static void
method_chosen_cb (RwEdgesPage *self)
{
  refresh (self);
  gtk_widget_grab_focus (chosen_detector (self) != RW_NONE ? GTK_WIDGET (self->threshold)
                                                           : GTK_WIDGET (self->desk.viewport));
}

static GtkWidget *
new_page (const RwDesk *desk)
{
  RwEdgesPage *self = g_object_new (RW_TYPE_EDGES_PAGE, NULL);
  self->desk = *desk;
  self->survey = rw_survey_of (desk->document);
  g_object_ref (desk->viewport);
  rw_listen (self->methods, "notify::selected", method_chosen_cb, self);
  rw_listen (self->survey, "changed", refresh, self);
  rw_listen (desk->viewport, "pointed", show_aim, self);
  rw_listen (desk->viewport, "camera-changed", show_aim, self);
  rw_listen (desk->viewport, "clicked", clicked_cb, self);
  refresh (self);
  return GTK_WIDGET (self);
}

const RwMode rw_edges_mode = {
  .name = "edges", .title = "Sharp Edges", .key = "e", .new_page = new_page, .apply = adopt_detector
};
