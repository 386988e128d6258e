#include "core/cad/rw-parametric.h"
#include "core/geom/rw-turn.h"

#define MAX_STEPS 30
#define MAX_HALVINGS 8

/* The B-splines that are not zero at one parameter. */
typedef struct
{
  int first_pole;
  double values[RW_BREP_MAX_DEGREE + 1], slopes[RW_BREP_MAX_DEGREE + 1];
} Basis;

/* Homogeneous coordinates. */
typedef struct
{
  RwVec3 xyz;
  double w;
} Weighted;

static int
find_span (const RwKnots *knots, double t)
{
  int low = knots->degree, high = knots->n_poles - 1;
  while (low < high)
    {
      int middle = (low + high + 1) / 2;
      if (knots->values[middle] <= t)
        low = middle;
      else
        high = middle - 1;
    }
  while (low > knots->degree && knots->values[low] == knots->values[low + 1])
    low--;
  return low;
}

/* The recurrence of Cox and de Boor. Past the ends, the last polynomial goes on. */
static void
find_basis (const RwKnots *knots, double t, Basis *basis)
{
  if (knots->period > 0)
    t -= knots->period * floor ((t - knots->values[knots->degree]) / knots->period);
  int span = find_span (knots, t);
  const double *knot = knots->values + span;
  basis->first_pole = span - knots->degree;
  basis->values[0] = 1;
  basis->slopes[0] = 0;
  for (int degree = 1; degree <= knots->degree; degree++)
    {
      double value = 0, slope = 0;
      for (int i = 0; i < degree; i++)
        {
          double start = knot[i + 1 - degree], end = knot[i + 1];
          double share = basis->values[i] / (end - start);
          basis->values[i] = value + (end - t) * share;
          basis->slopes[i] = slope - degree * share;
          value = (t - start) * share;
          slope = degree * share;
        }
      basis->values[degree] = value;
      basis->slopes[degree] = slope;
    }
}

static inline Weighted
accumulate (Weighted sum, Weighted term, double factor)
{
  return (Weighted){ rw_add_scaled (sum.xyz, term.xyz, factor), sum.w + term.w * factor };
}

static inline void
blend_poles (const Basis *basis, int degree, const double *poles, Weighted *point, Weighted *slope)
{
  *point = *slope = (Weighted){ 0 };
  const double *next = poles + 4 * (gsize) basis->first_pole;
  for (int i = 0; i <= degree; i++, next += 4)
    {
      Weighted pole = { rw_vec3 (next[0], next[1], next[2]), next[3] };
      *point = accumulate (*point, pole, basis->values[i]);
      *slope = accumulate (*slope, pole, basis->slopes[i]);
    }
}

static RwVec3
quotient_slope (Weighted point, Weighted slope)
{
  return rw_scale (rw_add_scaled (slope.xyz, point.xyz, -slope.w / point.w), 1 / point.w);
}

RwVec3
rw_parametric_curve_at (const RwParametricCurve *curve, double t, RwVec3 *derivative)
{
  RwVec3 unwanted;
  if (derivative == NULL)
    derivative = &unwanted;
  if (curve->kind == RW_BREP_LINE)
    {
      *derivative = curve->axes[0];
      return rw_add_scaled (curve->origin, curve->axes[0], t);
    }
  if (curve->kind == RW_BREP_ELLIPSE)
    {
      double c = cos (t), s = sin (t);
      *derivative = rw_add_scaled (rw_scale (curve->axes[1], c), curve->axes[0], -s);
      return rw_add_scaled (rw_add_scaled (curve->origin, curve->axes[0], c), curve->axes[1], s);
    }
  Basis basis;
  Weighted point, slope;
  find_basis (&curve->knots, t, &basis);
  blend_poles (&basis, curve->knots.degree, curve->poles, &point, &slope);
  *derivative = quotient_slope (point, slope);
  return rw_scale (point.xyz, 1 / point.w);
}

static RwJet
spline_at (const RwParametricSurface *surface, RwUv uv)
{
  Basis in_u, in_v;
  find_basis (&surface->knots[0], uv.x, &in_u);
  find_basis (&surface->knots[1], uv.y, &in_v);
  Weighted point = { 0 }, along_u = { 0 }, along_v = { 0 };
  for (int i = 0; i <= surface->knots[0].degree; i++)
    {
      Weighted row, row_slope;
      blend_poles (&in_v, surface->knots[1].degree,
                   surface->poles + 4 * (gsize) (in_u.first_pole + i) * surface->knots[1].n_poles,
                   &row, &row_slope);
      point = accumulate (point, row, in_u.values[i]);
      along_u = accumulate (along_u, row, in_u.slopes[i]);
      along_v = accumulate (along_v, row_slope, in_u.values[i]);
    }
  return (RwJet){ rw_scale (point.xyz, 1 / point.w),
                  { quotient_slope (point, along_u), quotient_slope (point, along_v) } };
}

RwJet
rw_parametric_surface_at (const RwParametricSurface *surface, RwUv uv)
{
  if (surface->kind == RW_BREP_SPLINE_SURFACE)
    return spline_at (surface, uv);
  RwVec3 slope;
  if (surface->kind == RW_BREP_EXTRUSION)
    {
      RwVec3 base = rw_parametric_curve_at (&surface->profile, uv.x, &slope);
      return (RwJet){ rw_add_scaled (base, surface->axis, uv.y), { slope, surface->axis } };
    }
  double c = cos (uv.x), s = sin (uv.x);
  RwVec3 arm = rw_sub (rw_parametric_curve_at (&surface->profile, uv.y, &slope), surface->origin);
  arm = rw_turn_by (arm, surface->axis, c, s);
  return (RwJet){ rw_add (surface->origin, arm),
                  { rw_cross (surface->axis, arm), rw_turn_by (slope, surface->axis, c, s) } };
}

double
rw_parametric_curve_nearest (const RwParametricCurve *curve, RwVec3 p, double start)
{
  RwParametricSurface flat = { .kind = RW_BREP_EXTRUSION, .profile = *curve };
  return rw_parametric_surface_nearest (&flat, p, rw_vec3 (start, 0, 0)).x;
}

/* The step of Gauss and Newton; along the livelier parameter alone, where the surface is singular.
 */
static RwUv
step_toward (const RwJet *jet, RwVec3 p)
{
  RwVec3 gap = rw_sub (p, jet->p);
  double e = rw_dot (jet->along[0], jet->along[0]), f = rw_dot (jet->along[0], jet->along[1]),
         g = rw_dot (jet->along[1], jet->along[1]);
  double u = rw_dot (gap, jet->along[0]), v = rw_dot (gap, jet->along[1]);
  double determinant = e * g - f * f;
  if (determinant > 1e-18 * (e + g) * (e + g))
    return rw_vec3 ((g * u - f * v) / determinant, (e * v - f * u) / determinant, 0);
  return e > g ? rw_vec3 (u / e, 0, 0) : rw_vec3 (0, g > 0 ? v / g : 0, 0);
}

RwUv
rw_parametric_surface_nearest (const RwParametricSurface *surface, RwVec3 p, RwUv start)
{
  RwUv uv = start;
  RwJet jet = rw_parametric_surface_at (surface, uv);
  for (int i = 0; i < MAX_STEPS; i++)
    {
      RwUv step = step_toward (&jet, p);
      RwVec3 move = rw_add_scaled (rw_scale (jet.along[0], step.x), jet.along[1], step.y);
      double before = rw_distance2 (jet.p, p);
      if (rw_dot (move, move) <= 1e-12 * before + 1e-30 * rw_dot (p, p))
        break;
      for (int halvings = 0;; halvings++, step = rw_scale (step, 0.5))
        {
          if (halvings == MAX_HALVINGS)
            return uv;
          jet = rw_parametric_surface_at (surface, rw_add (uv, step));
          if (rw_distance2 (jet.p, p) < before)
            break;
        }
      uv = rw_add (uv, step);
    }
  return uv;
}

static int
count_eighths (double from, double to)
{
  return (int) CLAMP (ceil (fabs (to - from) / G_PI_4), 1, 64);
}

static int
count_knot_spans (const RwKnots *knots, double from, double to)
{
  int count = 1;
  for (int i = knots->degree + 1; i < knots->n_poles; i++)
    {
      double knot = knots->values[i];
      if (knots->period > 0)
        knot -= knots->period * floor ((knot - from) / knots->period);
      count += knots->values[i] > knots->values[i - 1] && from < knot && knot < to;
    }
  return count;
}

int
rw_parametric_curve_spans (const RwParametricCurve *curve, double from, double to)
{
  return curve->kind == RW_BREP_LINE      ? 1
         : curve->kind == RW_BREP_ELLIPSE ? count_eighths (from, to)
                                          : count_knot_spans (&curve->knots, from, to);
}

int
rw_parametric_surface_spans (const RwParametricSurface *surface, int axis, double from, double to)
{
  if (surface->kind == RW_BREP_SPLINE_SURFACE)
    return count_knot_spans (&surface->knots[axis], from, to);
  if (axis == (surface->kind == RW_BREP_REVOLUTION))
    return rw_parametric_curve_spans (&surface->profile, from, to);
  return surface->kind == RW_BREP_REVOLUTION ? count_eighths (from, to) : 1;
}
