#pragma once

/* The groups of the view's scene under a search box. Only the rows in sight are widgets.
 *
 * The signal "chosen" tells that a row was clicked, or that Enter took the first match. */

#include "ui/rw-view.h"

#include <gtk/gtk.h>

#define RW_TYPE_GROUP_LIST (rw_group_list_get_type ())
G_DECLARE_FINAL_TYPE (RwGroupList, rw_group_list, RW, GROUP_LIST, GtkBox)

/* Where it @chooses, it lists the elementary groups while they colour the scene. */
RwGroupList *rw_group_list_new (RwDocument *document, RwView *view, gboolean chooses);

GtkWidget *rw_group_list_get_search (RwGroupList *self);

/* Among the groups of the scene. */
int rw_group_list_get_chosen (RwGroupList *self);
