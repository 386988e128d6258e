#pragma once

#include "core/geom/rw-vec3.h"

/* In radians, and accurate near 0 and pi. It is 0 with a zero vector. */
static inline double
rw_angle (RwVec3 a, RwVec3 b)
{
  return atan2 (rw_length (rw_cross (a, b)), rw_dot (a, b));
}

/* Twice the area long. */
static inline RwVec3
rw_triangle_normal (RwVec3 a, RwVec3 b, RwVec3 c)
{
  return rw_cross (rw_sub (b, a), rw_sub (c, a));
}

/* Positive when @d is on the side that the normal of @a, @b, @c points to. */
static inline double
rw_tet_volume (RwVec3 a, RwVec3 b, RwVec3 c, RwVec3 d)
{
  return rw_dot (rw_triangle_normal (a, b, c), rw_sub (d, a)) / 6;
}

/* Q: inradius over longest edge, scaled so that a regular cell has 1. Negative for an inverted
 * tetrahedron. */
double rw_triangle_quality (RwVec3 a, RwVec3 b, RwVec3 c);
double rw_tet_quality (RwVec3 a, RwVec3 b, RwVec3 c, RwVec3 d);

RwVec3 rw_segment_closest (RwVec3 a, RwVec3 b, RwVec3 p);

/* The triangle's point closest to @p. @weights may be NULL. */
RwVec3 rw_triangle_closest (const RwVec3 corners[3], RwVec3 p, double weights[3]);

/* Barycentric weights of @p, some negative when it is outside. Returns the least. */
double rw_tet_weights (const RwVec3 corners[4], RwVec3 p, double weights[4]);

/* The centre of the circle through three points; @a where they are in line. */
RwVec3 rw_triangle_circumcentre (RwVec3 a, RwVec3 b, RwVec3 c);
