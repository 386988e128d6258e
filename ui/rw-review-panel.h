#pragma once

#include "core/model/rw-edit.h"

#include <gtk/gtk.h>

/* Appends cards for a carried edit: its proposals, and the conditions that it reaches. */
void rw_review_panel_append (GtkBox *box, const RwEdit *edit);
