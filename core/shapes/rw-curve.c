#include "core/shapes/rw-curve.h"

#include "core/geom/rw-box-tree.h"
#include "core/geom/rw-simplex.h"
#include "core/shapes/rw-bezier.h"

/* Sines of the least angle at which two surfaces fix their intersection better than its nodes do.
 */
#define MIN_CROSSING 0.03
#define MIN_FREEFORM_CROSSING 0.5

typedef struct
{
  RwVec3 controls[4];
} Span;

struct RwCurve
{
  RwRun run;
  RwVec3 ends[2];
  double size;                  /* Of its longest step. */
  const RwSurface *surfaces[2]; /* NULL, or into... */
  RwSurface copies[2];          /* ...these, as the caller's array may grow and move. */
  Span *spans;                  /* Of a spline. */
  RwBoxTree *tree;
};

RwVec3
rw_curve_crossing (const RwSurface *const surfaces[2], RwVec3 p)
{
  RwVec3 normals[2];
  for (int i = 0; i < 2; i++)
    {
      if (surfaces[i] == NULL || surfaces[i]->kind == RW_SURFACE_FREEFORM)
        return rw_vec3 (0, 0, 0);
      rw_surface_distance (surfaces[i], p, &normals[i]);
    }
  RwVec3 tangent = rw_cross (normals[0], normals[1]);
  return rw_length (tangent) > MIN_CROSSING ? rw_unit (tangent) : rw_vec3 (0, 0, 0);
}

/* The tangent at @p of the circle through it and two other points. */
static RwVec3
circle_tangent (RwVec3 p, RwVec3 a, RwVec3 b)
{
  RwVec3 to_a = rw_sub (a, p), to_b = rw_sub (b, p);
  return rw_sub (rw_scale (to_b, rw_dot (to_a, to_a)), rw_scale (to_a, rw_dot (to_b, to_b)));
}

/* At the start of @step, pointing either way. */
static RwVec3
spline_tangent (const RwCurve *curve, const RwChain *chain, int step)
{
  const RwRun *run = &curve->run;
  RwVec3 p = rw_chain_point (chain, step), crossing = rw_curve_crossing (curve->surfaces, p);
  if (rw_length (crossing) > 0 || run->count == 1)
    return crossing;
  int before = !run->closed && step == run->first ? step + 2 : step - 1;
  int after = !run->closed && step == run->first + run->count ? step - 2 : step + 1;
  return circle_tangent (p, rw_chain_point (chain, before), rw_chain_point (chain, after));
}

static Span
make_span (const RwCurve *curve, const RwChain *chain, int step, gboolean quadratic)
{
  RwVec3 a = rw_chain_point (chain, step), b = rw_chain_point (chain, step + 1);
  const RwChainStep *own = rw_chain_step (chain, step);
  RwVec3 middle = own->curved ? own->middle : rw_lerp (a, b, 0.5);
  if (quadratic)
    return (Span){ { a, rw_bezier_control_through (a, b, middle),
                     rw_bezier_control_through (b, a, middle), b } };
  return (Span){ { a, rw_bezier_control_along (a, b, spline_tangent (curve, chain, step)),
                   rw_bezier_control_along (b, a, spline_tangent (curve, chain, step + 1)), b } };
}

static void
build_spline (RwCurve *curve, const RwChain *chain)
{
  const RwRun *run = &curve->run;
  gboolean quadratic = FALSE;
  for (int i = 0; i < run->count; i++)
    quadratic |= rw_chain_step (chain, run->first + i)->curved;

  g_autofree RwBox *boxes = g_new (RwBox, run->count);
  curve->spans = g_new (Span, run->count);
  for (int i = 0; i < run->count; i++)
    {
      curve->spans[i] = make_span (curve, chain, run->first + i, quadratic);
      boxes[i] = rw_box_empty ();
      for (int k = 0; k < 4; k++)
        rw_box_add (&boxes[i], curve->spans[i].controls[k]);
    }
  curve->tree = rw_box_tree_new (boxes, run->count);
}

static gboolean
is_plane (const RwSurface *surface)
{
  return surface != NULL && surface->kind == RW_SURFACE_PLANE;
}

RwCurve *
rw_curve_new (const RwChain *chain, const RwRun *run, const RwSurface *const surfaces[2])
{
  RwCurve *curve = g_new (RwCurve, 1);
  *curve =
      (RwCurve){ .run = *run,
                 .ends = { rw_chain_point (chain, run->first),
                           rw_chain_point (chain, run->first + run->count) },
                 .surfaces = { surfaces[0], surfaces[1] != surfaces[0] ? surfaces[1] : NULL } };
  /* The last surface has the last word, so it is the exact one. */
  if (surfaces[1] != NULL && surfaces[1]->kind == RW_SURFACE_FREEFORM && surfaces[0] != surfaces[1])
    {
      curve->surfaces[0] = surfaces[1];
      curve->surfaces[1] = surfaces[0];
    }
  for (int i = 0; i < 2; i++)
    if (curve->surfaces[i] != NULL)
      {
        curve->copies[i] = *curve->surfaces[i];
        curve->surfaces[i] = &curve->copies[i];
      }
  for (int i = run->first; i < run->first + run->count; i++)
    curve->size =
        fmax (curve->size, rw_distance (rw_chain_point (chain, i), rw_chain_point (chain, i + 1)));

  if (is_plane (surfaces[0]) && is_plane (surfaces[1])
      && rw_length (rw_curve_crossing (surfaces, curve->ends[0])) > 0)
    curve->run.kind = RW_RUN_STRAIGHT;
  if (curve->run.kind == RW_RUN_SPLINE)
    build_spline (curve, chain);
  return curve;
}

void
rw_curve_free (RwCurve *curve)
{
  rw_box_tree_free (curve->tree);
  g_free (curve->spans);
  g_free (curve);
}

static RwVec3
slide (RwVec3 from, RwVec3 tangent, RwVec3 p)
{
  return rw_add_scaled (from, tangent, rw_dot (rw_sub (p, from), tangent));
}

static RwVec3
project_on_arc (const RwCurve *curve, RwVec3 p, RwVec3 *tangent)
{
  const RwCircle *circle = &curve->run.circle;
  RwVec3 u = rw_unit (rw_sub (curve->ends[0], circle->centre)), v = rw_cross (circle->axis, u);
  RwVec3 offset = rw_sub (p, circle->centre), last = rw_sub (curve->ends[1], circle->centre);
  double angle = G_PI - atan2 (rw_dot (offset, v), -rw_dot (offset, u));
  double sweep = G_PI - atan2 (rw_dot (last, v), -rw_dot (last, u));
  gboolean past_end = !curve->run.closed && angle > sweep;
  if (past_end)
    angle = angle - sweep < 2 * G_PI - angle ? sweep : 0;

  RwVec3 outward = rw_add_scaled (rw_scale (u, cos (angle)), v, sin (angle));
  RwVec3 foot = rw_add_scaled (circle->centre, outward, circle->radius);
  *tangent = rw_cross (circle->axis, outward);
  return past_end ? slide (foot, *tangent, p) : foot;
}

typedef struct
{
  const RwCurve *curve;
  RwVec3 p;
  double distance;
  RwVec3 foot, tangent;
  gboolean at_end;
} Query;

static double
span_distance (int item, gpointer user_data)
{
  Query *query = user_data;
  const RwVec3 *c = query->curve->spans[item].controls;
  RwVec3 first = rw_sub (c[1], c[0]), second = rw_sub (c[2], c[1]), third = rw_sub (c[3], c[2]);
  RwVec3 target = rw_sub (query->p, c[0]), chord = rw_sub (c[3], c[0]), offset, slope;
  double t, next = rw_dot (target, chord) / MAX (rw_dot (chord, chord), G_MINDOUBLE);
  int round = 0;
  do
    {
      t = CLAMP (next, 0, 1);
      RwVec3 early = rw_lerp (first, second, t), late = rw_lerp (second, third, t);
      slope = rw_scale (rw_lerp (early, late, t), 3);
      offset = rw_scale (rw_add (rw_add (first, early), rw_scale (slope, 1.0 / 3)), t);
      RwVec3 miss = rw_sub (target, offset);
      double speed2 = rw_dot (slope, slope);
      double stiffness = MAX (speed2 - 6 * rw_dot (miss, rw_sub (late, early)), 0.2 * speed2);
      next = stiffness > 0 ? t + rw_dot (miss, slope) / stiffness : t;
    }
  while (fabs (CLAMP (next, 0, 1) - t) > 1e-12 && ++round < 16);

  const RwRun *run = &query->curve->run;
  double distance = rw_distance (target, offset);
  if (distance < query->distance)
    *query =
        (Query){ query->curve,
                 query->p,
                 distance,
                 rw_add (c[0], offset),
                 rw_unit (rw_length (slope) > 0 ? slope : chord),
                 !run->closed && ((item == 0 && t == 0) || (item == run->count - 1 && t == 1)) };
  return distance;
}

static RwVec3
project_on_run (const RwCurve *curve, RwVec3 p, RwVec3 *tangent)
{
  if (curve->run.kind == RW_RUN_ARC)
    return project_on_arc (curve, p, tangent);
  if (curve->run.kind == RW_RUN_STRAIGHT)
    {
      *tangent = rw_unit (rw_sub (curve->ends[1], curve->ends[0]));
      return slide (curve->ends[0], *tangent, p);
    }
  Query query = { .curve = curve, .p = p, .distance = INFINITY, .foot = p };
  rw_box_tree_nearest (curve->tree, p, span_distance, &query);
  *tangent = query.tangent;
  return query.at_end ? slide (query.foot, query.tangent, p) : query.foot;
}

/* Moves @q onto both surfaces, unless that is so far that it would be another branch. */
static gboolean
meet_nearby (const RwCurve *curve, RwVec3 *q, RwVec3 *tangent)
{
  RwVec3 met = *q, along;
  if (!rw_surface_meet (curve->surfaces[0], curve->surfaces[1], curve->size, &met, &along)
      || rw_distance (met, *q) > curve->size / 2)
    return FALSE;
  *q = met;
  *tangent = rw_scale (along, copysign (1, rw_dot (along, *tangent)));
  return TRUE;
}

/* Follows the exact intersection from @q to its point nearest @p, by the secant method. */
static RwVec3
follow_intersection (const RwCurve *curve, RwVec3 p, RwVec3 q, RwVec3 *tangent)
{
  double lag = rw_dot (rw_sub (p, q), *tangent), gain = 1;
  for (int round = 0; round < 8 && fabs (lag) > 1e-11 * curve->size; round++)
    {
      double step = CLAMP (gain * lag, -curve->size / 4, curve->size / 4);
      RwVec3 next = rw_add_scaled (q, *tangent, step);
      if (!meet_nearby (curve, &next, tangent))
        break;
      double next_lag = rw_dot (rw_sub (p, next), *tangent);
      gain = (lag - next_lag) / step > 0.1 ? step / (lag - next_lag) : 1;
      lag = next_lag;
      q = next;
    }
  return q;
}

static gboolean
cross_steeply (const RwCurve *curve, RwVec3 q)
{
  RwVec3 normals[2];
  for (int i = 0; i < 2; i++)
    rw_surface_distance (curve->surfaces[i], q, &normals[i]);
  return rw_length (rw_cross (normals[0], normals[1])) > MIN_FREEFORM_CROSSING;
}

RwVec3
rw_curve_project (const RwCurve *curve, RwVec3 p, RwVec3 *tangent)
{
  RwVec3 q = project_on_run (curve, p, tangent);
  if (curve->surfaces[0] != NULL && curve->surfaces[1] != NULL)
    {
      gboolean exact = rw_length (rw_curve_crossing (curve->surfaces, q)) > 0;
      if ((exact || cross_steeply (curve, q)) && meet_nearby (curve, &q, tangent))
        return exact ? follow_intersection (curve, p, q, tangent) : q;
    }
  for (int i = 0; i < 2; i++)
    if (curve->surfaces[i] != NULL)
      {
        RwVec3 normal;
        double gap = rw_surface_distance (curve->surfaces[i], q, &normal);
        q = rw_add_scaled (q, normal, -gap);
        *tangent = rw_unit (rw_reject (*tangent, normal));
      }
  return q;
}
