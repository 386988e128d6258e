#pragma once

/* What the OpenCASCADE helper writes when it is run as `rework-cad step|iges|brep PATH`. If it
 * exits with RW_BREP_REFUSED, that is the reason, as text. Otherwise it is a stream of doubles:
 *
 *   file     n_solids, [vertex], [edge], [face], [name], [text: a warning]
 *   vertex   point, tolerance
 *   edge     two vertices, tolerance, whether it is collapsed, curve, range
 *   face     two solids or -1, whether it is reversed, shape, surface, [use]
 *   shape    0 to 5: plane, cylinder, cone, sphere, torus, other
 *   use      edge, RwBrepSense, curve in the face's parameters, range
 *   name     dimension, [index], text
 *   curve    RwBrepCurveKind and what that lists
 *   surface  RwBrepSurfaceKind and what that lists
 *   knots    degree, period or 0, [knot]
 *
 * [x] is a count and that many of x; a text is [byte]. A pole is wx, wy, wz, w. */

#define RW_BREP_REFUSED 3
#define RW_BREP_MAX_DEGREE 25

typedef enum
{
  RW_BREP_LINE,         /* Origin and direction. */
  RW_BREP_ELLIPSE,      /* Centre and two half axes. */
  RW_BREP_SPLINE_CURVE, /* Knots and poles. */
} RwBrepCurveKind;

/* Planes are extrusions; cylinders, cones, spheres and tori are revolutions. */
typedef enum
{
  RW_BREP_EXTRUSION,      /* A curve in u, and a direction for v. */
  RW_BREP_REVOLUTION,     /* A curve in v, and the origin and axis that u turns it around. */
  RW_BREP_SPLINE_SURFACE, /* Knots in u and in v, and poles, with v running fastest. */
} RwBrepSurfaceKind;

typedef enum
{
  RW_BREP_FORWARD, /* The face is on its left, in the face's parameters. */
  RW_BREP_BACKWARD,
  RW_BREP_INNER, /* The face is on both sides. */
} RwBrepSense;
