#pragma once

/* The merge tool's second part as a ghost, which can be clicked to choose the face that it stands
 * on. The file is read off the main thread.
 *
 * The signal "read" tells that there is a new ghost, or none. */

#include "render/rw-camera.h"
#include "render/rw-drawing.h"
#include "ui/rw-tool.h"

#define RW_TYPE_SECOND_PART (rw_second_part_get_type ())
G_DECLARE_FINAL_TYPE (RwSecondPart, rw_second_part, RW, SECOND_PART, GObject)

RwSecondPart *rw_second_part_new (RwTool *tool);

/* The part where the tool's values put it; or once a preview joins any part, its seam. May be NULL.
 */
RwDrawing *rw_second_part_draw (RwSecondPart *self);

/* How far @ray goes to the part; INFINITY where it misses. */
double rw_second_part_cast (RwSecondPart *self, RwRay ray);

/* Makes @p, which is on the part as it is shown, the point by which it is placed. */
void rw_second_part_take_point (RwSecondPart *self, RwVec3 p);
