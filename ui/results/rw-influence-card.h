#pragma once

/* Says how much the tool's preview would change the last solution. It hides while there is none. */

#include "ui/rw-tool.h"

#include <gtk/gtk.h>

GtkWidget *rw_influence_card_new (RwDocument *document, RwTool *tool);
