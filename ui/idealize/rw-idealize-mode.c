#include "ui/idealize/rw-idealize-mode.h"

#include "core/ops/rw-op-idealize.h"
#include "ui/idealize/rw-ideal-cards.h"
#include "ui/rw-report-panel.h"
#include "ui/rw-signal.h"
#include "ui/rw-text.h"
#include "ui/rw-widgets.h"

#define PAGE_KEY "idealize-page"

#define RW_TYPE_IDEALIZE_PAGE (rw_idealize_page_get_type ())
G_DECLARE_FINAL_TYPE (RwIdealizePage, rw_idealize_page, RW, IDEALIZE_PAGE, GtkBox)

struct _RwIdealizePage
{
  GtkBox parent_instance;
  RwDesk desk; /* Its viewport, view and document are referenced, and NULL once it has ended. */
  GArray *rulings[RW_N_DOMAIN_KINDS]; /* RwVec3 */
  int pointed;                        /* A part, or RW_NONE. */
  gboolean is_drawn;                  /* The model's layer is the page's. */
  gboolean is_planned;

  GtkEditable *size, *below;
  GtkRange *ratio, *step, *variant;
  GtkGrid *form, *construction;
  GtkCheckButton *quadratic, *keeps_mass;
  GtkToggleButton *shows_parts, *shows_surfaces, *shows_model;
  AdwBin *scale;
  GtkLabel *step_text, *summary, *failure;
  GtkWidget *forget, *commit;
  GtkBox *cards, *report;
};

G_DEFINE_FINAL_TYPE (RwIdealizePage, rw_idealize_page, GTK_TYPE_BOX)

/* Its account is NULL while the document has no idealisation on trial. */
static RwIdealStage
read_stage (RwIdealizePage *self)
{
  const RwReport *report =
      self->desk.viewport != NULL ? rw_document_get_report (self->desk.document) : NULL;
  RwIdealStage stage = { report != NULL ? rw_edit_idealization (report->edit) : NULL,
                         (int) lround (gtk_range_get_value (self->variant)) - 1,
                         (int) lround (gtk_range_get_value (self->step)) - 1 };
  if (stage.account != NULL)
    stage.variant = MIN (stage.variant, (int) stage.account->constructions->len - 1);
  return stage;
}

static RwDrawing *
new_drawing (RwIdealizePage *self, RwDepth depth)
{
  return rw_drawing_new (rw_viewport_get_camera (self->desk.viewport)->target, depth);
}

static void
give_back_model_layer (RwIdealizePage *self)
{
  const RwScene *scene = rw_view_get_scene (self->desk.view);
  if (self->is_drawn && scene != NULL)
    {
      rw_viewport_set_layer (self->desk.viewport, RW_LAYER_MODEL, scene->drawing);
      rw_viewport_set_layer (self->desk.viewport, RW_LAYER_LOADS, scene->signs);
    }
  rw_viewport_set_layer (self->desk.viewport, RW_LAYER_MODE, NULL);
  rw_viewport_set_layer (self->desk.viewport, RW_LAYER_HOVER, NULL);
  self->is_drawn = FALSE;
}

static void
redraw (RwIdealizePage *self)
{
  if (self->desk.viewport == NULL)
    return;
  RwIdealStage stage = read_stage (self);
  gboolean shows_surfaces = gtk_toggle_button_get_active (self->shows_surfaces);
  gboolean is_own = stage.account != NULL && !gtk_toggle_button_get_active (self->shows_model);
  g_autofree char *step = is_own ? rw_ideal_dup_step_text (stage) : NULL;
  rw_label_show (self->step_text, step);
  gtk_widget_set_visible (GTK_WIDGET (self->construction), is_own);
  adw_bin_set_child (self->scale, !is_own          ? NULL
                                  : shows_surfaces ? rw_ideal_scale_new (stage.account)
                                                   : rw_ideal_key_new ());
  self->pointed = RW_NONE;
  give_back_model_layer (self);
  if (!is_own)
    return;
  g_autoptr (RwDrawing) opaque = new_drawing (self, RW_DEPTH_SOLID);
  g_autoptr (RwDrawing) veil = new_drawing (self, RW_DEPTH_THROUGH);
  (shows_surfaces ? rw_ideal_draw_surfaces : rw_ideal_draw_parts) (stage, opaque, veil);
  rw_viewport_set_layer (self->desk.viewport, RW_LAYER_MODEL, opaque);
  rw_viewport_set_layer (self->desk.viewport, RW_LAYER_LOADS, NULL);
  rw_viewport_set_layer (self->desk.viewport, RW_LAYER_MODE, veil);
  self->is_drawn = TRUE;
}

static void
variant_cb (RwIdealizePage *self)
{
  RwIdealStage stage = read_stage (self);
  int n_steps = stage.account != NULL ? rw_ideal_stage_count_steps (stage) : 1;
  gtk_range_set_range (self->step, 1, n_steps);
  gtk_range_set_value (self->step, n_steps);
  redraw (self);
}

static void
tried_cb (RwIdealizePage *self)
{
  const RwIdealization *account = read_stage (self).account;
  if (self->desk.viewport == NULL)
    return;
  const RwReport *report = account != NULL ? rw_document_get_report (self->desk.document) : NULL;
  g_autofree char *summary = account != NULL ? rw_ideal_dup_summary (account) : NULL;
  rw_label_show (self->summary, summary);
  gtk_widget_set_sensitive (self->commit, report != NULL && report->edit->removed_cells->len > 0);
  rw_box_clear (self->cards);
  rw_report_panel_fill (self->report, report);
  if (account != NULL)
    {
      rw_ideal_cards_append (self->cards, account);
      gtk_range_set_range (self->variant, 1, account->constructions->len);
      gtk_widget_set_sensitive (GTK_WIDGET (self->variant), account->constructions->len > 1);
    }
  variant_cb (self);
}

/* The document may answer after the page has ended, so the answer goes through the document. */
static void
planned_cb (const RwOutcome *outcome, gpointer document)
{
  RwIdealizePage *self = g_object_get_data (document, PAGE_KEY);
  if (self == NULL || outcome->error == NULL)
    return;
  g_autofree char *cause = g_utf8_make_valid (outcome->error->message, -1);
  rw_label_show (self->failure, cause);
  self->is_planned = FALSE;
}

static RwArgs *
read_args (RwIdealizePage *self, GError **error)
{
  g_autoptr (RwArgs) args = rw_args_new (&rw_operator_idealize);
  const char *below = gtk_editable_get_text (self->below);
  if (!rw_args_set (args, "size", gtk_editable_get_text (self->size), error)
      || (below[0] != '\0' && !rw_args_set (args, "below", below, error)))
    return NULL;
  rw_args_set_number (args, "ratio", gtk_range_get_value (self->ratio), NULL);
  rw_args_set (args, "order", gtk_check_button_get_active (self->quadratic) ? "2" : "1", NULL);
  rw_args_set_flag (args, "keep-mass", gtk_check_button_get_active (self->keeps_mass), NULL);
  for (RwDomainKind kind = 0; kind < RW_N_DOMAIN_KINDS; kind++)
    rw_args_set_points (args, rw_domain_kind_name (kind), self->rulings[kind], NULL);
  return g_steal_pointer (&args);
}

static void
plan (RwIdealizePage *self)
{
  if (self->desk.viewport == NULL)
    return;
  g_autoptr (GError) error = NULL;
  g_autoptr (RwArgs) args = read_args (self, &error);
  guint n_rulings = 0;
  for (RwDomainKind kind = 0; kind < RW_N_DOMAIN_KINDS; kind++)
    n_rulings += self->rulings[kind]->len;
  gtk_widget_set_visible (self->forget, n_rulings > 0);
  rw_label_show (self->failure, error != NULL ? error->message : NULL);
  self->is_planned = args != NULL;
  if (args != NULL)
    rw_document_preview (self->desk.document, args, planned_cb, self->desk.document);
  else
    rw_document_drop_preview (self->desk.document);
}

static void
forget_rulings (RwIdealizePage *self)
{
  for (RwDomainKind kind = 0; kind < RW_N_DOMAIN_KINDS; kind++)
    g_array_set_size (self->rulings[kind], 0);
  plan (self);
}

static gboolean
has_thin_elements (const RwModel *model)
{
  for (guint i = 0; i < model->analysis->conditions->len; i++)
    {
      const RwCondition *condition = rw_analysis_condition (model->analysis, i);
      if (condition->kind == RW_CONDITION_SECTION && !condition->dropped && condition->n_values > 0)
        return TRUE;
    }
  return FALSE;
}

/* A model that has just been idealised is shown as it is, until a setting changes. */
static void
changed_cb (RwIdealizePage *self)
{
  if (self->desk.viewport == NULL)
    return;
  self->is_planned = FALSE;
  if (has_thin_elements (rw_document_get_model (self->desk.document)))
    tried_cb (self);
  else
    plan (self);
}

static int
pick (RwIdealizePage *self, RwVec3 *point)
{
  RwIdealStage stage = read_stage (self);
  RwPixel pixel;
  return self->is_drawn && stage.account != NULL
                 && rw_viewport_get_pointer (self->desk.viewport, &pixel)
             ? rw_ideal_pick (
                 stage, rw_camera_ray (rw_viewport_get_camera (self->desk.viewport), pixel), point)
             : RW_NONE;
}

static void
pointed_cb (RwIdealizePage *self)
{
  RwVec3 point;
  int part = pick (self, &point);
  if (part == self->pointed || self->desk.viewport == NULL)
    return;
  g_autoptr (RwDrawing) drawing = new_drawing (self, RW_DEPTH_THROUGH);
  self->pointed = part;
  if (part != RW_NONE)
    rw_ideal_draw_highlight (read_stage (self).account, part, drawing);
  rw_viewport_set_layer (self->desk.viewport, RW_LAYER_HOVER, drawing);
}

/* Takes back the ruling on a part that is nearest to @point. FALSE if there is none. */
static gboolean
withdraw_ruling (RwIdealizePage *self, const RwIdealization *account, int part, RwVec3 point)
{
  GArray *rulings = self->rulings[rw_ideal_part (account, part)->kind];
  const RwVec3 *points = (const RwVec3 *) rulings->data;
  int nearest = RW_NONE;
  for (int i = 0; i < (int) rulings->len; i++)
    if (rw_ideal_part_at (account, points[i]) == part
        && (nearest == RW_NONE
            || rw_distance (points[i], point) < rw_distance (points[nearest], point)))
      nearest = i;
  if (nearest != RW_NONE)
    g_array_remove_index (rulings, nearest);
  return nearest != RW_NONE;
}

static void
clicked_cb (RwIdealizePage *self)
{
  RwVec3 point;
  int part = pick (self, &point);
  const RwIdealization *account = read_stage (self).account;
  if (part == RW_NONE || account == NULL)
    return;
  RwDomainKind wish = rw_viewport_holds_control (self->desk.viewport)          ? RW_DOMAIN_BEAM
                      : rw_ideal_part (account, part)->kind == RW_DOMAIN_SOLID ? RW_DOMAIN_SHELL
                                                                               : RW_DOMAIN_SOLID;
  if (!withdraw_ruling (self, account, part, point) || wish == RW_DOMAIN_BEAM)
    g_array_append_val (self->rulings[wish], point);
  plan (self);
}

static void
apply (GtkWidget *page)
{
  RwIdealizePage *self = RW_IDEALIZE_PAGE (page);
  if (self->is_planned
      && (gtk_widget_get_sensitive (self->commit)
          || rw_job_queue_is_busy (rw_document_get_jobs (self->desk.document))))
    rw_document_commit_preview (self->desk.document, "Idealise");
}

static void
rw_idealize_page_dispose (GObject *object)
{
  RwIdealizePage *self = RW_IDEALIZE_PAGE (object);
  if (self->desk.viewport != NULL)
    {
      give_back_model_layer (self);
      if (g_object_get_data (G_OBJECT (self->desk.document), PAGE_KEY) == self)
        g_object_set_data (G_OBJECT (self->desk.document), PAGE_KEY, NULL);
      g_clear_object (&self->desk.viewport);
      g_clear_object (&self->desk.view);
      g_clear_object (&self->desk.document);
    }
  for (RwDomainKind kind = 0; kind < RW_N_DOMAIN_KINDS; kind++)
    g_clear_pointer (&self->rulings[kind], g_array_unref);
  G_OBJECT_CLASS (rw_idealize_page_parent_class)->dispose (object);
}

static void
rw_idealize_page_class_init (RwIdealizePageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  G_OBJECT_CLASS (klass)->dispose = rw_idealize_page_dispose;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/rework/idealize/rw-idealize-page.ui");
  gtk_widget_class_bind_template_child (widget_class, RwIdealizePage, form);
  gtk_widget_class_bind_template_child (widget_class, RwIdealizePage, construction);
  gtk_widget_class_bind_template_child (widget_class, RwIdealizePage, quadratic);
  gtk_widget_class_bind_template_child (widget_class, RwIdealizePage, keeps_mass);
  gtk_widget_class_bind_template_child (widget_class, RwIdealizePage, shows_parts);
  gtk_widget_class_bind_template_child (widget_class, RwIdealizePage, shows_surfaces);
  gtk_widget_class_bind_template_child (widget_class, RwIdealizePage, shows_model);
  gtk_widget_class_bind_template_child (widget_class, RwIdealizePage, scale);
  gtk_widget_class_bind_template_child (widget_class, RwIdealizePage, step_text);
  gtk_widget_class_bind_template_child (widget_class, RwIdealizePage, summary);
  gtk_widget_class_bind_template_child (widget_class, RwIdealizePage, failure);
  gtk_widget_class_bind_template_child (widget_class, RwIdealizePage, forget);
  gtk_widget_class_bind_template_child (widget_class, RwIdealizePage, commit);
  gtk_widget_class_bind_template_child (widget_class, RwIdealizePage, cards);
  gtk_widget_class_bind_template_child (widget_class, RwIdealizePage, report);
}

/* With the help of the operator's parameter @param, if that is not NULL. */
static gpointer
add_row (GtkGrid *grid, int row, const char *label, const char *param, GtkWidget *field)
{
  const RwOperator *op = &rw_operator_idealize;
  if (param != NULL)
    gtk_widget_set_tooltip_text (field,
                                 rw_operator_param (op, rw_operator_find_param (op, param))->help);
  gtk_widget_set_hexpand (field, TRUE);
  gtk_grid_attach (grid,
                   g_object_new (GTK_TYPE_LABEL, "label", label, "use-underline", TRUE,
                                 "mnemonic-widget", field, "xalign", 0.0, NULL),
                   0, row, 1, 1);
  gtk_grid_attach (grid, field, 1, row, 1, 1);
  return field;
}

static GtkWidget *
create_slider (double most, int digits)
{
  GtkWidget *slider =
      gtk_scale_new_with_range (GTK_ORIENTATION_HORIZONTAL, 1, most, digits > 0 ? 0.5 : 1);
  g_object_set (slider, "draw-value", TRUE, "value-pos", GTK_POS_RIGHT, "digits", digits,
                "round-digits", digits, NULL);
  return slider;
}

static GtkWidget *
create_entry (void)
{
  return g_object_new (GTK_TYPE_ENTRY, "width-chars", 6, NULL);
}

static void
rw_idealize_page_init (RwIdealizePage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  for (RwDomainKind kind = 0; kind < RW_N_DOMAIN_KINDS; kind++)
    self->rulings[kind] = g_array_new (FALSE, FALSE, sizeof (RwVec3));
  self->pointed = RW_NONE;
  self->size = add_row (self->form, 0, "Element _size", "size", create_entry ());
  self->below = add_row (self->form, 1, "_Details below", "below", create_entry ());
  self->ratio = add_row (self->form, 2, "_Ratio", "ratio", create_slider (2 * RW_CLEAR_RATIO, 1));
  self->step = add_row (self->construction, 0, "S_tep", NULL, create_slider (2, 0));
  self->variant = add_row (self->construction, 1, "_Variant", NULL, create_slider (2, 0));
  gtk_scale_add_mark (GTK_SCALE (self->ratio), RW_CLEAR_RATIO, GTK_POS_BOTTOM, NULL);
}

static void
suggest_settings (RwIdealizePage *self, const RwModel *model)
{
  const RwOperator *op = &rw_operator_idealize;
  g_autoptr (RwArgs) defaults = rw_args_new (op);
  g_autofree char *size = rw_text_number (
      "%.2g", rw_operator_param (op, rw_operator_find_param (op, "size"))->suggestion
                  * rw_box_diagonal (rw_mesh_bounds (model->mesh)));
  gboolean is_quadratic = FALSE;
  RW_FOREACH_CELL (model->mesh, cell)
    is_quadratic |= model->mesh->cells[cell].kind != rw_mesh_cell_shape (model->mesh, cell)->linear;
  gtk_editable_set_text (self->size, size);
  gtk_range_set_value (self->ratio, rw_args_number (defaults, "ratio"));
  gtk_check_button_set_active (self->quadratic, is_quadratic);
}

static GtkWidget *
new_page (const RwDesk *desk)
{
  RwIdealizePage *self = g_object_new (RW_TYPE_IDEALIZE_PAGE, NULL);
  self->desk = *desk;
  g_object_ref (desk->viewport);
  g_object_ref (desk->view);
  g_object_set_data (G_OBJECT (g_object_ref (desk->document)), PAGE_KEY, self);
  suggest_settings (self, rw_document_get_model (desk->document));
  for (int i = 0; i < 2; i++)
    {
      rw_listen (i ? self->size : self->below, "changed", plan, self);
      rw_listen (i ? self->size : self->below, "activate", apply, self);
      rw_listen (i ? self->quadratic : self->keeps_mass, "toggled", plan, self);
      rw_listen (i ? self->shows_surfaces : self->shows_model, "toggled", redraw, self);
    }
  rw_listen (self->ratio, "value-changed", plan, self);
  rw_listen (self->step, "value-changed", redraw, self);
  rw_listen (self->variant, "value-changed", variant_cb, self);
  rw_listen (self->forget, "clicked", forget_rulings, self);
  rw_listen (self->commit, "clicked", apply, self);
  rw_listen (desk->document, "changed", changed_cb, self);
  rw_listen (desk->document, "tried", tried_cb, self);
  rw_listen (desk->view, "scene-changed", redraw, self);
  rw_listen (desk->viewport, "pointed", pointed_cb, self);
  rw_listen (desk->viewport, "clicked", clicked_cb, self);
  tried_cb (self);
  plan (self);
  return GTK_WIDGET (self);
}

const RwMode rw_idealize_mode = {
  .name = "idealize", .title = "Idealise", .key = "<Shift>i", .new_page = new_page, .apply = apply
};
