#include "core/cad/rw-delaunay.h"

#define GRID (1 << 29) /* With the frame, cross products still fit in 63 bits. */
#define NEXT(i) (((i) + 1) % 3)
#define PREVIOUS(i) (((i) + 2) % 3)

typedef RwDelaunayTriangle Triangle;
typedef RwDelaunayVertex Vertex;

/* What a triangle knows of one of its sides. */
typedef struct
{
  int from, to, neighbour, segment, step;
} Side;

static gint64
orient (const Vertex *a, const Vertex *b, const Vertex *c)
{
  return (b->x - a->x) * (c->y - a->y) - (b->y - a->y) * (c->x - a->x);
}

static gint64
orient_vertices (const RwDelaunay *plane, int a, int b, int c)
{
  return orient (rw_delaunay_vertex (plane, a), rw_delaunay_vertex (plane, b),
                 rw_delaunay_vertex (plane, c));
}

/* Only where @d is clearly inside, so that rounding cannot make flips go round. */
static gboolean
circle_holds (const RwDelaunay *plane, const int corners[3], int d)
{
  const Vertex *origin = rw_delaunay_vertex (plane, d);
  double sum = 0, magnitude = 0;
  for (int i = 0; i < 3; i++)
    {
      const Vertex *corner = rw_delaunay_vertex (plane, corners[i]);
      double x = (double) (corner->x - origin->x);
      double y = (double) (corner->y - origin->y) * plane->aspect;
      double term = (x * x + y * y)
                    * (double) orient_vertices (plane, d, corners[NEXT (i)], corners[PREVIOUS (i)]);
      sum += term;
      magnitude += fabs (term);
    }
  return sum > 1e-12 * magnitude;
}

static gint64
round_to_grid (double value, double low, double high)
{
  double share = (value - low) / (high - low);
  return share > 0 ? llround (MIN (share, 1) * GRID) : 0;
}

static Vertex
vertex_at (const RwDelaunay *plane, RwUv uv)
{
  return (Vertex){ uv, round_to_grid (uv.x, plane->box.low.x, plane->box.high.x),
                   round_to_grid (uv.y, plane->box.low.y, plane->box.high.y), RW_NONE };
}

static int
corner_of (const Triangle *triangle, int vertex)
{
  return triangle->vertices[0] == vertex ? 0 : triangle->vertices[1] == vertex ? 1 : 2;
}

static Side
side_of (const RwDelaunay *plane, int index, int side)
{
  const Triangle *triangle = rw_delaunay_triangle (plane, index);
  return (Side){ triangle->vertices[NEXT (side)], triangle->vertices[PREVIOUS (side)],
                 triangle->neighbours[side], triangle->segments[side], triangle->steps[side] };
}

/* The number that the neighbour has for a side. */
static int
twin_of (const RwDelaunay *plane, Side side)
{
  return NEXT (corner_of (rw_delaunay_triangle (plane, side.neighbour), side.from));
}

/* Writes the triangle from @apex to @base, between two others that have the same apex. */
static void
set_triangle (RwDelaunay *plane, int index, int apex, Side base, int before, int after, int winding)
{
  *rw_delaunay_triangle (plane, index) = (Triangle){
    .vertices = { apex, base.from, base.to },
    .neighbours = { base.neighbour, after, before },
    .segments = { base.segment, RW_NONE, RW_NONE },
    .steps = { base.step },
    .winding = winding,
  };
  rw_delaunay_vertex (plane, apex)->triangle = index;
  rw_delaunay_vertex (plane, base.from)->triangle = index;
  rw_delaunay_vertex (plane, base.to)->triangle = index;
  if (base.neighbour != RW_NONE)
    rw_delaunay_triangle (plane, base.neighbour)->neighbours[twin_of (plane, base)] = index;
}

static void
set_side (RwDelaunay *plane, int index, int number, Side side)
{
  Triangle *triangle = rw_delaunay_triangle (plane, index);
  triangle->neighbours[number] = side.neighbour;
  triangle->segments[number] = side.segment;
  triangle->steps[number] = side.step;
  if (side.neighbour != RW_NONE)
    rw_delaunay_triangle (plane, side.neighbour)->neighbours[twin_of (plane, side)] = index;
}

RwDelaunay *
rw_delaunay_new (RwBox box, RwVec3 scale)
{
  RwDelaunay *plane = g_new0 (RwDelaunay, 1);
  plane->vertices = g_array_new (FALSE, FALSE, sizeof (Vertex));
  plane->triangles = g_array_new (FALSE, FALSE, sizeof (Triangle));
  plane->pending = rw_indices_new ();
  plane->box = box;
  double aspect = scale.y * (box.high.y - box.low.y) / (scale.x * (box.high.x - box.low.x));
  plane->aspect = aspect > 0 && isfinite (aspect) ? aspect : 1;

  gint64 low = -GRID / 2, high = GRID + GRID / 2;
  Vertex frame[RW_DELAUNAY_FRAME] = { { .x = low, .y = low },
                                      { .x = high, .y = low },
                                      { .x = high, .y = high },
                                      { .x = low, .y = high } };
  g_array_append_vals (plane->vertices, frame, RW_DELAUNAY_FRAME);
  g_array_set_size (plane->triangles, 2);
  set_triangle (plane, 0, 0, (Side){ 1, 2, RW_NONE, RW_NONE, 0 }, RW_NONE, 1, 0);
  set_triangle (plane, 1, 0, (Side){ 2, 3, RW_NONE, RW_NONE, 0 }, 0, RW_NONE, 0);
  return plane;
}

void
rw_delaunay_free (RwDelaunay *plane)
{
  g_array_unref (plane->vertices);
  g_array_unref (plane->triangles);
  g_array_unref (plane->pending);
  g_free (plane);
}

int
rw_delaunay_flip_target (const RwDelaunay *plane, int triangle, int side)
{
  Side shared = side_of (plane, triangle, side);
  if (shared.neighbour == RW_NONE || shared.segment != RW_NONE)
    return RW_NONE;
  int near = rw_delaunay_triangle (plane, triangle)->vertices[side];
  int far = rw_delaunay_triangle (plane, shared.neighbour)->vertices[twin_of (plane, shared)];
  gboolean convex = orient_vertices (plane, near, shared.from, far) > 0
                    && orient_vertices (plane, near, far, shared.to) > 0;
  return convex ? far : RW_NONE;
}

void
rw_delaunay_flip (RwDelaunay *plane, int triangle, int side)
{
  Side shared = side_of (plane, triangle, side);
  int other = shared.neighbour, twin = twin_of (plane, shared);
  int apex = rw_delaunay_triangle (plane, triangle)->vertices[side];
  int winding = rw_delaunay_triangle (plane, triangle)->winding;
  Side first = side_of (plane, triangle, PREVIOUS (side)),
       second = side_of (plane, other, NEXT (twin)),
       third = side_of (plane, other, PREVIOUS (twin)),
       fourth = side_of (plane, triangle, NEXT (side));
  set_triangle (plane, triangle, apex, second, RW_NONE, other, winding);
  set_triangle (plane, other, apex, third, triangle, RW_NONE, winding);
  set_side (plane, triangle, 2, first);
  set_side (plane, other, 1, fourth);
}

/* Flips outward from the pending triangles, trying their first @n_sides sides. After an insertion
 * and after a flip, side 0 is the one that faces the new vertex. */
static void
legalise (RwDelaunay *plane, int n_sides)
{
  GArray *pending = plane->pending;
  while (pending->len > 0)
    {
      int index = rw_index_at (pending, pending->len - 1);
      g_array_remove_index_fast (pending, pending->len - 1);
      const Triangle *triangle = rw_delaunay_triangle (plane, index);
      for (int side = 0; side < n_sides; side++)
        {
          int far = rw_delaunay_flip_target (plane, index, side);
          if (far == RW_NONE || !circle_holds (plane, triangle->vertices, far))
            continue;
          g_array_append_vals (pending, (int[]){ index, triangle->neighbours[side] }, 2);
          rw_delaunay_flip (plane, index, side);
          break;
        }
    }
}

static gint64
orient_to_side (const RwDelaunay *plane, const Triangle *triangle, int side, const Vertex *vertex)
{
  return orient (rw_delaunay_vertex (plane, triangle->vertices[NEXT (side)]),
                 rw_delaunay_vertex (plane, triangle->vertices[PREVIOUS (side)]), vertex);
}

int
rw_delaunay_locate (const RwDelaunay *plane, RwUv uv, int near)
{
  Vertex goal = vertex_at (plane, uv);
  int index = rw_delaunay_vertex (plane, near)->triangle;
  /* A walk that always tried the sides in one order could go round for ever. */
  for (guint32 dice = 1;; dice = dice * 1664525 + 1013904223)
    {
      const Triangle *triangle = rw_delaunay_triangle (plane, index);
      int side = (int) (dice >> 16) % 3, tried = 0;
      for (; tried < 3 && orient_to_side (plane, triangle, side, &goal) >= 0; tried++)
        side = NEXT (side);
      if (tried == 3)
        return index;
      index = triangle->neighbours[side];
    }
}

/* Fills the ring of @n sides with triangles around a new vertex. The last two slots are new. */
static int
add_star (RwDelaunay *plane, Vertex vertex, const Side *ring, int *slots, int n)
{
  int centre = (int) plane->vertices->len;
  int winding = rw_delaunay_triangle (plane, slots[0])->winding;
  g_array_append_val (plane->vertices, vertex);
  slots[n - 2] = (int) plane->triangles->len;
  slots[n - 1] = slots[n - 2] + 1;
  g_array_set_size (plane->triangles, plane->triangles->len + 2);
  for (int i = 0; i < n; i++)
    set_triangle (plane, slots[i], centre, ring[i], slots[(i + n - 1) % n], slots[(i + 1) % n],
                  winding);
  g_array_append_vals (plane->pending, slots, n);
  legalise (plane, 1);
  return centre;
}

int
rw_delaunay_insert (RwDelaunay *plane, RwUv uv, int triangle)
{
  Vertex vertex = vertex_at (plane, uv);
  const Triangle *holder = rw_delaunay_triangle (plane, triangle);
  int on = RW_NONE;
  for (int side = 0; side < 3; side++)
    if (orient_to_side (plane, holder, side, &vertex) == 0)
      {
        if (on != RW_NONE)
          return holder->vertices[3 - on - side];
        on = side;
      }

  int first = on == RW_NONE ? 0 : NEXT (on), slots[4] = { triangle };
  Side ring[4] = { side_of (plane, triangle, first), side_of (plane, triangle, NEXT (first)),
                   side_of (plane, triangle, PREVIOUS (first)) };
  if (on == RW_NONE)
    return add_star (plane, vertex, ring, slots, 3);
  Side split = ring[2];
  if (split.segment != RW_NONE)
    return RW_NONE;
  int twin = twin_of (plane, split);
  slots[1] = split.neighbour;
  ring[2] = side_of (plane, split.neighbour, NEXT (twin));
  ring[3] = side_of (plane, split.neighbour, PREVIOUS (twin));
  return add_star (plane, vertex, ring, slots, 4);
}

/* The triangle at @from that the way to @to starts in, or has as the side that leaves @from. Its
 * side @number is opposite @from. */
static int
turn_toward (const RwDelaunay *plane, int from, int to, int *number)
{
  for (int index = rw_delaunay_vertex (plane, from)->triangle;;)
    {
      const Triangle *triangle = rw_delaunay_triangle (plane, index);
      *number = corner_of (triangle, from);
      if (orient_vertices (plane, from, triangle->vertices[NEXT (*number)], to) >= 0
          && orient_vertices (plane, from, triangle->vertices[PREVIOUS (*number)], to) < 0)
        return index;
      index = triangle->neighbours[NEXT (*number)];
    }
}

/* Lists the ends of the sides that cross the way from @from to @to. */
static gboolean
list_crossings (const RwDelaunay *plane, int from, int to, GArray *ends, RwObstacle *obstacle)
{
  int number, index = turn_toward (plane, from, to, &number);
  Side side = side_of (plane, index, number);
  int reached = side.from;
  while (orient_vertices (plane, from, to, reached) != 0)
    {
      if (side.segment != RW_NONE)
        {
          *obstacle = (RwObstacle){ side.segment, RW_NONE };
          return FALSE;
        }
      g_array_append_vals (ends, (int[]){ side.from, side.to }, 2);
      int twin = twin_of (plane, side);
      reached = rw_delaunay_triangle (plane, side.neighbour)->vertices[twin];
      gboolean on_left = orient_vertices (plane, from, to, reached) > 0;
      side = side_of (plane, side.neighbour, on_left ? NEXT (twin) : PREVIOUS (twin));
    }
  *obstacle = (RwObstacle){ RW_NONE, reached };
  return reached == to;
}

/* Sloan's method: flips each crossing side once its quadrilateral is convex. */
static void
clear_way (RwDelaunay *plane, int from, int to, GArray *ends)
{
  for (guint i = 0; i < ends->len; i += 2)
    {
      /* Only a vertex inside the frame has triangles all around it. */
      int a = MAX (rw_index_at (ends, i), rw_index_at (ends, i + 1)),
          b = MIN (rw_index_at (ends, i), rw_index_at (ends, i + 1));
      int corner, index = turn_toward (plane, a, b, &corner), number = PREVIOUS (corner);
      int far = rw_delaunay_flip_target (plane, index, number);
      if (far != RW_NONE)
        {
          a = rw_delaunay_triangle (plane, index)->vertices[number];
          b = far;
          rw_delaunay_flip (plane, index, number);
        }
      gint64 a_side = orient_vertices (plane, from, to, a),
             b_side = orient_vertices (plane, from, to, b);
      if ((a_side < 0 && b_side > 0) || (a_side > 0 && b_side < 0))
        g_array_append_vals (ends, (int[]){ a, b }, 2);
    }
}

gboolean
rw_delaunay_constrain (RwDelaunay *plane, int from, int to, int segment, int step,
                       RwObstacle *obstacle)
{
  gboolean clear = list_crossings (plane, from, to, plane->pending, obstacle);
  if (clear)
    clear_way (plane, from, to, plane->pending);
  g_array_set_size (plane->pending, 0);
  if (!clear)
    return FALSE;

  int corner, index = turn_toward (plane, from, to, &corner), number = PREVIOUS (corner);
  Side side = side_of (plane, index, number);
  int twin = twin_of (plane, side);
  Triangle *left = rw_delaunay_triangle (plane, index),
           *right = rw_delaunay_triangle (plane, side.neighbour);
  left->segments[number] = right->segments[twin] = segment;
  left->steps[number] += step;
  right->steps[twin] -= step;
  return TRUE;
}

void
rw_delaunay_wind (RwDelaunay *plane)
{
  for (int i = 0; i < (int) plane->triangles->len; i++)
    g_array_append_val (plane->pending, i);
  legalise (plane, 3);

  g_autofree guint8 *reached = g_new0 (guint8, plane->triangles->len);
  g_autoptr (GArray) queue = rw_indices_new ();
  rw_indices_add_once (queue, reached, rw_delaunay_vertex (plane, 0)->triangle);
  RW_FOREACH_INDEX (queue, index)
    for (int i = 0; i < 3; i++)
      {
        const Triangle *triangle = rw_delaunay_triangle (plane, index);
        int neighbour = triangle->neighbours[i];
        if (neighbour == RW_NONE || reached[neighbour])
          continue;
        rw_delaunay_triangle (plane, neighbour)->winding = triangle->winding - triangle->steps[i];
        rw_indices_add_once (queue, reached, neighbour);
      }
}
