#include "ui/details/rw-details-mode.h"

#include "core/ops/rw-op-defeature.h"
#include "render/rw-detail-signs.h"
#include "render/rw-snap.h"
#include "ui/details/rw-detail-list.h"
#include "ui/rw-report-panel.h"
#include "ui/rw-signal.h"
#include "ui/rw-text.h"
#include "ui/rw-widgets.h"

#define RW_TYPE_DETAILS_PAGE (rw_details_page_get_type ())
G_DECLARE_FINAL_TYPE (RwDetailsPage, rw_details_page, RW, DETAILS_PAGE, GtkBox)

/* The parameters of defeature that are typed. */
static const struct
{
  const char *name, *label, *placeholder;
} limits[] = { { "below", "_Smaller than", "length" },
               { "max-influence", "_Influence up to", "0 to 1" },
               { "size", "Element si_ze", "as around" } };

struct _RwDetailsPage
{
  GtkBox parent_instance;
  RwDesk desk;         /* Its viewport is referenced, and NULL once the page has ended. */
  RwDetails *details;  /* Of the model without its preview; NULL until they are found. */
  gboolean *chosen;    /* By detail. */
  int *wishes;         /* By detail: 1 where it was ticked, -1 where it was unticked, or 0. */
  gboolean is_planned; /* A preview was asked for. */
  RwDetailAim aim;

  GtkEditable *entries[G_N_ELEMENTS (limits)];
  GtkLabel *summary, *failure;
  GtkWidget *remove, *restore_all;
  RwDetailList *list;
  GtkBox *report;
};

G_DEFINE_FINAL_TYPE (RwDetailsPage, rw_details_page, GTK_TYPE_BOX)

static int
count_details (RwDetailsPage *self)
{
  return self->details != NULL ? rw_details_count (self->details) : 0;
}

/* The document's preview, if that is a removal. */
static const RwEdit *
previewed (RwDetailsPage *self)
{
  const RwReport *report = rw_document_get_report (self->desk.document);
  return report != NULL && rw_edit_removal (report->edit) != NULL ? report->edit : NULL;
}

static const GPtrArray *
removed_before (RwDetailsPage *self)
{
  const RwReport *report = rw_document_get_report (self->desk.document);
  return report != NULL ? report->edit->before.subdomains
                        : rw_document_get_model (self->desk.document)->subdomains;
}

static RwDrawing *
new_drawing (RwDetailsPage *self)
{
  return rw_drawing_new (rw_viewport_get_camera (self->desk.viewport)->target, RW_DEPTH_THROUGH);
}

static void
show_result (RwDetailsPage *self)
{
  if (self->details == NULL || self->desk.viewport == NULL)
    return;
  const RwEdit *edit = previewed (self);
  const RwRemoval *removal = edit != NULL ? rw_edit_removal (edit) : NULL;
  const GPtrArray *ghosts = edit != NULL ? edit->subdomains : removed_before (self);
  g_autoptr (RwDrawing) drawing = new_drawing (self);
  for (int i = 0; i < count_details (self); i++)
    if (removal == NULL || !g_array_index (removal->fates, RwFate, i).removed)
      rw_detail_draw (self->details, i, FALSE,
                      rw_colour_of_detail (rw_details_get (self->details, i)->kind), drawing);
  for (guint i = 0; i < ghosts->len; i++)
    {
      const RwSubdomain *ghost = ghosts->pdata[i];
      rw_subdomain_draw (ghost, rw_colour_of_detail (ghost->kind), drawing);
    }
  rw_viewport_set_layer (self->desk.viewport, RW_LAYER_MODE, drawing);

  g_autofree char *count = rw_text_count (count_details (self), "detail");
  g_autoptr (GString) summary = g_string_new (count);
  if (removal != NULL)
    g_string_append_printf (summary, ", %d to go", removal->n_removed);
  if (removal != NULL && !isnan (removal->influence))
    {
      g_autofree char *percent = rw_text_percent (removal->influence);
      g_string_append_printf (summary, ", influence %s", percent);
    }
  gtk_label_set_text (self->summary, summary->str);
  gtk_widget_set_sensitive (self->remove, removal != NULL && removal->n_removed > 0);
  rw_detail_list_annotate (self->list, removal);
  rw_report_panel_fill (self->report, removal != NULL && removal->n_removed > 0
                                          ? rw_document_get_report (self->desk.document)
                                          : NULL);
}

static void
show_aim (RwDetailsPage *self, RwDetailAim aim)
{
  if (self->desk.viewport == NULL
      || (aim.detail == self->aim.detail && aim.subdomain == self->aim.subdomain))
    return;
  g_autoptr (RwDrawing) drawing = new_drawing (self);
  self->aim = aim;
  if (aim.detail != RW_NONE)
    rw_detail_draw (self->details, aim.detail, TRUE, RW_COLOUR_HIGHLIGHT, drawing);
  if (aim.subdomain != RW_NONE)
    rw_subdomain_draw (removed_before (self)->pdata[aim.subdomain], RW_COLOUR_HIGHLIGHT, drawing);
  rw_viewport_set_layer (self->desk.viewport, RW_LAYER_HOVER, drawing);
}

static void
row_pointed_cb (RwDetailsPage *self)
{
  if (self->details != NULL)
    show_aim (self, rw_detail_list_get_pointed (self->list));
}

static void
pointed_cb (RwDetailsPage *self)
{
  const RwScene *scene = rw_view_get_pick_scene (self->desk.view);
  RwDetailAim aim = { RW_NONE, RW_NONE };
  RwPixel pixel;
  RwHit hit;
  if (self->details != NULL && scene != NULL
      && rw_viewport_get_pointer (self->desk.viewport, &pixel)
      && rw_scene_pick_near (scene, rw_viewport_get_camera (self->desk.viewport), pixel, &hit))
    {
      aim.subdomain = rw_subdomains_pick (removed_before (self), hit.point);
      aim.detail = rw_details_pick (self->details, hit.point);
      /* Where a ghost lies on a detail, the smaller is meant. */
      if (aim.detail != RW_NONE && aim.subdomain != RW_NONE)
        *(((const RwSubdomain *) removed_before (self)->pdata[aim.subdomain])->size
                  < rw_details_get (self->details, aim.detail)->size
              ? &aim.detail
              : &aim.subdomain) = RW_NONE;
    }
  show_aim (self, aim);
}

/* The document may answer after the page has ended, so the answer goes through the document. */
static void
planned_cb (const RwOutcome *outcome, gpointer document)
{
  RwDetailsPage *self = g_object_get_data (document, "details-page");
  if (self != NULL && outcome->error != NULL)
    {
      g_autofree char *cause = g_utf8_make_valid (outcome->error->message, -1);
      rw_label_show (self->failure, cause);
      show_result (self);
    }
}

static RwArgs *
read_args (RwDetailsPage *self, GError **error)
{
  g_autoptr (RwArgs) args = rw_args_new (&rw_operator_defeature);
  for (gsize i = 0; i < G_N_ELEMENTS (limits); i++)
    {
      const char *text = gtk_editable_get_text (self->entries[i]);
      if (text[0] != '\0' && !rw_args_set (args, limits[i].name, text, error))
        return NULL;
    }
  for (int wish = -1; wish <= 1; wish += 2)
    {
      g_autoptr (GArray) points = g_array_new (FALSE, FALSE, sizeof (RwVec3));
      for (int i = 0; i < count_details (self); i++)
        if (self->wishes[i] == wish)
          g_array_append_val (points, rw_details_get (self->details, i)->on);
      rw_args_set_points (args, wish > 0 ? "pick" : "spare", points, NULL);
    }
  return g_steal_pointer (&args);
}

static void
plan (RwDetailsPage *self)
{
  if (self->details == NULL)
    return;
  g_autoptr (GError) error = NULL;
  g_autoptr (RwArgs) args = read_args (self, &error);
  self->is_planned = FALSE;
  if (args != NULL && rw_defeature_choose (self->details, args, self->chosen, &error))
    for (int i = 0; i < count_details (self); i++)
      self->is_planned |= self->chosen[i];
  rw_detail_list_tick (self->list, self->chosen);
  rw_label_show (self->failure, error != NULL ? error->message : NULL);
  if (self->is_planned)
    rw_document_preview (self->desk.document, args, planned_cb, self->desk.document);
  else
    rw_document_drop_preview (self->desk.document);
}

static void
toggled_cb (RwDetailsPage *self)
{
  for (int i = 0; i < count_details (self); i++)
    if (rw_details_get (self->details, i)->duty == NULL
        && rw_detail_list_is_ticked (self->list, i) != self->chosen[i])
      self->wishes[i] = self->chosen[i] ? -1 : 1;
  plan (self);
}

static void
apply (GtkWidget *page)
{
  RwDetailsPage *self = RW_DETAILS_PAGE (page);
  const RwEdit *edit = previewed (self);
  gboolean is_empty = edit != NULL && rw_edit_removal (edit)->n_removed == 0
                      && !rw_job_queue_is_busy (rw_document_get_jobs (self->desk.document));
  if (self->is_planned && !is_empty)
    rw_document_commit_preview (self->desk.document, "Remove details");
}

static void
restored_cb (const RwOutcome *outcome, gpointer document)
{
  RwDetailsPage *self = g_object_get_data (document, "details-page");
  const RwReport *report = rw_document_get_report (document);
  if (self != NULL && outcome->error != NULL)
    rw_notice_show_error (self->desk.notice, "Nothing was put back", outcome->error);
  else if (self != NULL && report != NULL && report->edit->warnings->len > 0)
    rw_notice_show_list (self->desk.notice, "Put back, with warnings", report->edit->warnings);
}

/* RW_NONE for all. */
static void
restore (RwDetailsPage *self, int index)
{
  g_autoptr (RwArgs) args = rw_args_new (&rw_operator_restore);
  const RwSubdomain *own = index != RW_NONE ? removed_before (self)->pdata[index] : NULL;
  g_autofree char *title =
      g_strconcat ("Restore ", own != NULL ? rw_detail_kind_name (own->kind) : "all details", NULL);
  if (own != NULL)
    rw_args_set_vector (args, "pick", own->at, NULL);
  self->is_planned = FALSE;
  rw_document_preview (self->desk.document, args, restored_cb, self->desk.document);
  rw_document_commit_preview (self->desk.document, title);
}

static void
restore_all_cb (RwDetailsPage *self)
{
  restore (self, RW_NONE);
}

static void
recalled_cb (RwDetailsPage *self)
{
  restore (self, rw_detail_list_get_pointed (self->list).subdomain);
}

static void
clicked_cb (RwDetailsPage *self)
{
  pointed_cb (self);
  if (self->aim.subdomain != RW_NONE)
    restore (self, self->aim.subdomain);
  else if (self->aim.detail != RW_NONE)
    {
      self->wishes[self->aim.detail] = self->chosen[self->aim.detail] ? -1 : 1;
      plan (self);
    }
}

typedef struct
{
  RwDocument *document;
  const RwModel *model;
  RwDetails *details;
} Search;

static void
search_begin (gpointer data)
{
  Search *search = data;
  search->model = rw_document_withhold_preview (search->document);
}

static void
search_work (gpointer data, const RwTask *task, GError **error)
{
  Search *search = data;
  search->details = rw_details_find (search->model, task, error);
}

static void
search_end (gpointer data, const GError *error G_GNUC_UNUSED)
{
  Search *search = data;
  RwDetailsPage *self = g_object_get_data (G_OBJECT (search->document), "details-page");
  if (self == NULL || self->details != NULL || search->details == NULL)
    return;
  self->details = g_steal_pointer (&search->details);
  self->chosen = g_new0 (gboolean, count_details (self) + 1);
  self->wishes = g_new0 (int, count_details (self) + 1);
  rw_detail_list_fill (self->list, self->details, removed_before (self));
  gtk_widget_set_visible (self->restore_all, removed_before (self)->len > 0);
  show_result (self);
  pointed_cb (self);
  for (gsize i = 0; i < G_N_ELEMENTS (limits); i++)
    if (gtk_editable_get_text (self->entries[i])[0] != '\0')
      plan (self);
}

static void
search_free (gpointer data)
{
  Search *search = data;
  rw_details_free (search->details);
  g_object_unref (search->document);
  g_free (search);
}

static const RwJobKind searching = { "Finding details", FALSE,      search_begin,
                                     search_work,       search_end, search_free };

static void
forget_details (RwDetailsPage *self)
{
  g_clear_pointer (&self->details, rw_details_free);
  g_clear_pointer (&self->chosen, g_free);
  g_clear_pointer (&self->wishes, g_free);
  self->is_planned = FALSE;
}

/* A limit that stayed would take away again what has just been put back. */
static void
start_afresh (RwDetailsPage *self)
{
  if (self->desk.viewport == NULL)
    return;
  forget_details (self);
  show_aim (self, (RwDetailAim){ RW_NONE, RW_NONE });
  rw_viewport_set_layer (self->desk.viewport, RW_LAYER_MODE, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (limits); i++)
    gtk_editable_set_text (self->entries[i], "");
  rw_detail_list_fill (self->list, NULL, NULL);
  rw_report_panel_fill (self->report, NULL);
  rw_label_show (self->failure, NULL);
  gtk_label_set_text (self->summary, "Looking for details…");
  gtk_widget_set_sensitive (self->remove, FALSE);
  gtk_widget_hide (self->restore_all);

  Search *search = g_new0 (Search, 1);
  search->document = g_object_ref (self->desk.document);
  rw_job_queue_add (rw_document_get_jobs (self->desk.document), &searching, search);
}

static void
rw_details_page_dispose (GObject *object)
{
  RwDetailsPage *self = RW_DETAILS_PAGE (object);
  g_autoptr (RwViewport) viewport = g_steal_pointer (&self->desk.viewport);
  forget_details (self);
  if (viewport != NULL)
    {
      rw_viewport_set_layer (viewport, RW_LAYER_HOVER, NULL);
      if (g_object_get_data (G_OBJECT (self->desk.document), "details-page") == self)
        g_object_set_data (G_OBJECT (self->desk.document), "details-page", NULL);
      g_clear_object (&self->desk.document);
    }
  G_OBJECT_CLASS (rw_details_page_parent_class)->dispose (object);
}

static void
rw_details_page_class_init (RwDetailsPageClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = rw_details_page_dispose;
}

static GtkWidget *
create_limit (RwDetailsPage *self, gsize index)
{
  const RwOperator *op = &rw_operator_defeature;
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6),
            *entry = g_object_new (GTK_TYPE_ENTRY, "width-chars", 8, "max-width-chars", 8,
                                   "placeholder-text", limits[index].placeholder, NULL);
  GtkWidget *label =
      g_object_new (GTK_TYPE_LABEL, "label", limits[index].label, "use-underline", TRUE,
                    "mnemonic-widget", entry, "xalign", 0.0, "hexpand", TRUE, NULL);
  gtk_widget_set_tooltip_text (
      row, rw_operator_param (op, rw_operator_find_param (op, limits[index].name))->help);
  self->entries[index] = GTK_EDITABLE (entry);
  rw_listen (entry, "changed", plan, self);
  rw_listen (entry, "activate", apply, self);
  gtk_box_append (GTK_BOX (row), label);
  gtk_box_append (GTK_BOX (row), entry);
  return row;
}

static void
rw_details_page_init (RwDetailsPage *self)
{
  GtkBox *box = GTK_BOX (self);
  g_object_set (self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 12, NULL);
  self->aim = (RwDetailAim){ RW_NONE, RW_NONE };
  self->summary = GTK_LABEL (rw_paragraph_new ("", "heading"));
  self->failure = GTK_LABEL (rw_paragraph_new ("", "error"));
  self->remove = g_object_new (GTK_TYPE_BUTTON, "label", "Remove", "focus-on-click", FALSE,
                               "tooltip-text", "Remove the chosen details (Enter)", NULL);
  self->restore_all = g_object_new (GTK_TYPE_BUTTON, "label", "Put _All Back", "use-underline",
                                    TRUE, "focus-on-click", FALSE, NULL);
  self->list = RW_DETAIL_LIST (rw_detail_list_new ());
  self->report = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 12));
  gtk_widget_add_css_class (self->remove, "suggested-action");

  gtk_box_append (box, rw_paragraph_new ("Click details to choose them, or give a limit. Click a "
                                         "removed one's outline to put it back.",
                                         "dim-label"));
  for (gsize i = 0; i < G_N_ELEMENTS (limits); i++)
    gtk_box_append (box, create_limit (self, i));
  GtkWidget *const rest[] = {
    GTK_WIDGET (self->summary), GTK_WIDGET (self->failure), self->remove,
    GTK_WIDGET (self->list),    self->restore_all,          GTK_WIDGET (self->report)
  };
  for (gsize i = 0; i < G_N_ELEMENTS (rest); i++)
    gtk_box_append (box, rest[i]);
  rw_listen (self->remove, "clicked", apply, self);
  rw_listen (self->restore_all, "clicked", restore_all_cb, self);
  rw_listen (self->list, "pointed", row_pointed_cb, self);
  rw_listen (self->list, "toggled", toggled_cb, self);
  rw_listen (self->list, "recalled", recalled_cb, self);
}

static GtkWidget *
new_page (const RwDesk *desk)
{
  RwDetailsPage *self = g_object_new (RW_TYPE_DETAILS_PAGE, NULL);
  self->desk = *desk;
  g_object_ref (desk->viewport);
  g_object_set_data (G_OBJECT (g_object_ref (desk->document)), "details-page", self);
  rw_listen (desk->document, "changed", start_afresh, self);
  rw_listen (desk->document, "tried", show_result, self);
  rw_listen (desk->viewport, "pointed", pointed_cb, self);
  rw_listen (desk->viewport, "clicked", clicked_cb, self);
  start_afresh (self);
  return GTK_WIDGET (self);
}

const RwMode rw_details_mode = {
  .name = "details", .title = "Details", .key = "x", .new_page = new_page, .apply = apply
};
