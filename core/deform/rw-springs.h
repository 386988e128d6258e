#pragma once

/* Springs whose densities are cotangents, as in the Laplacian of linear finite elements. An even
 * stretch then leaves every knot in balance, and on the skin a knot's force is its mean curvature,
 * however the cells are shaped. Single densities may be negative; a whole cell's energy is not. */

#include "core/deform/rw-network.h"

/* A triangle or a quadrilateral. It also gives the knots their shares of its area. */
void rw_springs_add_polygon (RwNetwork *network, const int *knots, int n_knots, double stiffness);

/* Through its corners, which become knots. */
void rw_springs_add_solid (RwNetwork *network, RwIndex cell, double stiffness);
