#include "ui/rw-report-panel.h"

#include "core/ops/rw-tallies.h"
#include "ui/rw-review-panel.h"
#include "ui/rw-text.h"
#include "ui/rw-widgets.h"

/* Below these, the figure is shown as a warning. */
#define FAIR_WORST_QUALITY 0.2
#define FAIR_MEAN_QUALITY 0.6

/* Takes @value. */
static void
add_figure (GtkWidget *card, const char *title, char *value, gboolean is_poor)
{
  GtkWidget *tile = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  GtkWidget *figure = rw_label_new (value, "title-4");
  rw_widget_set_style (figure, "warning", is_poor);
  gtk_widget_set_hexpand (tile, TRUE);
  gtk_box_append (GTK_BOX (tile), figure);
  gtk_box_append (GTK_BOX (tile), rw_label_new (title, "detail"));
  gtk_box_append (GTK_BOX (card), tile);
  g_free (value);
}

static GtkWidget *
create_figures (const RwReport *report)
{
  GtkWidget *card = rw_card_new (GTK_ORIENTATION_HORIZONTAL);
  const RwQuality *quality = &report->quality;
  if (quality->count > 0)
    {
      add_figure (card, "Worst Q", rw_text_number ("%.2f", quality->worst),
                  quality->worst < FAIR_WORST_QUALITY);
      add_figure (card, "Mean Q", rw_text_number ("%.2f", quality->mean),
                  quality->mean < FAIR_MEAN_QUALITY);
    }
  add_figure (card, "Removed", rw_text_integer (report->removed), FALSE);
  add_figure (card, "Added", rw_text_integer (report->added), FALSE);
  gtk_widget_set_tooltip_text (card, "Elements that the edit removes and adds, and the quality of "
                                     "the new ones: 1 is regular and 0 is flat");
  return card;
}

static GtkWidget *
create_tallies (const GArray *tallies)
{
  GtkWidget *card = rw_card_new (GTK_ORIENTATION_HORIZONTAL);
  for (guint i = 0; i < tallies->len; i++)
    {
      const RwTally *tally = &g_array_index (tallies, RwTally, i);
      add_figure (card, tally->title,
                  tally->is_count ? rw_text_integer ((gint64) tally->value)
                                  : rw_text_number ("%.3g", tally->value),
                  FALSE);
    }
  return card;
}

static void
add_table_row (GtkGrid *table, int row, const char *const cells[4], const char *style)
{
  for (int column = 0; column < 4; column++)
    {
      GtkWidget *label = rw_label_new (cells[column], column == 1 ? "detail" : style);
      if (column == 0)
        g_object_set (label, "hexpand", TRUE, "tooltip-text", cells[0], NULL);
      else
        g_object_set (label, "xalign", 1.0, "ellipsize", PANGO_ELLIPSIZE_NONE, NULL);
      gtk_grid_attach (table, label, column, row, 1, 1);
    }
}

static GtkWidget *
create_groups (const GArray *changes)
{
  GtkGrid *table = g_object_new (GTK_TYPE_GRID, "column-spacing", 12, "row-spacing", 4, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (table), "table");
  add_table_row (table, 0, (const char *[]){ "Group", "", "Before", "After" }, "detail");
  for (guint i = 0; i < changes->len; i++)
    {
      const RwGroupChange *change = &g_array_index (changes, RwGroupChange, i);
      g_autofree char *before = rw_text_measure (change->before);
      g_autofree char *after = rw_text_measure (change->after);
      add_table_row (table, (int) i + 1,
                     (const char *[]){ change->group->name, rw_group_measure_name (change->group),
                                       change->is_new ? "new" : before,
                                       change->emptied ? "empty" : after },
                     change->emptied ? "warning" : NULL);
    }
  GtkWidget *card = rw_card_new (GTK_ORIENTATION_VERTICAL);
  gtk_box_append (GTK_BOX (card), GTK_WIDGET (table));
  return card;
}

static GtkWidget *
create_warnings (const GPtrArray *warnings)
{
  GtkWidget *card = rw_card_new (GTK_ORIENTATION_VERTICAL);
  gtk_widget_add_css_class (card, "caution");
  for (guint i = 0; i < warnings->len; i++)
    gtk_box_append (GTK_BOX (card), rw_paragraph_new (g_ptr_array_index (warnings, i), NULL));
  return card;
}

void
rw_report_panel_fill (GtkBox *box, const RwReport *report)
{
  rw_box_clear (box);
  if (report == NULL)
    return;
  if (report->removed > 0 || report->quality.count > 0)
    gtk_box_append (box, create_figures (report));
  if (rw_edit_tallies (report->edit) != NULL)
    gtk_box_append (box, create_tallies (rw_edit_tallies (report->edit)));
  if (report->edit->warnings->len > 0)
    gtk_box_append (box, create_warnings (report->edit->warnings));
  rw_review_panel_append (box, report->edit);
  if (report->groups->len > 0)
    gtk_box_append (box, create_groups (report->groups));
  gtk_box_append (box, g_object_new (GTK_TYPE_BUTTON, "label", "Export Report…", "action-name",
                                     "win.export-report", "focus-on-click", FALSE, "tooltip-text",
                                     "Save this review as one HTML page (Ctrl+E)", NULL));
}
