#include "ui/results/rw-solve-mode.h"

#include "core/io/rw-load-case.h"
#include "ui/results/rw-crack-plot.h"
#include "ui/results/rw-probe-card.h"
#include "ui/results/rw-ratings-card.h"
#include "ui/results/rw-result-cards.h"
#include "ui/results/rw-result-files.h"
#include "ui/rw-signal.h"
#include "ui/rw-text.h"
#include "ui/rw-widgets.h"

/* The largest displacement as it is first drawn, as a share of the model. */
#define DRAWN_DISPLACEMENT 0.08
#define MAX_PLOTS 8

#define PEAK_COLOUR rw_colour (0xff1f8f, 1)
#define PROBE_COLOUR rw_colour (0x1c2430, 1)

static const struct
{
  RwResultKind kind;
  const char *label;
} fields[] = {
  { RW_RESULT_VON_MISES, "St_ress" },
  { RW_RESULT_DISPLACEMENT, "D_isplacement" },
  { RW_RESULT_TEMPERATURE, "_Temperature" },
  { RW_RESULT_HEAT_FLUX, "Heat _flux" },
};

/* The last button shows the removed details. */
#define DETAILS G_N_ELEMENTS (fields)

#define RW_TYPE_SOLVE_PAGE (rw_solve_page_get_type ())
G_DECLARE_FINAL_TYPE (RwSolvePage, rw_solve_page, RW, SOLVE_PAGE, GtkBox)

struct _RwSolvePage
{
  GtkBox parent_instance;
  RwDesk desk;
  RwStudy *study;
  GtkDropDown *steps;
  GtkWidget *controls;
  GtkToggleButton *field_buttons[DETAILS + 1];
  GtkCheckButton *deformed;
  GtkRange *magnification, *top;
  GtkBox *messages, *peaks, *probes, *plots;

  RwResults *results;             /* Those that are shown, or NULL. */
  const RwDetailRatings *ratings; /* Theirs, or NULL. */
  RwDisplay display;
  RwSpot pinned, pointed;
  RwIndex front_node;
};

G_DEFINE_FINAL_TYPE (RwSolvePage, rw_solve_page, GTK_TYPE_BOX)

static const RwMesh *
mesh_of (RwSolvePage *self)
{
  return rw_document_get_model (self->desk.document)->mesh;
}

static void
draw_mark (RwDrawing *drawing, RwVec3 at, RwColour colour)
{
  rw_drawing_add_dot (drawing, at, 15, rw_colour (0xffffff, 1));
  rw_drawing_add_dot (drawing, at, 10, colour);
}

static void
show_marks (RwSolvePage *self)
{
  rw_box_clear (self->probes);
  rw_viewport_set_layer (self->desk.viewport, RW_LAYER_MODE, NULL);
  if (self->results == NULL)
    return;
  const RwMesh *mesh = mesh_of (self);
  const RwPeak *peak = &self->results->peaks[self->display.kind];
  g_autoptr (RwDrawing) drawing = rw_drawing_new (mesh->xyz[0], RW_DEPTH_ON_TOP);
  if (self->display.shows_details)
    {
      rw_ratings_draw (drawing, rw_document_get_model (self->desk.document)->subdomains,
                       self->ratings);
      rw_viewport_set_layer (self->desk.viewport, RW_LAYER_MODE, drawing);
      return;
    }
  if (peak->node != RW_NONE)
    draw_mark (drawing, rw_display_place (&self->display, self->results, mesh, peak->node),
               PEAK_COLOUR);
  if (self->front_node != RW_NONE)
    draw_mark (drawing, rw_display_place (&self->display, self->results, mesh, self->front_node),
               PROBE_COLOUR);
  if (self->pinned.cell != RW_NONE)
    draw_mark (drawing, rw_spot_place (&self->pinned, mesh, self->results, &self->display),
               PROBE_COLOUR);
  rw_viewport_set_layer (self->desk.viewport, RW_LAYER_MODE, drawing);

  if (self->pointed.cell != RW_NONE)
    rw_probe_card_add (self->probes, "Under the pointer", &self->pointed, mesh, self->results);
  else if (self->pinned.cell != RW_NONE)
    rw_probe_card_add (self->probes, "Probe", &self->pinned, mesh, self->results);
  else
    gtk_box_append (self->probes,
                    rw_paragraph_new ("The pink dot is the peak. Point at the model to "
                                      "read values, and click to keep them.",
                                      "detail"));
}

static void
pointed_cb (RwSolvePage *self)
{
  const RwScene *scene = rw_view_get_scene (self->desk.view);
  RwPixel pixel;
  RwHit hit;
  self->pointed.cell = RW_NONE;
  if (self->results != NULL && scene != NULL
      && rw_viewport_get_pointer (self->desk.viewport, &pixel)
      && rw_scene_pick (scene, rw_camera_ray (rw_viewport_get_camera (self->desk.viewport), pixel),
                        &hit))
    self->pointed = rw_spot_find (mesh_of (self), self->results, &self->display, &hit);
  show_marks (self);
}

static void
clicked_cb (RwSolvePage *self)
{
  pointed_cb (self);
  self->pinned = self->pointed;
  show_marks (self);
}

static void
plot_pointed_cb (RwSolvePage *self, RwCrackPlot *plot)
{
  const RwFrontPoint *point = rw_crack_plot_get_pointed (plot);
  self->front_node = point != NULL && self->results != NULL ? point->node : RW_NONE;
  show_marks (self);
}

static double
find_magnification (RwSolvePage *self)
{
  double largest = self->results->peaks[RW_RESULT_DISPLACEMENT].value;
  if (!(largest > 0) || self->display.shows_details
      || !gtk_check_button_get_active (self->deformed))
    return 0;
  double factor = DRAWN_DISPLACEMENT * rw_box_diagonal (rw_mesh_bounds (mesh_of (self))) / largest
                  * exp2 (gtk_range_get_value (self->magnification));
  double power = pow (10, floor (log10 (factor)) - 1);
  return round (factor / power) * power;
}

static void
redisplay (RwSolvePage *self)
{
  if (self->results == NULL)
    return;
  for (gsize i = 0; i < G_N_ELEMENTS (fields); i++)
    if (gtk_toggle_button_get_active (self->field_buttons[i]))
      self->display.kind = fields[i].kind;
  const RwPeak *peak = &self->results->peaks[self->display.kind];
  self->display.top =
      peak->value - (1 - exp2 (gtk_range_get_value (self->top))) * (peak->value - peak->least);
  self->display.shows_details =
      self->ratings != NULL && gtk_toggle_button_get_active (self->field_buttons[DETAILS]);
  if (self->display.shows_details)
    self->display.top = rw_ratings_find_top (self->ratings);
  gtk_widget_set_sensitive (GTK_WIDGET (self->top), !self->display.shows_details);
  self->display.magnification = find_magnification (self);
  g_autofree char *factor = rw_text_number ("%.6g", self->display.magnification),
                  *label = g_strconcat ("_Deformed", self->display.magnification > 0 ? " ×" : NULL,
                                        factor, NULL);
  gtk_check_button_set_label (self->deformed, label);
  gtk_widget_set_sensitive (GTK_WIDGET (self->magnification), self->display.magnification > 0);
  rw_study_display (self->study, self->desk.view, peak->node != RW_NONE ? &self->display : NULL);
  show_marks (self);
}

static void
offer_fields (RwSolvePage *self)
{
  gboolean is_chosen =
      self->results->peaks[self->display.kind].node != RW_NONE
      && (self->ratings != NULL || !gtk_toggle_button_get_active (self->field_buttons[DETAILS]));
  gtk_widget_set_visible (GTK_WIDGET (self->field_buttons[DETAILS]), self->ratings != NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (fields); i++)
    {
      gboolean exists = self->results->peaks[fields[i].kind].node != RW_NONE;
      gtk_widget_set_visible (GTK_WIDGET (self->field_buttons[i]), exists);
      if (exists && !is_chosen)
        gtk_toggle_button_set_active (self->field_buttons[i], is_chosen = TRUE);
    }
  gtk_widget_set_sensitive (GTK_WIDGET (self->deformed),
                            self->results->peaks[RW_RESULT_DISPLACEMENT].value > 0);
}

static void
add_plots (RwSolvePage *self)
{
  const RwGroups *groups = rw_document_get_model (self->desk.document)->groups;
  const RwFrontPoint *points = (const RwFrontPoint *) self->results->crack->data;
  int n = (int) self->results->crack->len;
  for (int first = 0, end = 1; first < n && points[first].front < MAX_PLOTS; first = end++)
    {
      while (end < n && points[end].front == points[first].front)
        end++;
      g_autofree char *title =
          g_strdup_printf ("K along %s", rw_groups_get (groups, points[first].group)->name);
      GtkWidget *plot = rw_crack_plot_new (points + first, end - first, title);
      rw_listen (plot, "pointed", plot_pointed_cb, self);
      gtk_box_append (self->plots, plot);
    }
}

static void
add_message (RwSolvePage *self, const char *text, const char *style)
{
  GtkWidget *card = rw_card_new (GTK_ORIENTATION_VERTICAL);
  g_autofree char *valid = rw_text_message (text);
  gtk_widget_add_css_class (card, style);
  gtk_box_append (GTK_BOX (card), rw_paragraph_new (valid, NULL));
  gtk_box_append (self->messages, card);
}

static void
study_changed_cb (RwSolvePage *self)
{
  const RwSolvedState *run = rw_study_get_current (self->study),
                      *other = rw_study_get_other (self->study);
  g_clear_pointer (&self->results, rw_results_unref);
  self->pinned.cell = self->pointed.cell = self->front_node = RW_NONE;
  rw_box_clear (self->messages);
  rw_box_clear (self->peaks);
  rw_box_clear (self->plots);
  if (rw_study_get_failure (self->study) != NULL)
    add_message (self, rw_study_get_failure (self->study)->message, "failure");
  gtk_widget_set_visible (self->controls, run != NULL);
  if (run != NULL || other != NULL)
    rw_peaks_card_add (self->peaks, other, run);
  if (run != NULL)
    {
      self->results = rw_results_ref (run->results);
      self->ratings = run->ratings;
      if (self->ratings != NULL)
        rw_ratings_card_add (self->peaks, rw_document_get_model (self->desk.document)->subdomains,
                             self->ratings);
      for (guint i = 0; i < self->results->warnings->len; i++)
        add_message (self, self->results->warnings->pdata[i], "caution");
      add_plots (self);
      offer_fields (self);
      redisplay (self);
    }
  else
    rw_study_display (self->study, self->desk.view, NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->messages),
                          gtk_widget_get_first_child (GTK_WIDGET (self->messages)) != NULL);
  show_marks (self);
}

static void
list_steps (RwSolvePage *self)
{
  const GArray *steps = rw_document_get_model (self->desk.document)->analysis->steps;
  const RwSolvedState *run = rw_study_get_current (self->study);
  run = run != NULL ? run : rw_study_get_other (self->study);
  g_autoptr (GtkStringList) names = gtk_string_list_new (NULL);
  int chosen = 0;
  for (int i = 0; i < (int) steps->len; i++)
    {
      gtk_string_list_append (names, g_array_index (steps, RwStep, i).name);
      if (rw_step_is_solvable (&g_array_index (steps, RwStep, i)))
        chosen = i;
    }
  if (run != NULL && run->results->step != RW_NONE && run->results->step < (int) steps->len)
    chosen = run->results->step;
  gtk_drop_down_set_model (self->steps, G_LIST_MODEL (names));
  gtk_drop_down_set_selected (self->steps, chosen);
  gtk_widget_set_visible (GTK_WIDGET (self->steps), steps->len > 1);
}

static void
solve (GtkWidget *page)
{
  RwSolvePage *self = RW_SOLVE_PAGE (page);
  rw_study_solve (self->study, gtk_widget_get_visible (GTK_WIDGET (self->steps))
                                   ? (int) gtk_drop_down_get_selected (self->steps)
                                   : RW_NONE);
}

static void
rw_solve_page_dispose (GObject *object)
{
  RwSolvePage *self = RW_SOLVE_PAGE (object);
  g_clear_pointer (&self->results, rw_results_unref);
  if (self->desk.view != NULL)
    rw_study_display (self->study, self->desk.view, NULL);
  g_clear_object (&self->desk.view);
  G_OBJECT_CLASS (rw_solve_page_parent_class)->dispose (object);
}

static void
rw_solve_page_class_init (RwSolvePageClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = rw_solve_page_dispose;
}

/* Its values are powers of two. */
static GtkRange *
add_slider (RwSolvePage *self, int row, GtkWidget *label, double least, double most)
{
  GtkWidget *slider = gtk_scale_new_with_range (GTK_ORIENTATION_HORIZONTAL, least, most, 0.25);
  g_object_set (slider, "hexpand", TRUE, "focus-on-click", FALSE, NULL);
  gtk_range_set_value (GTK_RANGE (slider), 0);
  rw_listen (slider, "value-changed", redisplay, self);
  gtk_widget_set_size_request (label, 150, -1);
  gtk_grid_attach (GTK_GRID (self->controls), label, 0, row, 1, 1);
  gtk_grid_attach (GTK_GRID (self->controls), slider, 1, row, 1, 1);
  return GTK_RANGE (slider);
}

static void
create_controls (RwSolvePage *self)
{
  self->controls = gtk_grid_new ();
  GtkWidget *choices = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 0);
  gtk_widget_add_css_class (choices, "linked");
  gtk_widget_add_css_class (choices, "modes");
  for (gsize i = 0; i <= DETAILS; i++)
    {
      GtkToggleButton *button = self->field_buttons[i] = g_object_new (
          GTK_TYPE_TOGGLE_BUTTON, "label", i < DETAILS ? fields[i].label : "D_etails",
          "use-underline", TRUE, "active", i == 0, "focus-on-click", FALSE, "hexpand", TRUE, NULL);
      gtk_label_set_ellipsize (GTK_LABEL (gtk_button_get_child (GTK_BUTTON (button))),
                               PANGO_ELLIPSIZE_END);
      if (i > 0)
        gtk_toggle_button_set_group (button, self->field_buttons[0]);
      rw_listen (button, "toggled", redisplay, self);
      gtk_box_append (GTK_BOX (choices), GTK_WIDGET (button));
    }
  gtk_grid_attach (GTK_GRID (self->controls), choices, 0, 0, 2, 1);
  self->deformed = g_object_new (GTK_TYPE_CHECK_BUTTON, "label", "_Deformed", "use-underline", TRUE,
                                 "focus-on-click", FALSE, NULL);
  rw_listen (self->deformed, "toggled", redisplay, self);
  self->magnification = add_slider (self, 1, GTK_WIDGET (self->deformed), -5, 3);
  self->top = add_slider (self, 2, rw_label_new ("Top of the colours", NULL), -6, 0);
}

static GtkBox *
add_section (RwSolvePage *self)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 12);
  gtk_box_append (GTK_BOX (self), box);
  return GTK_BOX (box);
}

static void
rw_solve_page_init (RwSolvePage *self)
{
  g_object_set (self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 12, NULL);
  self->display.kind = fields[0].kind;
  self->steps = g_object_new (GTK_TYPE_DROP_DOWN, "focus-on-click", FALSE, NULL);
  GtkWidget *button =
      g_object_new (GTK_TYPE_BUTTON, "label", "Solve", "focus-on-click", FALSE, "tooltip-text",
                    "Linear statics or steady conduction (Enter)", NULL);
  gtk_widget_add_css_class (button, "suggested-action");
  rw_listen (button, "clicked", solve, self);
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->steps));
  gtk_box_append (GTK_BOX (self), button);
  self->messages = add_section (self);
  create_controls (self);
  gtk_box_append (GTK_BOX (self), self->controls);
  self->peaks = add_section (self);
  self->probes = add_section (self);
  self->plots = add_section (self);
}

static GtkWidget *
new_page (const RwDesk *desk)
{
  RwSolvePage *self = g_object_new (RW_TYPE_SOLVE_PAGE, NULL);
  self->desk = *desk;
  g_object_ref (desk->view); /* For the page's end, which may be the window's too. */
  self->study = rw_study_of (desk->document);
  gtk_box_append (GTK_BOX (self), rw_result_files_new (desk->document));
  rw_listen (self->study, "changed", study_changed_cb, self);
  rw_listen (desk->document, "changed", list_steps, self);
  /* The card is made anew as the pointer leaves a plot, so it must not be what is entered. */
  gtk_widget_set_can_target (GTK_WIDGET (self->probes), FALSE);
  rw_listen (desk->viewport, "pointed", pointed_cb, self);
  rw_listen (desk->viewport, "clicked", clicked_cb, self);
  list_steps (self);
  study_changed_cb (self);
  return GTK_WIDGET (self);
}

const RwMode rw_solve_mode = {
  .name = "solve", .title = "Solve", .key = "v", .new_page = new_page, .apply = solve
};
