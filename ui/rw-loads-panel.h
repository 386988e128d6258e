#pragma once

/* The model's conditions by step, each with its resultant. */

#include "ui/rw-view.h"

#include <gtk/gtk.h>

#define RW_TYPE_LOADS_PANEL (rw_loads_panel_get_type ())
G_DECLARE_FINAL_TYPE (RwLoadsPanel, rw_loads_panel, RW, LOADS_PANEL, GtkBox)

GtkWidget *rw_loads_panel_new (RwDocument *document, RwView *view);
