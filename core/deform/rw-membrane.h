#pragma once

/* The springs of a part of the skin. Mid-side nodes are knots like the corners. */

#include "core/deform/rw-network.h"

/* The knots that @network has are the moving ones. This adds the facets of the patches that
 * @takes flags, around those knots and as far beyond as the objective looks. */
void rw_membrane_span (RwNetwork *network, const guint8 *takes);

/* Gives the knots the forces that hold them as they are, so that a solve changes the skin's own
 * shape. */
void rw_membrane_take_forces (RwNetwork *network, const guint8 *takes);
