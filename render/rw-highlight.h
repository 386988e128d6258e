#pragma once

/* Overlays that mark part of a mesh. Solids are drawn by their hull. */

#include "core/ops/groups/rw-anatomy.h"
#include "core/ops/groups/rw-step-changes.h"
#include "render/rw-drawing.h"

#define RW_COLOUR_SELECTED rw_colour (0xf020f0, 0.8)
#define RW_COLOUR_BORDER rw_colour (0x1020e0, 1)
#define RW_COLOUR_ISOLATED rw_colour (0x26ffff, 1)

RwColour rw_colour_of_fate (RwFate fate);

/* With its border and isolated members, where @anatomy is not NULL. */
RwDrawing *rw_highlight_selection (const RwMesh *mesh, const RwSelection *selection,
                                   const RwAnatomy *anatomy);

/* What @edit took away is drawn where it was before the edit. */
RwDrawing *rw_highlight_turnover (const RwMesh *mesh, const RwEdit *edit,
                                  const RwTurnover *turnover);
