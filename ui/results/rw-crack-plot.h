#pragma once

/* A card with K1, K2 and K3 along one front.
 *
 * Signals:
 *   pointed  the pointer is at another point of the front, or has left */

#include "core/solve/rw-results.h"

#include <gtk/gtk.h>

#define RW_TYPE_CRACK_PLOT (rw_crack_plot_get_type ())
G_DECLARE_FINAL_TYPE (RwCrackPlot, rw_crack_plot, RW, CRACK_PLOT, GtkBox)

/* It copies the points. */
GtkWidget *rw_crack_plot_new (const RwFrontPoint *points, int n_points, const char *title);

/* Or NULL. */
const RwFrontPoint *rw_crack_plot_get_pointed (RwCrackPlot *self);
