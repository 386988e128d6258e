#pragma once

/* Makes the tetrahedra follow a skin that grows coarser. Loose triangles are left as they are. */

#include "core/remesh/rw-change.h"

/* Gives the vertices inside the size of the nearest on the skin where that has grown, and removes
 * those that are then too many. Nothing gets worse than @quality. */
void rw_interior_coarsen (RwComplex *complex, double quality);

/* Repairs the tetrahedra that were made in @trial. Returns whether all reach @quality. */
gboolean rw_interior_repair (RwComplex *complex, RwTrial trial, double quality);

/* One pass of flips and smoothing over the new tetrahedra. */
void rw_interior_relax (RwComplex *complex);
