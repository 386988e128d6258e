/* Gives one part the vertices and edges that the other has on it. */

#include "core/geom/rw-simplex.h"
#include "core/remesh/join/rw-join-private.h"

/* A free vertex within this many of its sizes is moved onto the seam, to spare a new one. */
#define SNAP_REACH 0.4

enum
{
  MOST_REFINEMENTS = 6,
  MOST_STEPS = 400
};

static const RwDemand snap_demand = { 0.3, 0.2 };

static gboolean
refuse_at (const RwJoining *joining, int vertex, const char *what, GError **error)
{
  RwVec3 p = rw_position (joining->complex, vertex);
  if (rw_hull_is_double (joining->hulls[0], p) || rw_hull_is_double (joining->hulls[1], p))
    what = "The seam cannot pass where a part lies on itself with other nodes, as the bodies of an "
           "assembly do";
  return rw_fail_at_vertex (joining->complex, vertex, what, error);
}

static void
pair_up (RwJoining *joining, int first, int second)
{
  const int pair[] = { first, second };
  g_array_set_size (joining->partners, joining->complex->n_vertices);
  for (int i = 0; i < 2; i++)
    {
      g_array_index (joining->partners, int, pair[i]) = pair[!i] + 1;
      joining->complex->vertices[pair[i]].pinned = TRUE;
    }
}

static void
flip_around (RwComplex *complex, int vertex)
{
  for (int round = 0, flipped = TRUE; flipped && round < 20; round++)
    {
      flipped = FALSE;
      for (int i = 0; i < rw_incidence (complex, vertex, 2)->count && !flipped; i++)
        {
          const RwSimplex *triangle =
              &complex->simplices[rw_incidence (complex, vertex, 2)->items[i]];
          int ends[3];
          rw_simplex_facet (triangle, rw_simplex_corner (triangle, vertex), ends);
          flipped = triangle->body && rw_flip_edge (complex, ends[0], ends[1], RW_DEMAND_BETTER);
        }
    }
}

static gboolean
move_to (RwComplex *complex, int vertex, RwVec3 p)
{
  return rw_move_vertex (complex, vertex,
                         rw_place_at (complex, p, complex->vertices[vertex].at.old_size),
                         snap_demand);
}

static int
split_triangle (RwComplex *complex, const int corners[3], RwPlace at)
{
  int triangle = rw_find_simplex (complex, corners, 3), apex = rw_complex_add_vertex (complex, at);
  RwChange change;
  rw_change_init (&change, RW_DEMAND_VALID);
  rw_change_remove (&change, complex, triangle);
  for (int i = 0; i < 3; i++)
    if (!rw_change_add_with (&change, complex, triangle, corners[i], apex))
      {
        rw_complex_drop_vertex (complex);
        return RW_NONE;
      }
  rw_change_commit (&change, complex);
  return apex;
}

/* A vertex that is at the spot already, or can come there. */
static int
take_vertex (const RwJoining *joining, const RwSpot *spot)
{
  RwComplex *complex = joining->complex;
  int nearest = RW_NONE;
  double least = INFINITY;
  for (int i = 0; i < 3; i++)
    {
      double distance = rw_distance (spot->facet.corners[i], spot->foot);
      if (distance < least && (spot->rim == RW_NONE || i != (spot->rim + 2) % 3)
          && rw_partner (joining, spot->facet.triangle.v[i]) == RW_NONE)
        {
          least = distance;
          nearest = spot->facet.triangle.v[i];
        }
    }
  if (nearest == RW_NONE)
    return RW_NONE;
  double size = complex->vertices[nearest].at.size;
  gboolean is_free = rw_vertex_carrier (complex, nearest).dimension == 2 - (spot->rim != RW_NONE);
  if (least < 1e-8 * size
      || (is_free && least < SNAP_REACH * size && move_to (complex, nearest, spot->foot)))
    return nearest;
  return least <= 1.5 * joining->gap ? nearest : RW_NONE;
}

static int
insert_in_facet (RwComplex *complex, const RwSpot *spot)
{
  const int *v = spot->facet.triangle.v;
  double weights[3];
  rw_triangle_closest (spot->facet.corners, spot->foot, weights);
  int far = weights[1] < weights[0];
  far = weights[2] < weights[far] ? 2 : far;
  int a = v[(far + 1) % 3], b = v[(far + 2) % 3], vertex = RW_NONE;
  gboolean is_plain = rw_find_on_edge (complex, 1, a, b) == RW_NONE;
  RwPlace at = rw_place_between (complex, spot->foot, a, b, 0.5);
  if (weights[far] < 0.2 && is_plain)
    vertex = rw_split_edge (complex, a, b, at, (RwDemand){ 0.01, 0.01 });
  if (vertex == RW_NONE)
    vertex = split_triangle (complex, v, at);
  if (vertex == RW_NONE && is_plain)
    vertex = rw_split_edge (complex, a, b, at, RW_DEMAND_NONE);
  if (vertex != RW_NONE)
    return vertex;

  /* The point is between a curve and its chord, so the chord must follow the curve more closely. */
  RwVec3 foot = rw_edge_foot (complex, a, b, spot->foot);
  double t = rw_share_along (rw_position (complex, a), rw_position (complex, b), foot);
  int closer =
      rw_split_at (complex, a, b, fabs (t - 0.5) < 0.4 ? foot : rw_edge_middle (complex, a, b));
  if (closer != RW_NONE)
    flip_around (complex, closer);
  return RW_NONE;
}

gboolean
rw_join_share (RwJoining *joining, int part, int vertex, GError **error)
{
  RwComplex *complex = joining->complex;
  const RwHull *other = joining->hulls[!part];
  if (rw_partner (joining, vertex) != RW_NONE)
    return TRUE;
  RwSpot place = rw_hull_locate (other, rw_position (complex, vertex), RW_NONE);
  for (int round = 0; place.found && round < MOST_REFINEMENTS; round++)
    {
      RwSpot spot = rw_hull_locate_now (other, complex, &place);
      if (!spot.found)
        break;
      const int *v = spot.facet.triangle.v;
      int partner = take_vertex (joining, &spot);
      if (partner == RW_NONE)
        partner = spot.rim != RW_NONE
                      ? rw_split_at (complex, v[spot.rim], v[(spot.rim + 1) % 3], spot.foot)
                      : insert_in_facet (complex, &spot);
      if (partner == RW_NONE)
        continue;
      pair_up (joining, vertex, partner);
      flip_around (complex, partner);
      return TRUE;
    }
  return !place.found || refuse_at (joining, vertex, "The seam finds no room for a node", error);
}

/* An edge of one part, on its way into the other. */
typedef struct
{
  RwJoining *joining;
  RwComplex *complex;
  int part;
  int a, b; /* Its ends. */
  int u, v; /* Their partners. */
} Trace;

/* Divides the edge next to a vertex of the other part, which becomes the new vertex's partner. */
static gboolean
meet_vertex (const Trace *trace, int theirs)
{
  RwComplex *complex = trace->complex;
  if (theirs == RW_NONE || rw_partner (trace->joining, theirs) != RW_NONE)
    return FALSE;
  int own = rw_split_at (complex, trace->a, trace->b,
                         rw_edge_foot (complex, trace->a, trace->b, rw_position (complex, theirs)));
  if (own == RW_NONE)
    return FALSE;
  pair_up (trace->joining, own, theirs);
  flip_around (complex, own);
  return TRUE;
}

static gboolean
follow_rim (const Trace *trace)
{
  const RwComplex *complex = trace->complex;
  RwVec3 from = rw_position (complex, trace->u), to = rw_position (complex, trace->v);
  RW_FOREACH_INCIDENT (complex, trace->u, 1, edge)
    {
      int next = complex->simplices[edge].v[complex->simplices[edge].v[0] == trace->u];
      RwVec3 p = rw_position (complex, next);
      if (fabs (rw_share_along (from, to, p) - 0.5) < 0.5
          && rw_distance (p, rw_edge_foot (complex, trace->a, trace->b, p))
                 <= 2 * trace->joining->gap)
        return meet_vertex (trace, next);
    }
  return FALSE;
}

/* The edge opposite the start, in the triangle through which the way to the end leads. */
static gboolean
find_gate (const Trace *trace, int surface, int gate[3], double *share)
{
  const RwComplex *complex = trace->complex;
  RwVec3 from = rw_position (complex, trace->u),
         way = rw_unit (rw_sub (rw_position (complex, trace->v), from));
  double best = -1e-6;
  gboolean found = FALSE;
  RW_FOREACH_INCIDENT (complex, trace->u, 2, s)
    {
      const RwSimplex *triangle = &complex->simplices[s];
      if (!rw_is_on_hull (triangle, !trace->part) || rw_tag_of (complex, s)->surfaces[0] != surface)
        continue;
      int ends[3];
      rw_simplex_facet (triangle, rw_simplex_corner (triangle, trace->u), ends);
      RwVec3 left = rw_cross (rw_true_normal (complex, triangle, from), way),
             first = rw_sub (rw_position (complex, ends[0]), from),
             second = rw_sub (rw_position (complex, ends[1]), from);
      double on_right = -rw_dot (first, left), on_left = rw_dot (second, left),
             least = fmin (on_right / rw_length (first), on_left / rw_length (second));
      if (least < best || !(on_right + on_left > 0)
          || rw_dot (rw_lerp (first, second, on_right / (on_right + on_left)), way) <= 0)
        continue;
      best = least;
      found = TRUE;
      gate[0] = ends[0];
      gate[1] = ends[1];
      *share = on_right / (on_right + on_left);
    }
  return found;
}

/* The point of the traced edge next to @p, on the other part's surface. */
static RwVec3
foot_on (const Trace *trace, int surface, RwVec3 p)
{
  return rw_surface_project (rw_complex_surface (trace->complex, surface),
                             rw_edge_foot (trace->complex, trace->a, trace->b, p));
}

static gboolean
take_gatepost (const Trace *trace, int surface, int post)
{
  RwComplex *complex = trace->complex;
  RwVec3 p = rw_position (complex, post), from = rw_position (complex, trace->u),
         to = rw_position (complex, trace->v);
  if (fabs (rw_share_along (from, to, p) - 0.5) >= 0.5)
    return FALSE;
  RwVec3 foot = foot_on (trace, surface, p);
  double off = rw_distance (p, foot), size = complex->vertices[post].at.size;
  gboolean has_room = fmin (rw_distance (foot, from), rw_distance (foot, to)) > 2 * off;
  gboolean is_on =
      off < 1e-8 * size
      || (has_room && off < 0.5 * SNAP_REACH * size
          && rw_vertex_carrier (complex, post).dimension == 2 && move_to (complex, post, foot))
      || (has_room && off <= trace->joining->gap);
  return is_on && meet_vertex (trace, post);
}

static gboolean
cross_triangle (const Trace *trace, int surface)
{
  RwComplex *complex = trace->complex;
  int gate[3];
  double share = 0;
  if (!find_gate (trace, surface, gate, &share))
    return FALSE;
  if (take_gatepost (trace, surface, gate[share > 0.5])
      || take_gatepost (trace, surface, gate[share <= 0.5])
      || rw_flip_edge (complex, gate[0], gate[1], (RwDemand){ 0.2, 0.05 }))
    return TRUE;

  /* Only the chord of a kept edge is in the way, since its curve was crossed before. */
  if (rw_find_simplex (complex, gate, 2) != RW_NONE)
    {
      int edge = rw_find_simplex (complex, gate, 2);
      if (!(complex->simplices[edge].taken & RW_ON_SEAM))
        rw_split_at (complex, gate[0], gate[1], rw_edge_middle (complex, gate[0], gate[1]));
      return FALSE;
    }
  RwVec3 p =
      foot_on (trace, surface,
               rw_lerp (rw_position (complex, gate[0]), rw_position (complex, gate[1]), share));
  return meet_vertex (trace, rw_split_edge (complex, gate[0], gate[1],
                                            rw_place_between (complex, p, gate[0], gate[1], share),
                                            RW_DEMAND_VALID));
}

/* Keeps the other part's edge, on the same curve. */
static void
keep_edge (const Trace *trace, int own)
{
  RwComplex *complex = trace->complex;
  const int ends[] = { trace->u, trace->v };
  int edge = rw_find_simplex (complex, ends, 2);
  if (edge == RW_NONE)
    {
      RwTag tag = rw_tag_blank (1);
      tag.imprinted = TRUE;
      tag.surfaces[0] = rw_tag_of (complex, own)->surfaces[0];
      tag.surfaces[1] = rw_tag_of (complex, own)->surfaces[1];
      tag.curve = rw_tag_of (complex, own)->curve;
      RwSimplex copy = rw_complex_make (complex, rw_tags_intern (&complex->tags, &tag), ends);
      copy.taken = (guint8) !trace->part;
      edge = rw_complex_add (complex, &copy);
    }
  complex->simplices[edge].taken |= RW_ON_SEAM;
}

/* Ends when the other part has the edge, or when it is divided: the halves come up later. */
static gboolean
trace_edge (RwJoining *joining, int part, int edge, GError **error)
{
  RwComplex *complex = joining->complex;
  int a = complex->simplices[edge].v[0], b = complex->simplices[edge].v[1];
  Trace trace = { joining, complex, part, a, b, rw_partner (joining, a), rw_partner (joining, b) };
  RwVec3 middle = rw_edge_middle (complex, a, b);
  RwSpot spot = rw_hull_locate (joining->hulls[!part], middle, RW_NONE);
  if (trace.u == RW_NONE || trace.v == RW_NONE)
    return refuse_at (joining, a, "The seam leaves the other part", error);

  for (int step = 0; step < MOST_STEPS && !complex->simplices[edge].removed; step++)
    {
      if (rw_find_hull_triangle (complex, !part, trace.u, trace.v) != RW_NONE)
        {
          keep_edge (&trace, edge);
          return TRUE;
        }
      if (!spot.found
          || !(follow_rim (&trace)
               || cross_triangle (&trace, rw_tag (complex, spot.facet.triangle.tag)->surfaces[0])))
        break;
    }
  if (complex->simplices[edge].removed)
    return TRUE;

  int half = rw_edge_length (complex, a, b) > 4 * joining->gap ? rw_split_at (complex, a, b, middle)
                                                               : RW_NONE;
  if (half == RW_NONE)
    return refuse_at (joining, a, "The seam could not be followed", error);
  flip_around (complex, half);
  return rw_join_share (joining, part, half, error);
}

static gboolean
is_seam_of (const RwComplex *complex, int s, int part)
{
  return complex->simplices[s].dimension == 1
         && (complex->simplices[s].taken & (RW_ON_SEAM | RW_OF_SECOND)) == (RW_ON_SEAM | part);
}

gboolean
rw_join_trace (RwJoining *joining, int part, GError **error)
{
  RwComplex *complex = joining->complex;
  /* Corners first, while the other part's vertices are still free to come to them. */
  for (int corners = TRUE; corners >= FALSE; corners--)
    RW_FOREACH_SIMPLEX (complex, 0, s)
      for (int i = 0; i < 2 && is_seam_of (complex, s, part); i++)
        {
          int vertex = complex->simplices[s].v[i];
          if ((!corners || rw_vertex_carrier (complex, vertex).dimension == 0)
              && !rw_join_share (joining, part, vertex, error))
            return FALSE;
        }
  RW_FOREACH_SIMPLEX (complex, 0, s)
    if (is_seam_of (complex, s, part) && !trace_edge (joining, part, s, error))
      return FALSE;
  return TRUE;
}
