#include "render/rw-highlight.h"
#include "ui/groups/rw-group-modes.h"
#include "ui/rw-history-panel.h"
#include "ui/rw-signal.h"
#include "ui/rw-text.h"
#include "ui/rw-widgets.h"

/* In pixels. */
#define HISTORY_HEIGHT 180
#define TABLE_HEIGHT 200
#define FIGURE_WIDTH 66

enum
{
  COLUMN_GROUP,
  COLUMN_BEFORE,
  COLUMN_AFTER,
  COLUMN_CHANGE,
  N_COLUMNS
};

#define RW_TYPE_CHANGES_PAGE (rw_changes_page_get_type ())
G_DECLARE_FINAL_TYPE (RwChangesPage, rw_changes_page, RW, CHANGES_PAGE, GtkBox)

struct _RwChangesPage
{
  GtkBox parent_instance;
  RwDesk desk;
  GtkListBox *history;
  GtkWidget *no_step, *step;
  GtkStringList *rows;       /* Only their number counts: the whole model's, then one for each... */
  GArray *groups;            /* ...RwGroupStep, borrowed from the present step. */
  GtkSingleSelection *shown; /* The row whose change is in the picture. */
  gboolean drawing_waits;
};

G_DEFINE_FINAL_TYPE (RwChangesPage, rw_changes_page, GTK_TYPE_BOX)

typedef struct
{
  RwDocument *document;
  RwChangesPage *page; /* NULL once it has gone. */
  const RwModel *model;
  const RwEdit *edit;
  int group;
  RwDrawing *drawing;
} Job;

/* The step that led to the model as it stands, or NULL. */
static const RwEdit *
present_step (RwDocument *document)
{
  const RwHistory *history = rw_document_get_history (document);
  int position = rw_history_position (history);
  return position > 0 ? rw_history_edit (history, position - 1) : NULL;
}

/* NULL for the whole model's row. */
static const RwGroupStep *
step_in_row (RwChangesPage *self, guint row)
{
  return self->groups != NULL && row > 0 && row <= self->groups->len
             ? &g_array_index (self->groups, RwGroupStep, row - 1)
             : NULL;
}

static void
job_begin (gpointer data)
{
  Job *job = data;
  if (job->page == NULL)
    return;
  const RwGroupStep *step =
      step_in_row (job->page, gtk_single_selection_get_selected (job->page->shown));
  job->page->drawing_waits = FALSE;
  job->model = rw_document_withhold_preview (job->document);
  job->edit = present_step (job->document);
  job->group = step != NULL ? step->group : RW_NONE;
}

static void
job_work (gpointer data, const RwTask *task G_GNUC_UNUSED, GError **error G_GNUC_UNUSED)
{
  Job *job = data;
  if (job->edit == NULL)
    return;
  g_autoptr (RwTurnover) turnover = rw_turnover_new (job->model, job->edit, job->group);
  job->drawing = rw_highlight_turnover (job->model->mesh, job->edit, turnover);
}

static void
job_end (gpointer data, const GError *error G_GNUC_UNUSED)
{
  const Job *job = data;
  if (job->page != NULL)
    rw_viewport_set_layer (job->page->desk.viewport, RW_LAYER_MODE, job->drawing);
}

static void
job_free (gpointer data)
{
  Job *job = data;
  g_clear_weak_pointer (&job->page);
  g_clear_pointer (&job->drawing, rw_drawing_unref);
  g_object_unref (job->document);
  g_free (job);
}

static void
request_drawing (RwChangesPage *self)
{
  static const RwJobKind drawing = {
    "Drawing the change", FALSE, job_begin, job_work, job_end, job_free
  };
  if (self->drawing_waits)
    return;
  self->drawing_waits = TRUE;
  Job *job = g_new0 (Job, 1);
  job->document = g_object_ref (self->desk.document);
  g_set_weak_pointer (&job->page, self);
  rw_job_queue_add (rw_document_get_jobs (job->document), &drawing, job);
}

static void
refresh (RwChangesPage *self)
{
  const RwEdit *edit = present_step (self->desk.document);
  gtk_string_list_splice (self->rows, 0, g_list_model_get_n_items (G_LIST_MODEL (self->rows)),
                          NULL);
  g_clear_pointer (&self->groups, g_array_unref);
  self->groups = edit != NULL ? rw_step_list_groups (edit) : NULL;
  g_autoptr (GPtrArray) blanks = g_ptr_array_new_null_terminated (1, NULL, TRUE);
  while (edit != NULL && blanks->len <= self->groups->len)
    g_ptr_array_add (blanks, "");
  gtk_string_list_splice (self->rows, 0, 0, (const char *const *) blanks->pdata);

  rw_history_panel_fill (self->history, self->desk.document);
  gtk_widget_set_visible (self->no_step, edit == NULL);
  gtk_widget_set_visible (self->step, edit != NULL);
  rw_viewport_set_layer (self->desk.viewport, RW_LAYER_MODE, NULL);
  request_drawing (self);
}

static GtkWidget *
create_row (const char *style)
{
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 4);
  for (int column = 0; column < N_COLUMNS; column++)
    {
      GtkWidget *label = rw_label_new ("", style);
      if (column == COLUMN_GROUP)
        gtk_widget_set_hexpand (label, TRUE);
      else
        g_object_set (label, "xalign", 1.0, "width-request", FIGURE_WIDTH, "ellipsize",
                      PANGO_ELLIPSIZE_NONE, NULL);
      gtk_box_append (GTK_BOX (row), label);
    }
  return row;
}

static void
fill_row (GtkWidget *row, const char *const texts[N_COLUMNS])
{
  for (GtkWidget *label = gtk_widget_get_first_child (row); label != NULL;
       label = gtk_widget_get_next_sibling (label))
    gtk_label_set_text (GTK_LABEL (label), *texts++);
}

static char *
describe_change (const RwGroupStep *step)
{
  if (step->was == NULL || step->is == NULL)
    return g_strdup (step->was == NULL ? "new" : "deleted");
  if (step->is_resized && step->before != 0 && step->n_after > 0)
    {
      double percent = 100 * (step->after / step->before - 1);
      g_autofree char *rise = rw_text_number (fabs (percent) < 0.1 ? "%+.1g" : "%+.2f", percent);
      return g_strconcat (rise, "%", NULL);
    }
  if (step->is_resized)
    return g_strdup (step->n_after > 0 ? "filled" : "emptied");
  if (!g_str_equal (step->was->name, step->is->name))
    return g_strdup ("renamed");
  return g_strdup (step->is_recast ? "remeshed" : "");
}

static void
show_step (GtkWidget *row, const RwGroupStep *step)
{
  const RwGroup *group = step->about;
  g_autofree char *before = step->was != NULL ? rw_text_measure (step->before) : g_strdup ("");
  g_autofree char *after = step->is != NULL ? rw_text_measure (step->after) : g_strdup ("");
  g_autofree char *change = describe_change (step);
  g_autofree char *n_before = rw_text_integer (step->n_before);
  g_autofree char *n_after = rw_text_count (step->n_after, "member");
  g_autofree char *title = g_strconcat (group->name, " · ", rw_group_measure_name (group), NULL);
  g_autofree char *tooltip = g_strdup_printf ("%s: from %s to %s", group->name, n_before, n_after);
  fill_row (row, (const char *[]){ title, before, after, change });
  gtk_widget_set_tooltip_text (row, tooltip);
}

static void
setup_row_cb (RwChangesPage *self G_GNUC_UNUSED, GtkListItem *item)
{
  gtk_list_item_set_child (item, create_row (NULL));
}

static void
bind_row_cb (RwChangesPage *self, GtkListItem *item)
{
  GtkWidget *row = gtk_list_item_get_child (item);
  const RwGroupStep *step = step_in_row (self, gtk_list_item_get_position (item));
  rw_widget_set_style (row, "dim-label", step != NULL && !step->is_recast);
  rw_widget_set_style (gtk_widget_get_last_child (row), "warning",
                       step != NULL && step->n_after < step->n_before && step->n_after == 0);
  if (step != NULL)
    {
      show_step (row, step);
      return;
    }
  fill_row (row, (const char *[]){ "Whole model", "", "", "" });
  gtk_widget_set_tooltip_text (row, NULL);
}

static GtkWidget *
create_key (void)
{
  static const char *const titles[RW_N_FATES] = { "Lost", "Moved", "New" };
  GtkWidget *key = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6);
  for (RwFate fate = 0; fate < RW_N_FATES; fate++)
    {
      GtkWidget *title = rw_label_new (titles[fate], "detail");
      gtk_widget_set_margin_end (title, 12);
      gtk_box_append (GTK_BOX (key), rw_chip_new (rw_colour_of_fate (fate), 3));
      gtk_box_append (GTK_BOX (key), title);
    }
  return key;
}

static GtkWidget *
create_table (RwChangesPage *self)
{
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new ();
  self->rows = gtk_string_list_new (NULL);
  self->shown = gtk_single_selection_new (G_LIST_MODEL (self->rows));
  GtkWidget *rows = gtk_list_view_new (GTK_SELECTION_MODEL (self->shown), factory);
  GtkWidget *heading = create_row ("detail");
  GtkWidget *table = gtk_box_new (GTK_ORIENTATION_VERTICAL, 6);
  rw_listen (factory, "setup", setup_row_cb, self);
  rw_listen (factory, "bind", bind_row_cb, self);
  rw_listen (self->shown, "selection-changed", request_drawing, self);
  fill_row (heading, (const char *[]){ "Group", "Before", "After", "Change" });
  gtk_widget_add_css_class (rows, "changes");
  gtk_box_append (GTK_BOX (table), heading);
  gtk_box_append (GTK_BOX (table),
                  g_object_new (GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER,
                                "vexpand", TRUE, "min-content-height", TABLE_HEIGHT, "child", rows,
                                NULL));
  gtk_box_append (GTK_BOX (table), create_key ());
  return table;
}

static void
rw_changes_page_finalize (GObject *object)
{
  g_clear_pointer (&RW_CHANGES_PAGE (object)->groups, g_array_unref);
  G_OBJECT_CLASS (rw_changes_page_parent_class)->finalize (object);
}

static void
rw_changes_page_class_init (RwChangesPageClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = rw_changes_page_finalize;
}

static void
rw_changes_page_init (RwChangesPage *self)
{
  self->history =
      g_object_new (GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, "css-classes",
                    (const char *[]){ "navigation-sidebar", "history", NULL }, NULL);
  self->no_step = rw_paragraph_new (
      "The model is as it was opened. After an edit, each group is measured here.", "dim-label");
  self->step = create_table (self);
  g_object_set (self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 12, NULL);
  GtkScrolledWindow *steps =
      g_object_new (GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER,
                    "min-content-height", HISTORY_HEIGHT, "child", self->history, NULL);
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (steps));
  gtk_box_append (GTK_BOX (self), self->no_step);
  gtk_box_append (GTK_BOX (self), self->step);
}

static GtkWidget *
new_page (const RwDesk *desk)
{
  RwChangesPage *self = g_object_new (RW_TYPE_CHANGES_PAGE, NULL);
  self->desk = *desk;
  rw_listen (desk->document, "changed", refresh, self);
  refresh (self);
  return GTK_WIDGET (self);
}

const RwMode rw_changes_mode = {
  .name = "changes", .title = "Changes", .key = "<Shift>h", .new_page = new_page
};
