#pragma once

/* One group in the list, with its buttons to isolate and to hide. */

#include "ui/rw-view.h"

#include <gtk/gtk.h>

#define RW_TYPE_GROUP_ROW (rw_group_row_get_type ())
G_DECLARE_FINAL_TYPE (RwGroupRow, rw_group_row, RW, GROUP_ROW, GtkBox)

GtkWidget *rw_group_row_new (RwView *view);

/* @group counts in the view's scene. */
void rw_group_row_show (RwGroupRow *self, int group);
