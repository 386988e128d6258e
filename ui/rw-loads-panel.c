#include "ui/rw-loads-panel.h"

#include "core/carry/rw-describe.h"
#include "render/rw-signs.h"
#include "ui/rw-figures.h"
#include "ui/rw-setup-forms.h"
#include "ui/rw-signal.h"
#include "ui/rw-text.h"
#include "ui/rw-widgets.h"

/* A deck may have thousands of equations, which must not crowd out the loads. */
#define MAX_ROWS_OF_A_KIND 100

struct _RwLoadsPanel
{
  GtkBox parent_instance;
  GtkMenuButton *add;
  GtkListBox *list;

  RwDocument *document; /* Borrowed, like the view. */
  RwView *view;
  gboolean listing_waits;
};

G_DEFINE_FINAL_TYPE (RwLoadsPanel, rw_loads_panel, GTK_TYPE_BOX)

typedef struct
{
  int condition, step;
  RwResultant sum;
} Item;

typedef struct
{
  RwLoadsPanel *panel;
  const RwModel *model;
  GArray *items;
  int n_unlisted;
} Listing;

/* "Area 1200 · Force z -2400" */
static char *
describe_resultant (const RwCondition *condition, const RwResultant *sum)
{
  RwFigure figures[RW_N_FIGURES];
  rw_figures_find (condition, sum, figures);
  GString *text = g_string_new (NULL);
  for (int i = 0; i < RW_N_FIGURES; i++)
    {
      g_autofree char *value = rw_text_number ("%.6g", figures[i].value);
      if (figures[i].value != 0)
        g_string_append_printf (text, "%s%s %s", text->len > 0 ? "·" : "", figures[i].name, value);
    }
  /* Lines break between figures only. */
  g_string_replace (text, " ", "\u00a0", 0);
  g_string_replace (text, "·", " · ", 0);
  return g_string_free (text, FALSE);
}

static GtkWidget *
create_texts (const RwModel *model, const Item *item)
{
  const RwAnalysis *analysis = model->analysis;
  const RwCondition *condition = rw_analysis_condition (analysis, item->condition);
  g_autofree char *title = rw_condition_describe (analysis, model->groups, item->condition);
  g_autofree char *detail = describe_resultant (condition, &item->sum);
  GtkWidget *texts = g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "hexpand",
                                   TRUE, "valign", GTK_ALIGN_CENTER, NULL);
  gtk_box_append (GTK_BOX (texts), rw_paragraph_new (title, NULL));
  if (condition->material != RW_NONE)
    {
      g_autofree char *material = rw_material_describe (
          &g_array_index (analysis->materials, RwMaterial, condition->material));
      gtk_box_append (GTK_BOX (texts), rw_paragraph_new (material, "detail"));
    }
  else if (detail[0] != '\0')
    gtk_box_append (GTK_BOX (texts), rw_paragraph_new (detail, "detail"));
  return texts;
}

static GtkWidget *
bind_to_condition (GtkWidget *widget, const char *action, int condition)
{
  gtk_actionable_set_action_target (GTK_ACTIONABLE (widget), "i", condition);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (widget), action);
  gtk_widget_set_focus_on_click (widget, FALSE);
  return widget;
}

static GtkWidget *
create_row (const RwModel *model, const Item *item)
{
  const RwCondition *condition = rw_analysis_condition (model->analysis, item->condition);
  GtkWidget *remove =
      g_object_new (GTK_TYPE_BUTTON, "icon-name", "user-trash-symbolic", "has-frame", FALSE,
                    "tooltip-text", "Remove", "valign", GTK_ALIGN_CENTER, NULL);
  GtkBox *box = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 8));
  gtk_box_append (box, condition->material != RW_NONE
                           ? rw_chip_new (rw_colour_of_body (condition->material), 3)
                           : rw_sign_chip_new (rw_sign_of (condition)));
  gtk_box_append (box, create_texts (model, item));
  gtk_box_append (box, bind_to_condition (remove, "win.remove-condition", item->condition));
  return bind_to_condition (g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", box, NULL),
                            "win.highlight", item->condition);
}

static void
append_note (GtkListBox *list, const char *text, const char *style)
{
  gtk_list_box_append (list,
                       g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", rw_paragraph_new (text, style),
                                     "activatable", FALSE, "focusable", FALSE, NULL));
}

static void
append_step (GtkListBox *list, const RwAnalysis *analysis, int index)
{
  static const char *const kinds[] = { [RW_STEP_STATIC] = ": statics",
                                       [RW_STEP_HEAT] = ": heat",
                                       [RW_STEP_COUPLED] = ": statics and heat",
                                       [RW_STEP_FREQUENCY] = ": frequencies",
                                       [RW_STEP_OTHER] = "" };
  g_autofree char *title = g_strdup_printf (
      "Step %d%s", index + 1, kinds[g_array_index (analysis->steps, RwStep, index).kind]);
  append_note (list, title, "caption-heading");
}

static void
mark_highlighted (RwLoadsPanel *self)
{
  GtkListBoxRow *row;
  for (int i = 0; (row = gtk_list_box_get_row_at_index (self->list, i)) != NULL; i++)
    {
      GVariant *condition = gtk_actionable_get_action_target_value (GTK_ACTIONABLE (row));
      rw_widget_set_style (row, "present",
                           condition != NULL
                               && g_variant_get_int32 (condition)
                                      == rw_view_get_highlighted (self->view));
    }
}

static void
listing_begin (gpointer data)
{
  Listing *listing = data;
  listing->panel->listing_waits = FALSE;
  listing->model = rw_document_withhold_preview (listing->panel->document);
}

static int
compare_steps (gconstpointer a, gconstpointer b)
{
  return ((const Item *) a)->step - ((const Item *) b)->step;
}

static void
listing_work (gpointer data, const RwTask *task G_GNUC_UNUSED, GError **error G_GNUC_UNUSED)
{
  Listing *listing = data;
  const RwAnalysis *analysis = listing->model->analysis;
  int counts[RW_N_CONDITION_KINDS] = { 0 };
  for (int i = 0; i < (int) analysis->conditions->len; i++)
    {
      const RwCondition *condition = rw_analysis_condition (analysis, i);
      if (condition->dropped || condition->kind == RW_CONDITION_UNKNOWN)
        continue;
      if (counts[condition->kind]++ >= MAX_ROWS_OF_A_KIND)
        {
          listing->n_unlisted++;
          continue;
        }
      Item item = { .condition = i, .step = condition->step };
      if (condition->material == RW_NONE && condition->kind != RW_CONDITION_EQUATION)
        item.sum = rw_condition_resultant (listing->model, NULL, i);
      g_array_append_val (listing->items, item);
    }
  g_array_sort (listing->items, compare_steps);
}

static void
listing_end (gpointer data, const GError *error G_GNUC_UNUSED)
{
  const Listing *listing = data;
  GtkListBox *list = listing->panel->list;
  for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index (list, 0)) != NULL;)
    gtk_list_box_remove (list, GTK_WIDGET (row));

  int step = RW_NONE;
  for (guint i = 0; i < listing->items->len; i++)
    {
      const Item *item = &g_array_index (listing->items, Item, i);
      if (item->step != step)
        append_step (list, listing->model->analysis, item->step);
      step = item->step;
      gtk_list_box_append (list, create_row (listing->model, item));
    }
  g_autofree char *rest =
      g_strdup_printf ("And %d more, which “rework info” lists.", listing->n_unlisted);
  if (listing->n_unlisted > 0)
    append_note (list, rest, "detail");
  if (listing->items->len == 0)
    append_note (list, "None yet. Add a material, a support and a load to make a deck that runs.",
                 "detail");
  mark_highlighted (listing->panel);
}

static void
listing_free (gpointer data)
{
  Listing *listing = data;
  g_object_unref (listing->panel);
  g_array_unref (listing->items);
  g_free (listing);
}

static void
document_changed_cb (RwLoadsPanel *self)
{
  static const RwJobKind summing = { "Summing loads", FALSE,       listing_begin,
                                     listing_work,    listing_end, listing_free };
  if (self->listing_waits)
    return;
  self->listing_waits = TRUE;
  Listing listing = { .panel = g_object_ref (self),
                      .items = g_array_new (FALSE, FALSE, sizeof (Item)) };
  rw_job_queue_add (rw_document_get_jobs (self->document), &summing,
                    g_memdup2 (&listing, sizeof listing));
}

static void
rw_loads_panel_class_init (RwLoadsPanelClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  gtk_widget_class_set_template_from_resource (widget_class, "/rework/rw-loads-panel.ui");
  gtk_widget_class_bind_template_child (widget_class, RwLoadsPanel, add);
  gtk_widget_class_bind_template_child (widget_class, RwLoadsPanel, list);
}

static void
rw_loads_panel_init (RwLoadsPanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  g_autoptr (GMenu) menu = g_menu_new ();
  for (int i = 0; rw_setup_form (i) != NULL; i++)
    rw_menu_append (menu, rw_setup_form (i)->title, "win.set-up", i);
  gtk_menu_button_set_menu_model (self->add, G_MENU_MODEL (menu));
}

GtkWidget *
rw_loads_panel_new (RwDocument *document, RwView *view)
{
  RwLoadsPanel *self = g_object_new (RW_TYPE_LOADS_PANEL, NULL);
  self->document = document;
  self->view = view;
  rw_listen (document, "changed", document_changed_cb, self);
  rw_listen (view, "look-changed", mark_highlighted, self);
  return GTK_WIDGET (self);
}
