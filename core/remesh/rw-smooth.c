#include "core/geom/rw-simplex.h"
#include "core/remesh/rw-local.h"
#include "core/remesh/rw-topology.h"

/* Smoothing may trade the worst quality around a vertex for the others', down to this. */
#define AMPLE_QUALITY 0.4

typedef struct
{
  double worst, fit;
  double cost; /* The sum that smoothing lowers. */
} Rating;

/* The slope and an always positive curvature of the cost, by the vertex's place. */
typedef struct
{
  RwVec3 slope;
  RwVec3 rows[3];
} Quadric;

static double
cost_of (double quality, int sharpness)
{
  double cost = 1 / MAX (quality, 1e-9);
  for (int i = 0; i < sharpness; i++)
    cost *= cost;
  return cost;
}

static void
rating_add (Rating *rating, const RwSimplex *simplex, int sharpness)
{
  rating->worst = MIN (rating->worst, simplex->quality);
  rating->fit = MIN (rating->fit, simplex->fit);
  rating->cost += simplex->body ? cost_of (simplex->quality, sharpness) : 0;
}

static Rating
rate_now (const RwComplex *complex, int vertex, int sharpness)
{
  Rating rating = { 1, 1, 0 };
  for (int dimension = 3; dimension >= 2; dimension--)
    RW_FOREACH_INCIDENT (complex, vertex, dimension, s)
      rating_add (&rating, &complex->simplices[s], sharpness);
  return rating;
}

/* Whether the vertex at @p would be within @bar on all three counts. Stops at the first miss. */
static gboolean
rate_at (RwComplex *complex, int vertex, RwVec3 p, int sharpness, Rating bar, Rating *rating)
{
  RwVec3 home = rw_position (complex, vertex);
  gboolean within = TRUE;
  *rating = (Rating){ 1, 1, 0 };
  complex->vertices[vertex].at.xyz = p;
  for (int dimension = 3; dimension >= 2 && within; dimension--)
    RW_FOREACH_INCIDENT (complex, vertex, dimension, s)
      {
        RwSimplex simplex = complex->simplices[s];
        rw_complex_rate (complex, &simplex);
        rating_add (rating, &simplex, sharpness);
        within = rating->worst >= bar.worst && rating->fit >= bar.fit && rating->cost < bar.cost;
        if (!within)
          break;
      }
  complex->vertices[vertex].at.xyz = home;
  return within;
}

static Rating
bar_for (RwDemand demand, Rating before, double cost)
{
  return (Rating){ rw_demand_quality (demand, before.worst), rw_demand_fit (demand, before.fit),
                   cost };
}

gboolean
rw_move_vertex (RwComplex *complex, int vertex, RwPlace to, RwDemand demand)
{
  Rating after;
  if (!rw_place_is_allowed (complex, &to)
      || !rate_at (complex, vertex, to.xyz, 0,
                   bar_for (demand, rate_now (complex, vertex, 0), INFINITY), &after))
    return FALSE;
  rw_complex_move (complex, vertex, to);
  return TRUE;
}

static void
quadric_add_outer (Quadric *quadric, RwVec3 v, double weight)
{
  quadric->rows[0] = rw_add_scaled (quadric->rows[0], v, weight * v.x);
  quadric->rows[1] = rw_add_scaled (quadric->rows[1], v, weight * v.y);
  quadric->rows[2] = rw_add_scaled (quadric->rows[2], v, weight * v.z);
}

/* Q has a kink where the longest edge changes, so the step follows a smooth stand-in: the root mean
 * square edge to the power of the dimension, over the measure. */
static void
quadric_add (Quadric *quadric, const RwComplex *complex, const RwSimplex *body, int vertex,
             int sharpness)
{
  int facet[3], n = body->dimension;
  rw_simplex_facet (body, rw_simplex_corner (body, vertex), facet);
  RwVec3 p = rw_position (complex, vertex), far[3] = { 0 }, pull = { 0 }, rise;
  double squares = 0;
  for (int i = 0; i < n; i++)
    {
      far[i] = rw_sub (rw_position (complex, facet[i]), p);
      pull = rw_sub (pull, far[i]);
      squares += rw_dot (far[i], far[i]);
      for (int j = 0; j < i; j++)
        squares += rw_distance2 (far[i], far[j]);
    }
  rise = n == 3 ? rw_triangle_normal (far[0], far[1], far[2])
                : rw_reject (far[0], rw_unit (rw_sub (far[1], far[0])));
  rise = rw_scale (rise, -1 / rw_dot (rise, far[0]));

  RwVec3 slope = rw_sub (rw_scale (pull, n / squares), rise);
  double weight = cost_of (body->quality, sharpness), stiffness = weight * n * n / squares;
  quadric->slope = rw_add_scaled (quadric->slope, slope, weight);
  quadric_add_outer (quadric, slope, weight * (1 << sharpness));
  quadric_add_outer (quadric, rise, weight / 3);
  quadric->rows[0].x += stiffness;
  quadric->rows[1].y += stiffness;
  quadric->rows[2].z += stiffness;
}

/* The least of the quadric within the freedom. */
static RwVec3
newton_step (const Quadric *quadric, const RwFreedom *freedom)
{
  double matrix[3][3] = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } }, right[3] = { 0 };
  for (int i = 0; i < freedom->n_directions; i++)
    {
      RwVec3 d = freedom->directions[i];
      RwVec3 image = rw_vec3 (rw_dot (quadric->rows[0], d), rw_dot (quadric->rows[1], d),
                              rw_dot (quadric->rows[2], d));
      right[i] = -rw_dot (quadric->slope, d);
      for (int j = 0; j < freedom->n_directions; j++)
        matrix[i][j] = rw_dot (image, freedom->directions[j]);
    }
  RwVec3 rows[3], step = { 0 };
  for (int i = 0; i < 3; i++)
    rows[i] = rw_vec3 (matrix[i][0], matrix[i][1], matrix[i][2]);
  double determinant = rw_dot (rows[0], rw_cross (rows[1], rows[2]));
  for (int i = 0; i < freedom->n_directions; i++)
    step = rw_add_scaled (step, freedom->directions[i],
                          rw_dot (rw_vec3 (right[0], right[1], right[2]),
                                  rw_cross (rows[(i + 1) % 3], rows[(i + 2) % 3]))
                              / determinant);
  return step;
}

/* Better cells must not be bought with a coarser shape. */
static gboolean
keeps_shape (const RwComplex *complex, int vertex, RwVec3 p)
{
  for (int dimension = 1; dimension <= 2; dimension++)
    RW_FOREACH_INCIDENT (complex, vertex, dimension, s)
      {
        const RwSimplex *facet = &complex->simplices[s];
        int other = facet->v[(rw_simplex_corner (facet, vertex) + 1) % (dimension + 1)];
        if (!rw_carrier_allows_chord (complex, (RwCarrier){ dimension, facet->tag }, p,
                                      rw_position (complex, other), vertex, other))
          return FALSE;
      }
  return TRUE;
}

static RwFreedom
freedom_of (const RwComplex *complex, int vertex, RwCarrier carrier)
{
  const RwPlace *at = &complex->vertices[vertex].at;
  double reach = rw_vertex_is_under_way (complex, vertex) ? RW_LONGEST_WAY : 1;
  return rw_carrier_freedom (complex, carrier, reach * at->size, at->xyz);
}

/* Moves by @step, brought back onto the carrier, if that is within @bar. */
static gboolean
try_step (RwComplex *complex, int vertex, RwCarrier carrier, RwVec3 step, int sharpness, Rating bar,
          Rating *after)
{
  const RwPlace *at = &complex->vertices[vertex].at;
  RwVec3 p = rw_add (at->xyz, step);
  gboolean under_way = rw_vertex_is_under_way (complex, vertex);
  if (!(under_way || rw_carrier_project (complex, carrier, at->size, &p))
      || !rate_at (complex, vertex, p, sharpness, bar, after))
    return FALSE;
  RwPlace to = rw_place_at (complex, p, at->old_size);
  to.astray = (guint8) under_way;
  if (!rw_place_is_allowed (complex, &to) || !keeps_shape (complex, vertex, p))
    return FALSE;
  rw_complex_move (complex, vertex, to);
  return TRUE;
}

gboolean
rw_smooth_vertex (RwComplex *complex, int vertex, int sharpness)
{
  RwCarrier carrier = rw_vertex_carrier (complex, vertex);
  if (carrier.dimension == 0 || !rw_vertex_is_used (complex, vertex))
    return FALSE;

  Quadric quadric = { 0 };
  for (int dimension = 2; dimension <= 3; dimension++)
    RW_FOREACH_INCIDENT (complex, vertex, dimension, s)
      if (complex->simplices[s].body)
        quadric_add (&quadric, complex, &complex->simplices[s], vertex, sharpness);
  double size = complex->vertices[vertex].at.size;
  RwFreedom freedom = freedom_of (complex, vertex, carrier);
  RwVec3 step = rw_scale (newton_step (&quadric, &freedom), 1.3);

  Rating before = rate_now (complex, vertex, sharpness), after;
  Rating bar = bar_for ((RwDemand){ 1, AMPLE_QUALITY }, before, 0.998 * before.cost);
  for (int attempt = 0; attempt < 2 && rw_length (step) > 0.03 * size * before.worst; attempt++)
    {
      if (try_step (complex, vertex, carrier, step, sharpness, bar, &after))
        return TRUE;
      step = rw_scale (step, 0.4);
    }
  return FALSE;
}

/* The vertex's least height over the bodies around it, roughly: the scale on which the worst
 * changes. */
static double
lowest_height (const RwComplex *complex, int vertex)
{
  double lowest = INFINITY;
  for (int dimension = 2; dimension <= 3; dimension++)
    RW_FOREACH_INCIDENT (complex, vertex, dimension, s)
      lowest =
          fmin (lowest, (complex->simplices[s].quality > 0 ? complex->simplices[s].quality : 0.1)
                            * rw_simplex_longest_edge (complex, &complex->simplices[s]));
  return lowest;
}

/* An inverted cell may stay so for now, if it gets less so. */
static Rating
bar_above (Rating best)
{
  Rating bar = bar_for ((RwDemand){ 1.005, 1 }, best, INFINITY);
  if (best.worst <= 0)
    bar.worst = best.worst + 1e-3;
  return bar;
}

gboolean
rw_polish_vertex (RwComplex *complex, int vertex)
{
  RwCarrier carrier = rw_vertex_carrier (complex, vertex);
  if (carrier.dimension == 0 || !rw_vertex_is_used (complex, vertex))
    return FALSE;

  RwFreedom freedom = freedom_of (complex, vertex, carrier);
  Rating best = rate_now (complex, vertex, 0), after;
  double stride = 0.6 * lowest_height (complex, vertex), start = best.worst;
  for (int round = 0, misses = 0; round < 12 && misses < 3; round++)
    {
      gboolean moved = FALSE;
      for (int i = 0; i < 2 * freedom.n_directions; i++)
        if (try_step (complex, vertex, carrier,
                      rw_scale (freedom.directions[i / 2], i % 2 ? stride : -stride), 0,
                      bar_above (best), &after))
          {
            best = after;
            moved = TRUE;
          }
      misses += !moved;
      stride *= moved ? 1.2 : 0.4;
    }
  return best.worst > start;
}
