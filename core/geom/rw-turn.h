#pragma once

#include "core/geom/rw-vec3.h"

/* Turns about the unit vector @axis, by the angle that has this @cosine and @sine. */
static inline RwVec3
rw_turn_by (RwVec3 vector, RwVec3 axis, double cosine, double sine)
{
  RwVec3 across = rw_reject (vector, axis);
  return rw_add_scaled (rw_add_scaled (vector, across, cosine - 1), rw_cross (axis, across), sine);
}

/* Quarter turns are exact, so that faces stay on their planes. */
static inline RwVec3
rw_turn (RwVec3 vector, RwVec3 axis, double radians)
{
  double cosine = cos (radians), sine = sin (radians);
  return rw_turn_by (vector, axis, fabs (cosine) < 1e-15 ? 0 : cosine,
                     fabs (sine) < 1e-15 ? 0 : sine);
}
