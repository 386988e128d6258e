#include "core/remesh/rw-carrier.h"

#include "core/remesh/rw-topology.h"

/* Sag over length that a new edge may have: that of a chord over 23 degrees. */
#define MAX_BEND 0.05

static const RwCarrier fixed = { 0, RW_NONE };

RwCarrier
rw_vertex_carrier (const RwComplex *complex, int vertex)
{
  if (complex->vertices[vertex].frozen || complex->vertices[vertex].pinned)
    return fixed;
  for (int dimension = 1; dimension <= 2; dimension++)
    {
      const RwIncidence *list = rw_incidence (complex, vertex, dimension);
      if (list->count == 0)
        continue;
      int tag = complex->simplices[list->items[0]].tag;
      for (int i = 1; i < list->count; i++)
        if (complex->simplices[list->items[i]].tag != tag)
          return fixed;
      return dimension == 1 && list->count != 2 ? fixed : (RwCarrier){ dimension, tag };
    }
  return (RwCarrier){ 3, RW_NONE };
}

RwCarrier
rw_edge_carrier (const RwComplex *complex, int a, int b)
{
  for (int dimension = 1; dimension <= 2; dimension++)
    {
      int holder = rw_find_on_edge (complex, dimension, a, b);
      if (holder != RW_NONE)
        return rw_tag_of (complex, holder)->frozen
                   ? fixed
                   : (RwCarrier){ dimension, complex->simplices[holder].tag };
    }
  return (RwCarrier){ 3, RW_NONE };
}

gboolean
rw_carrier_is_loose (const RwComplex *complex, RwCarrier carrier)
{
  return (carrier.dimension == 1 || carrier.dimension == 2)
         && rw_tag (complex, carrier.tag)->surfaces[0] == RW_NONE
         && rw_tag (complex, carrier.tag)->curve == RW_NONE;
}

/* @direction receives a curve's tangent or a surface's normal. */
static gboolean
project (const RwComplex *complex, RwCarrier carrier, double scale, RwVec3 *p, RwVec3 *direction)
{
  if (carrier.dimension == 0 || carrier.dimension == 3 || rw_carrier_is_loose (complex, carrier))
    return carrier.dimension == 3;

  const RwTag *tag = rw_tag (complex, carrier.tag);
  RwVec3 found = *p;
  if (carrier.dimension == 2)
    {
      double distance =
          rw_surface_distance (rw_complex_surface (complex, tag->surfaces[0]), found, direction);
      found = rw_add_scaled (found, *direction, -distance);
    }
  else if (tag->curve != RW_NONE)
    found = rw_curves_project (complex->curves, tag->curve, found, direction);
  else if (tag->surfaces[1] == RW_NONE
           || !rw_surface_meet (rw_complex_surface (complex, tag->surfaces[0]),
                                rw_complex_surface (complex, tag->surfaces[1]), scale, &found,
                                direction))
    return FALSE;

  if (!(rw_distance2 (found, *p) <= scale * scale))
    return FALSE;
  *p = found;
  return TRUE;
}

gboolean
rw_carrier_project (const RwComplex *complex, RwCarrier carrier, double scale, RwVec3 *p)
{
  RwVec3 direction;
  return project (complex, carrier, scale, p, &direction);
}

RwFreedom
rw_carrier_freedom (const RwComplex *complex, RwCarrier carrier, double scale, RwVec3 p)
{
  RwVec3 direction = { 0 };
  if (carrier.dimension == 3)
    return (RwFreedom){ 3, { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } } };
  if (!project (complex, carrier, scale, &p, &direction))
    return (RwFreedom){ 0 };
  if (carrier.dimension == 1)
    return (RwFreedom){ 1, { direction } };
  RwVec3 first = rw_perpendicular (direction);
  return (RwFreedom){ 2, { first, rw_cross (direction, first) } };
}

double
rw_carrier_bend (const RwComplex *complex, RwCarrier carrier, RwVec3 a, RwVec3 b)
{
  double length = rw_distance (a, b);
  RwVec3 middle = rw_lerp (a, b, 0.5), foot = middle;
  return rw_carrier_project (complex, carrier, length, &foot) ? rw_distance (foot, middle) / length
                                                              : INFINITY;
}

gboolean
rw_carrier_allows_chord (const RwComplex *complex, RwCarrier carrier, RwVec3 a, RwVec3 b, int old_a,
                         int old_b)
{
  if (rw_vertex_is_under_way (complex, old_a) || rw_vertex_is_under_way (complex, old_b)
      || rw_carrier_is_loose (complex, carrier))
    return TRUE;
  double bend = rw_carrier_bend (complex, carrier, a, b);
  return bend <= MAX_BEND
         || (isfinite (bend)
             && bend <= rw_carrier_bend (complex, carrier, rw_position (complex, old_a),
                                         rw_position (complex, old_b)));
}

RwPlace
rw_place_at (const RwComplex *complex, RwVec3 p, double old_size)
{
  return (RwPlace){ .xyz = p,
                    .size = (float) rw_tool_size (complex->tool, p, old_size),
                    .old_size = (float) old_size,
                    .node = RW_NONE };
}

RwPlace
rw_place_between (const RwComplex *complex, RwVec3 p, int a, int b, double t)
{
  return rw_place_at (complex, p,
                      (1 - t) * complex->vertices[a].at.old_size
                          + t * complex->vertices[b].at.old_size);
}

gboolean
rw_place_is_allowed (const RwComplex *complex, const RwPlace *place)
{
  return !complex->carved || rw_tool_distance (complex->tool, place->xyz) > -1e-6 * place->size;
}

/* By Newton's method. */
gboolean
rw_find_snap_target (const RwComplex *complex, int vertex, const RwSurface *surface, RwPlace *to)
{
  const RwPlace *at = &complex->vertices[vertex].at;
  RwCarrier carrier = rw_vertex_carrier (complex, vertex);
  RwVec3 p = at->xyz, normal;
  for (int round = 0; round < 10 && rw_distance (p, at->xyz) < at->size; round++)
    {
      double distance = rw_surface_distance (surface, p, &normal);
      if (round > 0 && fabs (distance) < 1e-11 * at->size + 1e-15 * rw_length (p))
        {
          *to = rw_place_at (complex, p, at->old_size);
          return TRUE;
        }
      RwFreedom freedom = rw_carrier_freedom (complex, carrier, at->size, p);
      RwVec3 slope = { 0 };
      for (int i = 0; i < freedom.n_directions; i++)
        slope =
            rw_add_scaled (slope, freedom.directions[i], rw_dot (normal, freedom.directions[i]));
      if (rw_dot (slope, slope) < 1e-6)
        return FALSE;
      p = rw_add_scaled (p, slope, -distance / rw_dot (slope, slope));
      if (!rw_carrier_project (complex, carrier, at->size, &p))
        return FALSE;
    }
  return FALSE;
}

/* By regula falsi in its Illinois form. */
gboolean
rw_find_crossing (const RwComplex *complex, RwCarrier carrier, int a, int b,
                  const RwSurface *surface, const double heights[2], RwPlace *at)
{
  double length = rw_edge_length (complex, a, b),
         tolerance = 1e-11 * length + 1e-15 * rw_length (rw_position (complex, a));
  double shares[] = { 0, 1 }, bracket[] = { heights[0], heights[1] }, found = INFINITY;
  for (int round = 0, last = -1; round < 60 && fabs (found) > tolerance; round++)
    {
      double t = (shares[0] * bracket[1] - shares[1] * bracket[0]) / (bracket[1] - bracket[0]);
      at->xyz = rw_lerp (rw_position (complex, a), rw_position (complex, b), t);
      if (!rw_carrier_project (complex, carrier, length, &at->xyz))
        return FALSE;
      found = rw_surface_distance (surface, at->xyz, NULL);
      int side = (found < 0) != (bracket[0] < 0);
      shares[side] = t;
      bracket[side] = found;
      bracket[!side] /= side == last ? 2 : 1;
      last = side;
    }
  *at = rw_place_between (complex, at->xyz, a, b, heights[0] / (heights[0] - heights[1]));
  return fabs (found) < 1e-6 * length;
}
