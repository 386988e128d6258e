#pragma once

/* Where a tool of limited depth begins. */

#include "core/model/rw-model.h"
#include "core/remesh/rw-tool.h"

/* @tool so far has only its sides, which run along @forward and which @walls (planes) enclose.
 * Gives the plane that ends it behind @at: in the first gap where its cross-section meets no
 * material, so that it opens cleanly on an oblique face, yet spares whatever stands farther back.
 */
RwSurface rw_find_mouth (const RwModel *model, const RwTool *tool, const RwSurface *walls,
                         int n_walls, RwVec3 at, RwVec3 forward);
