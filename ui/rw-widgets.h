#pragma once

/* Small pieces that several panels use. No text here is read as markup. */

#include "render/rw-signs.h"

#include <gtk/gtk.h>

/* Aligned to the start, and cut short where it does not fit. @style may be NULL. */
GtkWidget *rw_label_new (const char *text, const char *style);

/* The same, but it wraps. */
GtkWidget *rw_paragraph_new (const char *text, const char *style);

/* Hides the label where @text is NULL. */
void rw_label_show (GtkLabel *label, const char *text);

GtkWidget *rw_card_new (GtkOrientation orientation);

/* Appends an item with an integer target. */
void rw_menu_append (GMenu *menu, const char *text, const char *action, int target);

void rw_box_clear (GtkBox *box);
void rw_widget_set_style (gpointer widget, const char *style, gboolean set);
void rw_cairo_set_colour (cairo_t *cr, RwColour colour);

/* A sample of a group's colour, shaped by its dimension: a dot, a line, a triangle or a block. */
GtkWidget *rw_chip_new (RwColour colour, int dimension);

/* A sample of a sign: an arrow for what pushes, a cone for a support, else a diamond. */
GtkWidget *rw_sign_chip_new (RwSign sign);
