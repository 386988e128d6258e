#pragma once

/* Fences hang from the lines on a wall's skin at which something may change: the foot of a boss or
 * a step, the start of a bend, the border of a group. They give sheets and solids neat places to
 * end at, and cost nothing where they are not used. */

#include "core/idealize/rw-chips.h"
#include "core/idealize/rw-walls.h"

/* Cuts them, numbered from @first. */
void rw_cut_fences (RwChips *chips, const RwWalls *walls, int first);

/* In thicknesses: the tolerance of all cuts. */
#define RW_CUT_TOLERANCE 3e-3
