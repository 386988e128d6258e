#include "ui/results/rw-result-cards.h"

#include "ui/rw-text.h"
#include "ui/rw-widgets.h"

GtkGrid *
rw_table_card_add (GtkBox *box, const char *heading)
{
  GtkWidget *card = rw_card_new (GTK_ORIENTATION_VERTICAL);
  GtkGrid *table = g_object_new (GTK_TYPE_GRID, "column-spacing", 10, "row-spacing", 4, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (table), "table");
  gtk_box_append (GTK_BOX (card), rw_label_new (heading, "heading"));
  gtk_box_append (GTK_BOX (card), GTK_WIDGET (table));
  gtk_box_append (box, card);
  return table;
}

void
rw_table_add_row (GtkGrid *table, const char *style, const char *const *cells)
{
  int row = 0;
  while (gtk_grid_get_child_at (table, 0, row) != NULL)
    row++;
  for (int column = 0; cells[column] != NULL; column++)
    {
      GtkWidget *label = rw_label_new (cells[column], column == 0 ? "dim-label" : style);
      if (column > 0)
        g_object_set (label, "hexpand", TRUE, "xalign", 1.0, "ellipsize", PANGO_ELLIPSIZE_NONE,
                      NULL);
      gtk_grid_attach (table, label, column, row, 1, 1);
    }
}

/* The figures that follow the kinds of result. */
enum
{
  FIGURE_K1 = RW_N_RESULT_KINDS,
  FIGURE_ENERGY = FIGURE_K1 + 3,
};

static double
find_figure (const RwSolvedState *run, int figure)
{
  if (run == NULL)
    return NAN;
  const RwResults *results = run->results;
  if (figure < FIGURE_K1)
    return results->peaks[figure].value;
  if (figure == FIGURE_ENERGY)
    return results->problem != NULL && results->problem->physics == RW_PHYSICS_STATICS
               ? results->solution->energy
               : NAN;
  double most = NAN;
  for (guint i = 0; i < results->crack->len; i++)
    {
      double k = g_array_index (results->crack, RwFrontPoint, i).k[figure - FIGURE_K1];
      most = fmax (most, figure == FIGURE_K1 ? k : fabs (k));
    }
  return most;
}

static char *
format_figure (double figure)
{
  return isnan (figure) ? g_strdup ("–") : rw_text_number ("%.4g", figure);
}

static void
add_figure (GtkGrid *table, const char *name, int figure, const RwSolvedState *other,
            const RwSolvedState *current)
{
  double before = find_figure (other, figure), after = find_figure (current, figure);
  double change = round (1e3 * (after - before) / fabs (before)) / 1e3 + 0.0; /* Never -0. */
  g_autofree char *was = format_figure (before), *is = format_figure (after);
  g_autofree char *percent = rw_text_percent (change),
                  *step =
                      isfinite (change) ? g_strconcat (change > 0 ? "+" : "", percent, NULL) : NULL;
  if (!isnan (before) || !isnan (after))
    rw_table_add_row (table, NULL,
                      other != NULL ? (const char *[]){ name, was, is, step, NULL }
                                    : (const char *[]){ name, is, NULL });
}

static void
add_source (GtkBox *card, const char *column, const RwSolvedState *run)
{
  g_autofree char *text =
      run != NULL ? g_strdup_printf ("%s: %s; %s", column, run->state, run->results->title)
                  : g_strdup_printf ("%s: not solved yet", column);
  gtk_box_append (card, rw_paragraph_new (text, "detail"));
}

void
rw_peaks_card_add (GtkBox *box, const RwSolvedState *other, const RwSolvedState *current)
{
  static const struct
  {
    const char *name;
    int figure;
  } rows[] = {
    { "Von Mises", RW_RESULT_VON_MISES },
    { "Displacement", RW_RESULT_DISPLACEMENT },
    { "Temperature", RW_RESULT_TEMPERATURE },
    { "Heat flux", RW_RESULT_HEAT_FLUX },
    { "K1", FIGURE_K1 },
    { "K2", FIGURE_K1 + 1 },
    { "K3", FIGURE_K1 + 2 },
    { "Energy", FIGURE_ENERGY },
  };
  GtkGrid *table = rw_table_card_add (box, "Peaks");
  GtkBox *card = GTK_BOX (gtk_widget_get_parent (GTK_WIDGET (table)));
  if (other != NULL)
    rw_table_add_row (table, "detail", (const char *[]){ "", "Before", "Now", NULL });
  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++)
    add_figure (table, rows[i].name, rows[i].figure, other, current);
  if (other != NULL)
    {
      add_source (card, "Before", other);
      add_source (card, "Now", current);
    }
}
