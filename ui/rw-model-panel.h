#pragma once

/* The sidebar's page on what the model holds. */

#include "ui/rw-view.h"

#include <gtk/gtk.h>

#define RW_TYPE_MODEL_PANEL (rw_model_panel_get_type ())
G_DECLARE_FINAL_TYPE (RwModelPanel, rw_model_panel, RW, MODEL_PANEL, GtkBox)

void rw_model_panel_bind (RwModelPanel *self, RwDocument *document, RwView *view);
