#pragma once

/* Holes and pockets that are too small for the elements. Regrouping cannot remove them, as it keeps
 * the genus. */

#include "core/mesher/rw-mct.h"
#include "core/mesher/rw-size-map.h"

/* Takes out the walls of those whose every rim has room for under five elements, and caps the rims.
 * One that holds anything locked or kept stays. Call it before any operator. Returns how many went,
 * and adds their volume to @volume. */
int rw_fill_holes (RwMct *mct, const RwSizeMap *sizes, double *volume);
