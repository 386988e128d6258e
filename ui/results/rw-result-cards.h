#pragma once

/* The figures of results, as cards of the sidebar. */

#include "ui/results/rw-study.h"

#include <gtk/gtk.h>

/* The peaks of two runs side by side. One may be NULL. */
void rw_peaks_card_add (GtkBox *box, const RwSolvedState *other, const RwSolvedState *current);

/* An empty table under a heading, in a card that is appended to @box. */
GtkGrid *rw_table_card_add (GtkBox *box, const char *heading);

/* A name and figures, ended by NULL. */
void rw_table_add_row (GtkGrid *table, const char *style, const char *const *cells);
