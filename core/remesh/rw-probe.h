#pragma once

/* What a tool would do to one cell, found by halving it in thought. */

#include "core/mesh/rw-cell.h"
#include "core/remesh/rw-tool.h"

/* Whether the tool's surface passes through a solid or shell of a linear kind, or within a
 * hundredth of its size. */
gboolean rw_tool_touches (const RwTool *tool, RwCellKind kind, const RwVec3 *corners);

/* About how many cells the tool's sizes make of a tetrahedron or triangle. Stops counting past
 * @limit. */
double rw_tool_count_cells (const RwTool *tool, RwCellKind kind, const RwVec3 *corners,
                            double limit);
