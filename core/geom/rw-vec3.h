#pragma once

#include <glib.h>
#include <math.h>

typedef struct
{
  double x, y, z;
} RwVec3;

static inline RwVec3
rw_vec3 (double x, double y, double z)
{
  return (RwVec3){ x, y, z };
}
static inline RwVec3
rw_add (RwVec3 a, RwVec3 b)
{
  return rw_vec3 (a.x + b.x, a.y + b.y, a.z + b.z);
}
static inline RwVec3
rw_sub (RwVec3 a, RwVec3 b)
{
  return rw_vec3 (a.x - b.x, a.y - b.y, a.z - b.z);
}
static inline RwVec3
rw_scale (RwVec3 a, double s)
{
  return rw_vec3 (a.x * s, a.y * s, a.z * s);
}
static inline RwVec3
rw_add_scaled (RwVec3 a, RwVec3 b, double s)
{
  return rw_add (a, rw_scale (b, s));
}
static inline RwVec3
rw_lerp (RwVec3 a, RwVec3 b, double t)
{
  return rw_add_scaled (a, rw_sub (b, a), t);
}
static inline double
rw_dot (RwVec3 a, RwVec3 b)
{
  return a.x * b.x + a.y * b.y + a.z * b.z;
}
static inline RwVec3
rw_cross (RwVec3 a, RwVec3 b)
{
  return rw_vec3 (a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}
static inline double
rw_length (RwVec3 a)
{
  return sqrt (rw_dot (a, a));
}
static inline double
rw_distance2 (RwVec3 a, RwVec3 b)
{
  return rw_dot (rw_sub (a, b), rw_sub (a, b));
}
static inline double
rw_distance (RwVec3 a, RwVec3 b)
{
  return sqrt (rw_distance2 (a, b));
}
static inline gboolean
rw_equal (RwVec3 a, RwVec3 b)
{
  return a.x == b.x && a.y == b.y && a.z == b.z;
}
static inline double
rw_component (RwVec3 a, int axis)
{
  return axis == 0 ? a.x : axis == 1 ? a.y : a.z;
}

/* The zero vector stays zero. */
static inline RwVec3
rw_unit (RwVec3 a)
{
  double length = rw_length (a);
  return length > 0 ? rw_scale (a, 1 / length) : a;
}

/* The part of @a that is square to the unit vector @axis. */
static inline RwVec3
rw_reject (RwVec3 a, RwVec3 axis)
{
  return rw_add_scaled (a, axis, -rw_dot (a, axis));
}

/* Some unit vector square to the unit vector @axis. */
static inline RwVec3
rw_perpendicular (RwVec3 axis)
{
  return rw_unit (rw_reject (fabs (axis.x) < 0.7 ? rw_vec3 (1, 0, 0) : rw_vec3 (0, 1, 0), axis));
}

typedef struct
{
  RwVec3 low, high;
} RwBox;

static inline RwBox
rw_box_empty (void)
{
  return (RwBox){ { INFINITY, INFINITY, INFINITY }, { -INFINITY, -INFINITY, -INFINITY } };
}

static inline void
rw_box_add (RwBox *box, RwVec3 p)
{
  box->low = rw_vec3 (MIN (box->low.x, p.x), MIN (box->low.y, p.y), MIN (box->low.z, p.z));
  box->high = rw_vec3 (MAX (box->high.x, p.x), MAX (box->high.y, p.y), MAX (box->high.z, p.z));
}

static inline RwVec3
rw_box_centre (RwBox box)
{
  return rw_lerp (box.low, box.high, 0.5);
}
static inline double
rw_box_diagonal (RwBox box)
{
  return box.low.x <= box.high.x ? rw_distance (box.low, box.high) : 0;
}

/* Half the box's extent along a unit vector. */
static inline double
rw_box_half_extent (RwBox box, RwVec3 direction)
{
  return rw_dot (rw_sub (box.high, box.low),
                 rw_vec3 (fabs (direction.x), fabs (direction.y), fabs (direction.z)))
         / 2;
}
