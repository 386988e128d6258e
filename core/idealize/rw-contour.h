#pragma once

/* The largest circle in a wall's contour. */

#include "core/idealize/rw-walls.h"

/* By sounding: whether it runs up into a thin wall, or into a fillet. */
guint8 *rw_contour_flag_ribs (const RwWalls *walls);

/* Sets the wall's `width` and `at`. */
void rw_contour_measure (const RwWalls *walls, int wall, const guint8 *under_ribs);
