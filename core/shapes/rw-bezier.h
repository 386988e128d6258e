#pragma once

/* The inner control points of cubic Bezier curves. */

#include "core/geom/rw-vec3.h"

/* The one next to @from, for a curve to @to that leaves along @tangent, whichever way that points.
 * With mirrored tangents the curve is very nearly a circular arc. */
static inline RwVec3
rw_bezier_control_along (RwVec3 from, RwVec3 to, RwVec3 tangent)
{
  RwVec3 chord = rw_sub (to, from);
  double cosine = rw_dot (rw_unit (tangent), rw_unit (chord));
  if (!(fabs (cosine) > 0.3))
    return rw_lerp (from, to, 1.0 / 3);
  return rw_add_scaled (from, rw_unit (tangent),
                        copysign (rw_length (chord) / (1.5 + 1.5 * fabs (cosine)), cosine));
}

/* The one next to @from, for a quadratic element's side. */
static inline RwVec3
rw_bezier_control_through (RwVec3 from, RwVec3 to, RwVec3 middle)
{
  return rw_add_scaled (rw_lerp (from, to, 1.0 / 3), rw_sub (middle, rw_lerp (from, to, 0.5)),
                        4.0 / 3);
}
