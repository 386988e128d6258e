#pragma once

/* The cut through the facets square to one edge, and polynomials fitted to it. Both give radians.
 * @side has a facet across it. */

#include "core/shapes/rw-facets.h"

/* The curvature at the edge of one quartic, as the bend of the crease that would give as much. */
double rw_profile_curvature (const RwFacets *facets, int side);

/* The angle at the edge between two parabolas, one on each side. */
double rw_profile_kink (const RwFacets *facets, int side);
