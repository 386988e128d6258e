#pragma once

/* The viewport with what floats on it: view buttons, triad, legend, section and crack opening. */

#include "ui/rw-tool.h"
#include "ui/rw-view.h"
#include "ui/rw-viewport.h"

#include <adwaita.h>

#define RW_TYPE_STAGE (rw_stage_get_type ())
G_DECLARE_FINAL_TYPE (RwStage, rw_stage, RW, STAGE, AdwBin)

void rw_stage_bind (RwStage *self, RwDocument *document, RwView *view, RwTool *tool);
RwViewport *rw_stage_get_viewport (RwStage *self);

/* "iso", "front", "back", "left", "right", "top" or "bottom". */
void rw_stage_look_from (RwStage *self, const char *side);

void rw_stage_toggle_section (RwStage *self);

/* The property "looks-inside" is whether the section follows the tool's preview. It comes on by
 * itself for a preview with lips, and goes off with the tool. */
