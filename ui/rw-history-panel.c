#include "ui/rw-history-panel.h"

#include "ui/rw-widgets.h"

static GtkWidget *
create_change_button (int step)
{
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "icon-name", "document-edit-symbolic",
                                    "has-frame", FALSE, "valign", GTK_ALIGN_CENTER, "tooltip-text",
                                    "Change This Step and Replay the Later Ones", NULL);
  gtk_actionable_set_action_target (GTK_ACTIONABLE (button), "i", step);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (button), "win.change-step");
  return button;
}

/* At the first frame in which the row has its place. */
static gboolean
reveal_cb (GtkWidget *row, GdkFrameClock *clock G_GNUC_UNUSED, gpointer data G_GNUC_UNUSED)
{
  if (gtk_widget_get_height (row) == 0)
    return G_SOURCE_CONTINUE;
  GtkAllocation place;
  gtk_widget_get_allocation (row, &place);
  GtkWidget *window = gtk_widget_get_ancestor (row, GTK_TYPE_SCROLLED_WINDOW);
  gtk_adjustment_clamp_page (gtk_scrolled_window_get_vadjustment (GTK_SCROLLED_WINDOW (window)),
                             place.y - place.height / 2.0, place.y + 1.5 * place.height);
  return G_SOURCE_REMOVE;
}

static void
reveal_when_laid_out (GtkWidget *row)
{
  gtk_widget_add_tick_callback (row, reveal_cb, NULL, NULL);
}

static void
add_row (GtkListBox *list, const char *title, const char *detail, int steps_away, int step)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 2);
  gtk_box_append (GTK_BOX (box), rw_label_new (title, NULL));
  if (detail[0] != '\0')
    gtk_box_append (GTK_BOX (box), rw_label_new (detail, "detail"));
  gtk_widget_set_valign (box, GTK_ALIGN_CENTER);
  rw_widget_set_style (box, "dim-label", steps_away > 0);

  gtk_widget_set_hexpand (box, TRUE);
  GtkWidget *line = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6);
  gtk_box_append (GTK_BOX (line), box);
  if (step != RW_NONE && steps_away <= 0)
    gtk_box_append (GTK_BOX (line), create_change_button (step));

  GtkWidget *row = g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", line, NULL);
  rw_widget_set_style (row, "present", steps_away == 0);
  if (steps_away == 0)
    g_signal_connect (row, "map", G_CALLBACK (reveal_when_laid_out), NULL);
  gtk_actionable_set_action_target (GTK_ACTIONABLE (row), "i", steps_away);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (row), "win.travel");
  gtk_list_box_append (list, row);
}

static char *
name_new_groups (const RwEdit *edit)
{
  GString *names = g_string_new (NULL);
  for (guint i = 0; i < edit->new_groups->len; i++)
    g_string_append_printf (
        names, "%s%s", i > 0 ? ", " : "",
        rw_groups_get (edit->groups, g_array_index (edit->new_groups, RwNewGroup, i).group)->name);
  return g_string_free (names, FALSE);
}

void
rw_history_panel_fill (GtkListBox *list, RwDocument *document)
{
  for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index (list, 0)) != NULL;)
    gtk_list_box_remove (list, GTK_WIDGET (row));

  const RwHistory *history = rw_document_get_history (document);
  int position = rw_history_position (history);
  g_autofree char *source =
      g_filename_display_basename (rw_document_get_model (document)->source.path);
  add_row (list, "Open", source, -position, RW_NONE);
  for (int i = 0; i < rw_history_count (history); i++)
    {
      g_autofree char *groups = name_new_groups (rw_history_edit (history, i));
      add_row (list, rw_history_title (history, i), groups, i + 1 - position, i);
    }
}
