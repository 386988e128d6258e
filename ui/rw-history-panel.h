#pragma once

#include "ui/rw-document.h"

#include <gtk/gtk.h>

/* Fills @list with the model as it was opened and a row for each edit, which goes to that state. */
void rw_history_panel_fill (GtkListBox *list, RwDocument *document);
