#pragma once

#include <gtk/gtk.h>

/* Shows every key and gesture. */
void rw_shortcuts_present (GtkWindow *parent);
