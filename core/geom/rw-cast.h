#pragma once

#include "core/geom/rw-vec3.h"

/* How far along a ray it meets a triangle, in lengths of @direction; INFINITY where it misses. The
 * barycentric @weights of a hit may be as low as minus @slack. */
static inline double
rw_cast_at_triangle (RwVec3 origin, RwVec3 direction, const RwVec3 corners[3], double slack,
                     double weights[3])
{
  RwVec3 first = rw_sub (corners[1], corners[0]), second = rw_sub (corners[2], corners[0]),
         offset = rw_sub (origin, corners[0]), across = rw_cross (direction, second),
         along = rw_cross (offset, first);
  double determinant = rw_dot (first, across);
  if (determinant == 0)
    return INFINITY;
  weights[1] = rw_dot (offset, across) / determinant;
  weights[2] = rw_dot (direction, along) / determinant;
  weights[0] = 1 - weights[1] - weights[2];
  double distance = rw_dot (second, along) / determinant;
  return distance >= 0 && fmin (weights[0], fmin (weights[1], weights[2])) >= -slack ? distance
                                                                                     : INFINITY;
}
