#pragma once

/* One parameter of the tool in hand, with the field that its type calls for. */

#include "ui/rw-tool.h"

#include <gtk/gtk.h>

#define RW_TYPE_PARAM_ROW (rw_param_row_get_type ())
G_DECLARE_FINAL_TYPE (RwParamRow, rw_param_row, RW, PARAM_ROW, GtkBox)

GtkWidget *rw_param_row_new (RwTool *tool, const RwParam *param, const RwMesh *mesh,
                             const RwGroups *groups);

/* Moves the focus to the row's entry, with @text in place of its value. */
void rw_param_row_start_typing (RwParamRow *self, const char *text);
