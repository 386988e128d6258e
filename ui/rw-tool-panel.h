#pragma once

/* The sidebar's page for the tool in hand: a form made from its parameters, and its result. */

#include "ui/rw-tool.h"

#include <adwaita.h>

#define RW_TYPE_TOOL_PANEL (rw_tool_panel_get_type ())
G_DECLARE_FINAL_TYPE (RwToolPanel, rw_tool_panel, RW, TOOL_PANEL, AdwBin)

void rw_tool_panel_bind (RwToolPanel *self, RwDocument *document, RwTool *tool);

/* Begins the tool's first length with @text. FALSE where it has none. */
gboolean rw_tool_panel_start_typing (RwToolPanel *self, const char *text);
