/* An advancing front that works in tangent planes, so that it needs no map of the surface and may
 * go round a shaft. Each step adds a point where there is room, and else Delaunay's triangle. */

#include "core/geom/rw-simplex.h"
#include "core/remesh/rw-carrier.h"
#include "core/remesh/rw-graft-private.h"
#include "core/remesh/rw-marks.h"
#include "core/remesh/rw-topology.h"

/* The most that the normal turns over a new triangle's height, in radians. */
#define MOST_TURN 0.36
/* In sizes: the room that a new point needs. */
#define POINT_CLEARANCE 0.65
#define EDGE_CLEARANCE 0.45
#define MOST_TRIANGLES 200000

typedef struct
{
  int from, to;
  RwVec3 middle, normal;
  double length;
} Edge;

typedef struct
{
  double x, y;
} Flat;

typedef struct
{
  int from, to;
  Flat a, b;
} FlatEdge;

typedef struct
{
  RwComplex *complex;
  RwGraftTriangle like;
  double size;
  GArray *border; /* Edge: the front as it started. */
  GArray *front;  /* Edge */
  RwBox bounds;

  /* The edge in work, which runs along x with its middle at the origin, and those near it. */
  Edge base;
  RwVec3 along, across;
  GArray *near; /* FlatEdge */
} Paver;

static void
paver_clear (Paver *paver)
{
  g_array_unref (paver->border);
  g_array_unref (paver->front);
  g_array_unref (paver->near);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Paver, paver_clear)

static Edge
make_edge (const Paver *paver, int from, int to)
{
  RwVec3 a = rw_position (paver->complex, from), b = rw_position (paver->complex, to);
  RwVec3 middle = rw_lerp (a, b, 0.5), foot = middle;
  return (Edge){ from, to, middle, rw_graft_normal (paver->complex, paver->like.face, &foot),
                 rw_distance (a, b) };
}

/* The border's lengths, weighted by nearness. */
static double
size_at (const Paver *paver, RwVec3 p)
{
  double sum = 0, weights = 0, nearest2 = INFINITY;
  for (guint i = 0; i < paver->border->len; i++)
    {
      const Edge *edge = &g_array_index (paver->border, Edge, i);
      double distance2 = rw_distance2 (p, edge->middle),
             spread = distance2 + 0.1 * edge->length * edge->length;
      double weight = edge->length / (spread * sqrt (spread));
      sum += weight * edge->length;
      weights += weight;
      nearest2 = MIN (nearest2, distance2);
    }
  double own = sum / weights, slack = RW_GRAFT_GRADING * sqrt (nearest2);
  return isfinite (paver->size) ? CLAMP (paver->size, own - slack, own + slack) : own;
}

static Flat
flatten (const Paver *paver, RwVec3 p)
{
  RwVec3 offset = rw_sub (p, paver->base.middle);
  return (Flat){ rw_dot (offset, paver->along), rw_dot (offset, paver->across) };
}

/* Returns whether the radius took in the whole front. */
static gboolean
gather (Paver *paver, double radius)
{
  gboolean all = TRUE;
  g_array_set_size (paver->near, 0);
  for (guint i = 0; i < paver->front->len; i++)
    {
      const Edge *edge = &g_array_index (paver->front, Edge, i);
      double distance2 = rw_distance2 (edge->middle, paver->base.middle),
             outer = radius + edge->length / 2, inner = MAX (radius - edge->length / 2, 0);
      all &= distance2 < inner * inner;
      if (distance2 > outer * outer || rw_dot (edge->normal, paver->base.normal) < 0.05)
        continue;
      FlatEdge flat = { edge->from, edge->to,
                        flatten (paver, rw_position (paver->complex, edge->from)),
                        flatten (paver, rw_position (paver->complex, edge->to)) };
      g_array_append_val (paver->near, flat);
    }
  return all;
}

/* How far @c is to the left of the line from @a to @b, times their distance. */
static double
turn (Flat a, Flat b, Flat c)
{
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

static gboolean
crosses (const FlatEdge *p, const FlatEdge *q, double noise)
{
  if (p->from == q->from || p->from == q->to || p->to == q->from || p->to == q->to)
    return FALSE;
  double first = turn (p->a, p->b, q->a), second = turn (p->a, p->b, q->b);
  return MIN (first, second) < -noise && MAX (first, second) > noise
         && turn (q->a, q->b, p->a) * turn (q->a, q->b, p->b) < 0;
}

static int
find_on_front (const Paver *paver, int from, int to)
{
  for (guint i = 0; i < paver->front->len; i++)
    if (g_array_index (paver->front, Edge, i).from == from
        && g_array_index (paver->front, Edge, i).to == to)
      return (int) i;
  return RW_NONE;
}

/* Whether the triangle on the base is free. @apex is RW_NONE for a new point. */
static gboolean
is_free (const Paver *paver, int apex, RwVec3 p)
{
  const Edge *base = &paver->base;
  Flat a = { -base->length / 2, 0 }, b = { base->length / 2, 0 }, c = flatten (paver, p);
  const double noise = 1e-7 * base->length * (base->length + hypot (c.x, c.y));
  const FlatEdge sides[] = { { base->to, apex, b, c }, { apex, base->from, c, a } };
  if (turn (a, b, c) <= 10 * noise)
    return FALSE;
  for (guint i = 0; i < paver->near->len; i++)
    {
      const FlatEdge *edge = &g_array_index (paver->near, FlatEdge, i);
      if (crosses (&sides[0], edge, noise) || crosses (&sides[1], edge, noise))
        return FALSE;
      if (edge->from != base->from && edge->from != base->to && edge->from != apex
          && turn (a, b, edge->a) >= -noise && turn (b, c, edge->a) >= -noise
          && turn (c, a, edge->a) >= -noise)
        return FALSE;
    }
  for (int i = 0; i < 2 && apex != RW_NONE; i++)
    if (rw_find_on_edge (paver->complex, 2, sides[i].from, sides[i].to) != RW_NONE
        && find_on_front (paver, sides[i].from, sides[i].to) == RW_NONE)
      return FALSE;

  RwVec3 from = rw_position (paver->complex, base->from),
         to = rw_position (paver->complex, base->to), centre = rw_lerp (base->middle, p, 1.0 / 3);
  return rw_dot (rw_unit (rw_triangle_normal (from, to, p)),
                 rw_graft_normal (paver->complex, paver->like.face, &centre))
         > 0.2;
}

/* The cotangent of the angle under which @p sees the base: the less, the emptier its circle. */
static double
view_of_base (const Paver *paver, RwVec3 p)
{
  double height = flatten (paver, p).y, length = paver->base.length;
  return height > 0
             ? (rw_distance2 (p, paver->base.middle) - length * length / 4) / (length * height)
             : INFINITY;
}

static int
find_apex (const Paver *paver, double radius, double *view)
{
  int apex = RW_NONE;
  *view = INFINITY;
  for (guint i = 0; i < paver->near->len; i++)
    {
      int vertex = g_array_index (paver->near, FlatEdge, i).from;
      RwVec3 p = rw_position (paver->complex, vertex);
      double own = view_of_base (paver, p);
      if (vertex != paver->base.from && vertex != paver->base.to && own < *view
          && rw_distance (p, paver->base.middle) <= radius && is_free (paver, vertex, p))
        {
          apex = vertex;
          *view = own;
        }
    }
  return apex;
}

static RwVec3
ideal_point (const Paver *paver, double *size)
{
  const Edge *base = &paver->base;
  *size = size_at (paver, rw_add_scaled (base->middle, paver->across, 0.87 * base->length));
  *size = CLAMP (*size, 0.7 * base->length, 1.5 * base->length);
  for (;;)
    {
      double height = sqrt (*size * *size - base->length * base->length / 4);
      RwVec3 p = rw_add_scaled (base->middle, paver->across, height);
      RwVec3 normal = rw_graft_normal (paver->complex, paver->like.face, &p);
      if (rw_angle (normal, base->normal) < MOST_TURN || *size < 0.8 * base->length)
        return p;
      *size *= 0.85;
    }
}

static gboolean
has_room (const Paver *paver, RwVec3 p, double size)
{
  for (guint i = 0; i < paver->near->len; i++)
    {
      const FlatEdge *edge = &g_array_index (paver->near, FlatEdge, i);
      RwVec3 a = rw_position (paver->complex, edge->from),
             b = rw_position (paver->complex, edge->to);
      if (rw_distance (a, p) < POINT_CLEARANCE * size
          || rw_distance (rw_segment_closest (a, b, p), p) < EDGE_CLEARANCE * size)
        return FALSE;
    }
  return rw_box_is_near (paver->bounds, p, 0.5 * rw_box_diagonal (paver->bounds))
         && is_free (paver, RW_NONE, p);
}

static gboolean
is_crossed (const Paver *paver)
{
  const Edge *base = &paver->base;
  const FlatEdge own = { base->from, base->to, { -base->length / 2, 0 }, { base->length / 2, 0 } };
  for (guint i = 0; i < paver->near->len; i++)
    if (crosses (&own, &g_array_index (paver->near, FlatEdge, i),
                 1e-7 * base->length * base->length))
      return TRUE;
  return FALSE;
}

static int
choose_apex (Paver *paver)
{
  double size, view, length = paver->base.length;
  RwVec3 p = ideal_point (paver, &size);
  double radius = 2.5 * MAX (size, length);
  gboolean all = gather (paver, radius);
  if (is_crossed (paver))
    return RW_NONE;
  int apex = find_apex (paver, radius, &view);
  if (view > view_of_base (paver, p) && has_room (paver, p, size))
    return rw_complex_add_vertex (paver->complex, rw_place_at (paver->complex, p, size));

  /* A better one would be within the circle through this one. */
  while (!all && length * (view + sqrt (1 + view * view)) / 2 > radius)
    {
      radius *= 2;
      all = gather (paver, radius);
      apex = find_apex (paver, radius, &view);
    }
  return apex;
}

static void
take_shortest (Paver *paver)
{
  const Edge *front = (const Edge *) paver->front->data;
  guint shortest = 0;
  for (guint i = 1; i < paver->front->len; i++)
    shortest = front[i].length < front[shortest].length ? i : shortest;
  Edge *base = &paver->base;
  *base = front[shortest];
  paver->along = rw_unit (
      rw_sub (rw_position (paver->complex, base->to), rw_position (paver->complex, base->from)));
  paver->across = rw_unit (rw_cross (base->normal, paver->along));
}

static void
cover_side (Paver *paver, int from, int to)
{
  int found = find_on_front (paver, from, to);
  if (found != RW_NONE)
    g_array_remove_index_fast (paver->front, found);
  else
    {
      Edge edge = make_edge (paver, to, from);
      g_array_append_val (paver->front, edge);
    }
}

gboolean
rw_graft_pave (RwComplex *complex, RwGraftTriangle like, const GArray *loops, double size,
               GArray *made, GError **error)
{
  g_auto (Paver) paver = { .complex = complex,
                           .like = like,
                           .size = size,
                           .front = g_array_new (FALSE, FALSE, sizeof (Edge)),
                           .bounds = rw_box_empty (),
                           .near = g_array_new (FALSE, FALSE, sizeof (FlatEdge)) };
  for (guint i = 0; i < loops->len; i++)
    {
      const RwFrontEdge *given = &g_array_index (loops, RwFrontEdge, i);
      Edge edge = make_edge (&paver, given->from, given->to);
      g_array_append_val (paver.front, edge);
      rw_box_add (&paver.bounds, rw_position (complex, given->from));
    }
  paver.border = g_array_copy (paver.front);

  for (int count = 0; paver.front->len > 0; count++)
    {
      take_shortest (&paver);
      int apex = paver.base.length > 0 && count < MOST_TRIANGLES ? choose_apex (&paver) : RW_NONE;
      if (apex == RW_NONE)
        return rw_fail_at_vertex (complex, paver.base.from, "A face runs into one of its own edges",
                                  error);
      like.v[0] = paver.base.from;
      like.v[1] = paver.base.to;
      like.v[2] = apex;
      for (int i = 0; i < 3; i++)
        cover_side (&paver, like.v[i], like.v[(i + 1) % 3]);
      rw_graft_add_triangle (complex, &like);
      g_array_append_val (made, like);
    }
  return TRUE;
}
