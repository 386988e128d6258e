#include "ui/rw-review-panel.h"

#include "core/carry/rw-carry.h"
#include "core/carry/rw-describe.h"
#include "ui/rw-figures.h"
#include "ui/rw-text.h"
#include "ui/rw-widgets.h"

/* The exported report has them all. */
#define MAX_BALANCES 30

static void
switched_cb (GtkWidget *toggle, GParamSpec *spec G_GNUC_UNUSED, gpointer id)
{
  gtk_widget_activate_action (toggle, "win.toggle-proposal", "i", GPOINTER_TO_INT (id));
}

static GtkWidget *
create_proposal (const RwProposal *proposal)
{
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 10);
  /* "(/long/folder/deck.inp:12)" would fill the card. */
  g_autoptr (GRegex) folder = g_regex_new ("(?<=\\()/[^()]*/", 0, 0, NULL);
  g_autofree char *valid = g_utf8_make_valid (proposal->text, -1);
  g_autofree char *brief = g_regex_replace_literal (folder, valid, -1, 0, "", 0, NULL);
  GtkWidget *text = rw_paragraph_new (brief, "table");
  /* Without the focus, so that Enter still applies. */
  GtkWidget *toggle = g_object_new (GTK_TYPE_SWITCH, "active", proposal->accepted, "valign",
                                    GTK_ALIGN_CENTER, "focus-on-click", FALSE, NULL);
  g_signal_connect (toggle, "notify::active", G_CALLBACK (switched_cb),
                    GINT_TO_POINTER (proposal->id));
  gtk_widget_set_hexpand (text, TRUE);
  gtk_label_set_mnemonic_widget (GTK_LABEL (text), toggle);
  gtk_box_append (GTK_BOX (row), text);
  gtk_box_append (GTK_BOX (row), toggle);
  return row;
}

static GtkWidget *
create_proposals (const GArray *proposals)
{
  GtkWidget *card = rw_card_new (GTK_ORIENTATION_VERTICAL);
  gtk_box_append (GTK_BOX (card), rw_label_new ("Proposals", "heading"));
  for (guint i = 0; i < proposals->len; i++)
    gtk_box_append (GTK_BOX (card), create_proposal (&g_array_index (proposals, RwProposal, i)));
  return card;
}

static void
add_row (GtkGrid *table, int row, const char *name, const char *before, const char *after)
{
  const char *const cells[] = { name, before, after };
  for (int column = 0; column < 3; column++)
    {
      gboolean is_news = row > 0 && column == 2 && !g_str_equal (before, after);
      GtkWidget *label = rw_label_new (cells[column], is_news                   ? "accent"
                                                      : row == 0 || column == 0 ? "dim-label"
                                                                                : NULL);
      g_object_set (label, "hexpand", TRUE, "xalign", column > 0 ? 1.0 : 0.0, NULL);
      gtk_grid_attach (table, label, column, row, 1, 1);
    }
}

/* Returns the next free row. */
static int
add_balance (GtkGrid *table, int row, const RwEdit *edit, const RwBalance *balance)
{
  const RwCondition *condition = rw_analysis_condition (edit->analysis, balance->condition);
  g_autofree char *description =
      rw_condition_describe (edit->analysis, edit->groups, balance->condition);
  GtkWidget *title = rw_paragraph_new (description, condition->dropped ? "warning" : NULL);
  gtk_widget_set_margin_top (title, 6);
  gtk_grid_attach (table, title, 0, row++, 3, 1);

  gboolean is_new = balance->condition >= (int) edit->before.analysis->conditions->len;
  RwFigure before[RW_N_FIGURES], after[RW_N_FIGURES];
  rw_figures_find (condition, &balance->before, before);
  rw_figures_find (condition, &balance->after, after);
  for (int i = 0; i < RW_N_FIGURES; i++)
    {
      g_autofree char *was = rw_text_number ("%.6g", before[i].value);
      g_autofree char *is = rw_text_number ("%.6g", after[i].value);
      if (before[i].value != 0 || after[i].value != 0)
        add_row (table, row++, (is_new ? after : before)[i].name, is_new ? "new" : was,
                 condition->dropped ? "gone" : is);
    }
  return row;
}

static void
append_balances (GtkBox *box, const RwEdit *edit)
{
  const GArray *balances = edit->review->balances;
  g_autoptr (GtkGrid) table = g_object_ref_sink (
      g_object_new (GTK_TYPE_GRID, "column-spacing", 12, "row-spacing", 1, NULL));
  gtk_widget_add_css_class (GTK_WIDGET (table), "table");
  add_row (table, 0, "Condition", "Before", "After");
  int row = 1, n_touched = 0;
  /* From the last, so that what a switch adds appears next to it. */
  for (guint i = balances->len; i-- > 0;)
    if (g_array_index (balances, RwBalance, i).touched && n_touched++ < MAX_BALANCES)
      row = add_balance (table, row, edit, &g_array_index (balances, RwBalance, i));
  if (n_touched == 0)
    return;

  GtkWidget *card = rw_card_new (GTK_ORIENTATION_VERTICAL);
  gtk_widget_set_tooltip_text (
      card, "The conditions that the edit reaches. Moments are about the origin.");
  gtk_box_append (GTK_BOX (card), GTK_WIDGET (table));
  g_autofree char *rest =
      g_strdup_printf ("The exported report has %d more.", n_touched - MAX_BALANCES);
  if (n_touched > MAX_BALANCES)
    gtk_box_append (GTK_BOX (card), rw_label_new (rest, "detail"));
  gtk_box_append (box, card);
}

void
rw_review_panel_append (GtkBox *box, const RwEdit *edit)
{
  if (edit->review->proposals->len > 0)
    gtk_box_append (box, create_proposals (edit->review->proposals));
  append_balances (box, edit);
}
