#pragma once

#include "core/ops/rw-operator.h"
#include "render/rw-drawing.h"
#include "render/rw-look.h"

/* The outline of the tool that @args describe. FALSE where it has none yet. */
gboolean rw_ghost_find (const RwArgs *args, RwBox bounds, RwGhost *ghost);

/* It shows through the material. Left unfilled, it hides less of the result. */
RwDrawing *rw_ghost_draw (const RwGhost *ghost, gboolean filled);

/* The section that lays the tool's work open to a viewer in the direction @back. Where it can, it
 * stands square on the skin, whose normal is @skin or zero. */
RwSection rw_ghost_section (const RwGhost *ghost, RwVec3 back, RwVec3 skin);
