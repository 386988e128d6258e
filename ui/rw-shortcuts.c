/* GTK's own window of shortcuts has two columns to a page, and these keys would fill three pages.
 */

#include "ui/rw-shortcuts.h"

#include "ui/rw-keys.h"
#include "ui/rw-widgets.h"

#include <adwaita.h>

#define ROWS_IN_COLUMN 19

/* What the viewport and GTK handle themselves. */
static const char *const gestures[][2] = {
  { "Orbit", "Drag, or the arrow keys" },
  { "Pan", "The same with Shift" },
  { "Zoom", "Scroll or pinch" },
  { "Pick without snapping", "Hold Ctrl" },
  { "Set the tool’s length", "Type a number" },
  { "Next control", "Tab" },
  { "Main menu", "F10" },
};

typedef struct
{
  GtkGrid *grid;
  int column, row;
} Sheet;

static void
add_heading (Sheet *sheet, const char *text, int n_rows)
{
  if (sheet->row > 0 && sheet->row + n_rows >= ROWS_IN_COLUMN)
    *sheet = (Sheet){ sheet->grid, sheet->column + 2, 0 };
  GtkWidget *heading = rw_label_new (text, "heading");
  gtk_widget_set_valign (heading, GTK_ALIGN_END);
  gtk_grid_attach (sheet->grid, heading, sheet->column, sheet->row++, 2, 1);
}

static void
add_row (Sheet *sheet, const char *title, const char *how)
{
  gtk_grid_attach (sheet->grid, g_object_new (GTK_TYPE_LABEL, "label", title, "xalign", 0.0, NULL),
                   sheet->column, sheet->row, 1, 1);
  GtkWidget *cap = g_object_new (GTK_TYPE_LABEL, "label", how, "halign", GTK_ALIGN_START, NULL);
  gtk_widget_add_css_class (cap, "key");
  gtk_grid_attach (sheet->grid, cap, sheet->column + 1, sheet->row++, 1, 1);
}

static void
add_keys (Sheet *sheet)
{
  g_autoptr (GArray) list = rw_keys_list ();
  const RwKey *keys = (const RwKey *) list->data;
  for (guint i = 0, end = 0; i < list->len; i++)
    {
      if (i == end)
        {
          while (end < list->len && g_str_equal (keys[end].section, keys[i].section))
            end++;
          add_heading (sheet, keys[i].section, (int) (end - i));
        }
      g_autofree char *label = rw_keys_dup_label (keys[i].keys);
      add_row (sheet, keys[i].title, label);
    }
}

void
rw_shortcuts_present (GtkWindow *parent)
{
  Sheet sheet = { .grid = g_object_new (GTK_TYPE_GRID, "row-homogeneous", TRUE, "row-spacing", 4,
                                        "column-spacing", 10, NULL) };
  gtk_widget_add_css_class (GTK_WIDGET (sheet.grid), "keys");
  add_keys (&sheet);
  add_heading (&sheet, "Over the Model", G_N_ELEMENTS (gestures));
  for (gsize i = 0; i < G_N_ELEMENTS (gestures); i++)
    add_row (&sheet, gestures[i][0], gestures[i][1]);

  GtkWidget *scroller =
      g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", sheet.grid, "propagate-natural-width", TRUE,
                    "propagate-natural-height", TRUE, NULL);
  GtkWidget *window = g_object_new (GTK_TYPE_WINDOW, "title", "Keyboard Shortcuts", "titlebar",
                                    adw_header_bar_new (), "child", scroller, "transient-for",
                                    parent, "modal", TRUE, "destroy-with-parent", TRUE, NULL);
  GtkEventController *escape = gtk_shortcut_controller_new ();
  gtk_shortcut_controller_add_shortcut (
      GTK_SHORTCUT_CONTROLLER (escape),
      gtk_shortcut_new (gtk_keyval_trigger_new (GDK_KEY_Escape, 0),
                        gtk_named_action_new ("window.close")));
  gtk_widget_add_controller (window, escape);
  gtk_window_present (GTK_WINDOW (window));
}
