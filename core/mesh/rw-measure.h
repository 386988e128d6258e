#pragma once

/* Size and shape of one cell, from its nodes' places. */

#include "core/geom/rw-vec3.h"
#include "core/mesh/rw-cell.h"

/* Length, area or signed volume, through the corners; 0 for a point. */
double rw_cell_measure (RwCellKind kind, const RwVec3 *points);

/* The least Jacobian of a ten-node tetrahedron or six-node triangle at its nodes and integration
 * points, over that of the straight cell: 1 when straight, not positive when folded. */
double rw_cell_distortion (RwCellKind kind, const RwVec3 *points);

/* Whether the Jacobian itself is positive at those points. That of a curved sliver may be, though
 * its corners alone are inverted. */
gboolean rw_cell_is_upright (RwCellKind kind, const RwVec3 *points);
