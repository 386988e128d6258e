#pragma once

/* The curves and surfaces of a CAD file, as functions of their parameters. */

#include "core/cad/rw-brep-protocol.h"
#include "core/geom/rw-simplex.h"

/* A place in a surface's parameters: x is u, y is v, and z is 0. */
typedef RwVec3 RwUv;

typedef struct
{
  int degree, n_poles;
  double period;        /* Or 0. */
  const double *values; /* n_poles + degree + 1 */
} RwKnots;

typedef struct
{
  RwBrepCurveKind kind;
  RwVec3 origin, axes[2];
  RwKnots knots;
  const double *poles;
} RwParametricCurve;

typedef struct
{
  RwBrepSurfaceKind kind;
  RwParametricCurve profile;
  RwVec3 origin, axis;
  RwKnots knots[2];
  const double *poles;
} RwParametricSurface;

/* A surface's point, with its derivatives in u and v. */
typedef struct
{
  RwVec3 p, along[2];
} RwJet;

/* @derivative may be NULL. */
RwVec3 rw_parametric_curve_at (const RwParametricCurve *curve, double t, RwVec3 *derivative);
RwJet rw_parametric_surface_at (const RwParametricSurface *surface, RwUv uv);

/* These go downhill from @start to the parameters nearest to @p. */
double rw_parametric_curve_nearest (const RwParametricCurve *curve, RwVec3 p, double start);
RwUv rw_parametric_surface_nearest (const RwParametricSurface *surface, RwVec3 p, RwUv start);

/* How many simple pieces (knot spans, eighths of a turn) a range of a parameter touches. */
int rw_parametric_curve_spans (const RwParametricCurve *curve, double from, double to);
int rw_parametric_surface_spans (const RwParametricSurface *surface, int axis, double from,
                                 double to);

static inline RwVec3
rw_jet_normal (const RwJet *jet)
{
  return rw_unit (rw_cross (jet->along[0], jet->along[1]));
}

/* The turn of the normal over a @step. A triangle can lean to share a bend between its corners, but
 * not a twist, which counts twice if @twists. */
static inline double
rw_normal_change (RwVec3 from, RwVec3 to, RwVec3 step, gboolean twists)
{
  RwVec3 across = rw_reject (rw_sub (to, from), rw_unit (step));
  double turn = rw_angle (from, to);
  return twists ? sqrt (turn * turn + 3 * rw_dot (across, across)) : turn;
}
