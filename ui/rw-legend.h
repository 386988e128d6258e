#pragma once

#include "ui/rw-view.h"

#include <gtk/gtk.h>

/* Fills @box with what the colours of the view's scene mean, or hides it. */
void rw_legend_fill (GtkBox *box, RwView *view);
