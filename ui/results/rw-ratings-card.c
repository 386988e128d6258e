#include "ui/results/rw-ratings-card.h"

#include "core/details/rw-subdomain.h"
#include "ui/results/rw-result-cards.h"
#include "ui/rw-text.h"
#include "ui/rw-widgets.h"

#define MAX_ROWS 30
#define UNRATED_COLOUR rw_colour (0xe0401b, 1)

double
rw_ratings_find_top (const RwDetailRatings *ratings)
{
  double top = 1e-3;
  for (int i = 0; i < ratings->count; i++)
    top = fmax (top, rw_detail_ratings_get (ratings, i));
  return top;
}

static RwColour
colour_of (const RwDetailRatings *ratings, int subdomain, double top)
{
  double influence = rw_detail_ratings_get (ratings, subdomain);
  return isnan (influence) ? UNRATED_COLOUR : rw_colour_ramp (influence / top);
}

void
rw_ratings_draw (RwDrawing *drawing, const GPtrArray *subdomains, const RwDetailRatings *ratings)
{
  double top = rw_ratings_find_top (ratings);
  for (int i = 0; i < ratings->count; i++)
    {
      const RwSubdomain *own = subdomains->pdata[i];
      RwColour colour = colour_of (ratings, i, top);
      for (guint k = 0; k < own->triangles->len; k++)
        {
          const int *v = g_array_index (own->triangles, RwGraftTriangle, k).v;
          rw_drawing_add_triangle (drawing, rw_subdomain_point (own, v[0]),
                                   rw_subdomain_point (own, v[1]), rw_subdomain_point (own, v[2]),
                                   colour);
        }
    }
}

/* Those that could not be rated come first. */
static int
compare_influences (gconstpointer a, gconstpointer b, gpointer ratings)
{
  double left = fmin (rw_detail_ratings_get (ratings, *(const int *) a), INFINITY),
         right = fmin (rw_detail_ratings_get (ratings, *(const int *) b), INFINITY);
  return (left < right) - (left > right);
}

static void
add_row (GtkGrid *table, int row, const GPtrArray *subdomains, const RwDetailRatings *ratings,
         int leader)
{
  const RwSubdomain *own = subdomains->pdata[leader];
  int n_others = -1;
  for (int i = 0; i < ratings->count; i++)
    n_others += ratings->leaders[i] == leader;
  const char *fault = ratings->faults[leader];
  g_autofree char *size = rw_text_number ("%.3g", own->size),
                  *others = g_strdup_printf (" and %d more", n_others),
                  *name = g_strconcat (rw_detail_kind_name (own->kind), " ", size,
                                       n_others > 0 ? others : NULL, NULL),
                  *whole = rw_detail_describe (own->kind, own->size, own->at),
                  *figure = fault != NULL
                                ? g_strdup ("unknown")
                                : rw_text_percent (rw_detail_ratings_get (ratings, leader));
  rw_table_add_row (table, NULL, (const char *[]){ name, figure, NULL });
  gtk_grid_attach (table,
                   rw_chip_new (colour_of (ratings, leader, rw_ratings_find_top (ratings)), 3), -1,
                   row, 1, 1);
  gtk_widget_set_tooltip_text (gtk_grid_get_child_at (table, 0, row), whole);
  gtk_widget_set_tooltip_text (gtk_grid_get_child_at (table, 1, row), fault);
}

void
rw_ratings_card_add (GtkBox *box, const GPtrArray *subdomains, const RwDetailRatings *ratings)
{
  g_autoptr (GArray) leaders = rw_indices_new ();
  gboolean is_whole = TRUE;
  for (int i = 0; i < ratings->count; i++)
    {
      is_whole &= ratings->faults[i] == NULL;
      if (ratings->leaders[i] == i)
        g_array_append_val (leaders, i);
    }
  g_array_sort_with_data (leaders, compare_influences, (gpointer) ratings);
  g_autofree char *total = rw_text_percent (rw_detail_ratings_total (ratings)),
                  *heading =
                      g_strdup_printf ("Removed details: %s%s", is_whole ? "" : "over ", total);
  GtkGrid *table = rw_table_card_add (box, heading);
  for (int row = 0; row < MIN ((int) leaders->len, MAX_ROWS); row++)
    add_row (table, row, subdomains, ratings, rw_index_at (leaders, row));
  g_autofree char *rest = rw_text_count ((gint64) leaders->len - MAX_ROWS, "lesser one");
  if (leaders->len > MAX_ROWS)
    rw_table_add_row (table, NULL, (const char *[]){ rest, NULL });
}
