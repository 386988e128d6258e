/* Where one part's edges cross the other part, and which of them lie on it. */

#include "core/remesh/join/rw-join-private.h"

/* A vertex moves to a crossing that is within this share of its edge. */
#define SNAP_SHARE 0.4

/* The sine under which two curves run side by side. */
#define LEAST_SINE 0.01

enum
{
  MOST_PASSES = 30
};

int
rw_find_hull_triangle (const RwComplex *complex, int part, int a, int b)
{
  RW_FOREACH_INCIDENT (complex, a, 2, s)
    if (rw_simplex_has (&complex->simplices[s], b) && rw_is_on_hull (&complex->simplices[s], part))
      return s;
  return RW_NONE;
}

RwVec3
rw_edge_foot (const RwComplex *complex, int a, int b, RwVec3 p)
{
  RwVec3 from = rw_position (complex, a), to = rw_position (complex, b),
         on_chord = rw_lerp (from, to, rw_share_along (from, to, p));
  double length = rw_distance (from, to);
  RwCarrier carrier = rw_edge_carrier (complex, a, b);
  if (carrier.dimension == 1 && rw_carrier_project (complex, carrier, length, &p)
      && rw_distance (p, on_chord) < length / 2)
    return p;
  rw_carrier_project (complex, carrier, length / 2, &on_chord);
  return on_chord;
}

RwVec3
rw_edge_middle (const RwComplex *complex, int a, int b)
{
  return rw_edge_foot (complex, a, b,
                       rw_lerp (rw_position (complex, a), rw_position (complex, b), 0.5));
}

int
rw_split_at (RwComplex *complex, int a, int b, RwVec3 p)
{
  double t = rw_share_along (rw_position (complex, a), rw_position (complex, b), p);
  return t > 0 && t < 1
             ? rw_split_edge (complex, a, b, rw_place_between (complex, p, a, b, t), RW_DEMAND_NONE)
             : RW_NONE;
}

/* The surfaces of the other part's facets near an edge, each once. */
static void
list_near_surfaces (const RwHull *hull, RwVec3 a, RwVec3 b, RwList *surfaces)
{
  const GArray *near = rw_hull_gather (hull, a, b);
  surfaces->count = 0;
  RW_FOREACH_INDEX (near, index)
    {
      int surface = rw_tag (hull->complex, rw_hull_facet (hull, index)->triangle.tag)->surfaces[0],
          known = 0;
      while (known < surfaces->count && surfaces->items[known] != surface)
        known++;
      if (known == surfaces->count && known < RW_LIST_ROOM)
        rw_list_add (surfaces, surface);
    }
}

/* Just 0 within the gap. */
static double
height_over (const RwJoining *joining, int surface, RwVec3 p)
{
  double height = rw_surface_distance (rw_complex_surface (joining->complex, surface), p, NULL);
  return fabs (height) <= joining->gap ? 0 : height;
}

static gboolean
cross_surface (const RwJoining *joining, const RwHull *other, int surface, int a, int b, RwVec3 *p)
{
  const RwComplex *complex = joining->complex;
  const RwSurface *shape = rw_complex_surface (complex, surface);
  const double heights[] = { height_over (joining, surface, rw_position (complex, a)),
                             height_over (joining, surface, rw_position (complex, b)) };
  RwPlace at = { 0 };
  if (heights[0] * heights[1] >= 0
      || (!rw_find_crossing (complex, rw_edge_carrier (complex, a, b), a, b, shape, heights, &at)
          && !rw_find_crossing (complex, (RwCarrier){ 3, RW_NONE }, a, b, shape, heights, &at)))
    return FALSE;
  *p = at.xyz;
  return rw_hull_locate (other, *p, surface).found;
}

/* Whether a kept edge goes through a curved surface and comes back, or leaves it between two ends
 * on it. */
static gboolean
dips (const RwJoining *joining, const RwHull *other, int surface, int a, int b, RwVec3 middle)
{
  const RwVec3 ends[] = { rw_position (joining->complex, a), rw_position (joining->complex, b) };
  double first = height_over (joining, surface, ends[0]),
         second = height_over (joining, surface, ends[1]),
         between = height_over (joining, surface, middle);
  if (between == 0 || first * between > 0 || second * between > 0)
    return FALSE;
  RwVec3 foot = rw_surface_project (rw_complex_surface (joining->complex, surface), middle);
  return rw_hull_locate (other, foot, surface).found;
}

/* A curve's point next to @p, and its tangent there. The chord stands in for a lost curve. */
static RwVec3
follow_curve (const RwComplex *complex, int tag, const RwVec3 ends[2], RwVec3 *p)
{
  RwCarrier carrier = { 1, tag };
  double length = rw_distance (ends[0], ends[1]);
  RwFreedom freedom = rw_carrier_freedom (complex, carrier, length, *p);
  if (freedom.n_directions == 1 && rw_carrier_project (complex, carrier, length, p))
    return freedom.directions[0];
  *p = rw_lerp (ends[0], ends[1], rw_share_along (ends[0], ends[1], *p));
  return rw_unit (rw_sub (ends[1], ends[0]));
}

/* Moves a point of each of two lines to where the lines are nearest. FALSE for parallel ones. */
static gboolean
approach (RwVec3 points[2], const RwVec3 directions[2])
{
  RwVec3 normal = rw_cross (directions[0], directions[1]), offset = rw_sub (points[1], points[0]);
  double sine2 = rw_dot (normal, normal);
  if (sine2 < LEAST_SINE * LEAST_SINE)
    return FALSE;
  for (int i = 0; i < 2; i++)
    points[i] = rw_add_scaled (points[i], directions[i],
                               rw_dot (rw_cross (offset, directions[!i]), normal) / sine2);
  return TRUE;
}

/* Where two kept edges meet, away from the ends of the first. */
static gboolean
cross_curves (const RwJoining *joining, const int tags[2], const RwVec3 own[2],
              const RwVec3 theirs[2], RwVec3 *p)
{
  const RwVec3 *const ends[] = { own, theirs };
  RwVec3 points[] = { own[0], theirs[0] },
         directions[] = { rw_unit (rw_sub (own[1], own[0])),
                          rw_unit (rw_sub (theirs[1], theirs[0])) };
  double lengths[] = { rw_distance (own[0], own[1]), rw_distance (theirs[0], theirs[1]) };
  for (int round = 0; round < 5; round++)
    {
      if (!approach (points, directions)
          || rw_distance (points[0], points[1]) > joining->gap + 0.3 * (lengths[0] + lengths[1]))
        return FALSE;
      for (int i = 0; i < 2; i++)
        {
          if (fabs (rw_share_along (ends[i][0], ends[i][1], points[i]) - 0.5) > 1)
            return FALSE;
          directions[i] = follow_curve (joining->complex, tags[i], ends[i], &points[i]);
        }
    }
  *p = points[0];
  return rw_distance (points[0], points[1]) <= joining->gap
         && fabs (rw_share_along (own[0], own[1], *p) - 0.5) < 0.5 - joining->gap / lengths[0]
         && fabs (rw_share_along (theirs[0], theirs[1], points[1]) - 0.5)
                <= 0.5 + joining->gap / lengths[1];
}

static gboolean
cross_rims (const RwJoining *joining, const RwHull *other, int tag, const RwVec3 ends[2], RwVec3 *p)
{
  const GArray *near = rw_hull_gather (other, ends[0], ends[1]);
  RW_FOREACH_INDEX (near, index)
    for (int i = 0; i < 3; i++)
      {
        const RwHullFacet *facet = rw_hull_facet (other, index);
        if (facet->rims[i] != RW_NONE
            && cross_curves (joining, (const int[]){ tag, facet->rims[i] }, ends,
                             (const RwVec3[]){ facet->corners[i], facet->corners[(i + 1) % 3] }, p))
          return TRUE;
      }
  return FALSE;
}

static gboolean
snap (const RwJoining *joining, const RwHull *other, int a, int b, RwVec3 p)
{
  RwComplex *complex = joining->complex;
  double t = rw_share_along (rw_position (complex, a), rw_position (complex, b), p),
         share = fmin (t, 1 - t);
  int vertex = t < 0.5 ? a : b;
  if (share > SNAP_SHARE
      || rw_vertex_carrier (complex, vertex).dimension != rw_edge_carrier (complex, a, b).dimension
      || rw_hull_locate (other, rw_position (complex, vertex), RW_NONE).found)
    return FALSE;
  return rw_move_vertex (complex, vertex,
                         rw_place_at (complex, p, complex->vertices[vertex].at.old_size),
                         (RwDemand){ 0.7 * share, 0.2 });
}

typedef enum
{
  CLEAR,
  CUT,
  STUCK
} Outcome;

static Outcome
cut_edge (const RwJoining *joining, const RwHull *other, int a, int b)
{
  RwComplex *complex = joining->complex;
  const RwVec3 ends[] = { rw_position (complex, a), rw_position (complex, b) };
  RwCarrier carrier = rw_edge_carrier (complex, a, b);
  RwList surfaces;
  RwVec3 p = { 0 };
  gboolean crosses = FALSE;
  list_near_surfaces (other, ends[0], ends[1], &surfaces);
  for (int i = 0; i < surfaces.count && !crosses; i++)
    crosses = cross_surface (joining, other, surfaces.items[i], a, b, &p);
  if (crosses || (carrier.dimension == 1 && cross_rims (joining, other, carrier.tag, ends, &p)))
    return snap (joining, other, a, b, p) || rw_split_at (complex, a, b, p) != RW_NONE ? CUT
                                                                                       : STUCK;
  if (carrier.dimension != 1 || surfaces.count == 0)
    return CLEAR;

  p = rw_edge_middle (complex, a, b);
  for (int i = 0; i < surfaces.count; i++)
    if (dips (joining, other, surfaces.items[i], a, b, p))
      return rw_split_at (complex, a, b, p) != RW_NONE ? CUT : STUCK;
  return CLEAR;
}

gboolean
rw_join_cut (RwJoining *joining, int part, gboolean kept_only, GError **error)
{
  RwComplex *complex = joining->complex;
  int latest = RW_NONE;
  for (int pass = 0; pass < MOST_PASSES; pass++)
    {
      latest = RW_NONE;
      for (int s = 0, end = complex->n_simplices; s < end; s++)
        for (int i = 0; i < 3 && rw_is_on_hull (&complex->simplices[s], part); i++)
          {
            int a = complex->simplices[s].v[i], b = complex->simplices[s].v[(i + 1) % 3];
            if (kept_only && rw_find_on_edge (complex, 1, a, b) == RW_NONE)
              continue;
            Outcome outcome = cut_edge (joining, joining->hulls[!part], a, b);
            if (outcome == STUCK)
              return rw_fail_at_vertex (complex, a,
                                        "The seam crosses an edge that cannot be divided: a pinned "
                                        "mid-side node, a beam or a frozen cell holds it",
                                        error);
            latest = outcome == CUT ? a : latest;
          }
      if (latest == RW_NONE)
        return TRUE;
    }
  return rw_fail_at_vertex (complex, latest, "The parts cross too flatly for a seam", error);
}

/* The side of a surface to which a triangle leaves an edge on it; 0 where it stays on it. */
static int
side_of (const RwJoining *joining, int surface, const RwSimplex *triangle, const int ends[2])
{
  const RwComplex *complex = joining->complex;
  double height = height_over (
      joining, surface, rw_position (complex, triangle->v[rw_simplex_opposite (triangle, ends)]));
  if (height == 0)
    {
      /* Three vertices on a curve: the triangle lies inside its bend. */
      RwVec3 centre = rw_simplex_centre (complex, triangle), normal;
      const RwSurface *shape = rw_complex_surface (complex, surface);
      rw_carrier_project (complex, (RwCarrier){ 2, triangle->tag }, INFINITY, &centre);
      height = rw_surface_distance (shape, centre, &normal);
      if (fabs (height) <= joining->gap
          && fabs (rw_dot (normal, rw_true_normal (complex, triangle, centre))) > RW_FACE_TO_FACE)
        return 0;
    }
  return height > 0 ? 1 : -1;
}

static void
keep_if_crossing (const RwJoining *joining, const RwHull *other, const int ends[2])
{
  RwComplex *complex = joining->complex;
  RwVec3 a = rw_position (complex, ends[0]), b = rw_position (complex, ends[1]);
  RwList triangles, surfaces;
  rw_list_holders (complex, 2, ends, 2, &triangles);
  list_near_surfaces (other, a, b, &surfaces);
  for (int i = 0; i < surfaces.count && triangles.count == 2; i++)
    {
      int surface = surfaces.items[i], own = rw_tag_of (complex, triangles.items[0])->surfaces[0];
      if (height_over (joining, surface, a) != 0 || height_over (joining, surface, b) != 0
          || side_of (joining, surface, &complex->simplices[triangles.items[0]], ends)
                 == side_of (joining, surface, &complex->simplices[triangles.items[1]], ends))
        continue;
      RwVec3 middle = rw_lerp (a, b, 0.5);
      rw_surface_meet (rw_complex_surface (complex, own), rw_complex_surface (complex, surface),
                       rw_distance (a, b), &middle, NULL);
      if (!rw_hull_locate (other, middle, surface).found)
        continue;

      RwTag tag = rw_tag_blank (1);
      tag.imprinted = TRUE;
      tag.surfaces[0] = MIN (own, surface);
      tag.surfaces[1] = MAX (own, surface);
      RwSimplex edge = rw_complex_make (complex, rw_tags_intern (&complex->tags, &tag), ends);
      edge.taken = RW_OF_SECOND | RW_ON_SEAM;
      rw_complex_add (complex, &edge);
      return;
    }
}

void
rw_join_find_seam (RwJoining *joining, int part, gboolean plain_too)
{
  RwComplex *complex = joining->complex;
  const RwHull *other = joining->hulls[!part];
  g_autofree guint8 *touches = g_new0 (guint8, complex->n_vertices + 1);
  for (int vertex = 0; vertex < complex->n_vertices; vertex++)
    if (rw_incidence (complex, vertex, 2)->count > 0
        && (complex->simplices[rw_incidence (complex, vertex, 2)->items[0]].taken & RW_OF_SECOND)
               == part)
      touches[vertex] =
          (guint8) rw_hull_locate (other, rw_position (complex, vertex), RW_NONE).found;

  RW_FOREACH_SIMPLEX (complex, 0, s)
    for (int i = 0; i < 3 && rw_is_on_hull (&complex->simplices[s], part); i++)
      {
        const int ends[] = { complex->simplices[s].v[i], complex->simplices[s].v[(i + 1) % 3] };
        if (!touches[ends[0]] || !touches[ends[1]])
          continue;
        int edge = rw_find_simplex (complex, ends, 2);
        if (edge == RW_NONE && plain_too)
          keep_if_crossing (joining, other, ends);
        else if (edge != RW_NONE
                 && rw_hull_locate (other, rw_edge_middle (complex, ends[0], ends[1]), RW_NONE)
                        .found)
          complex->simplices[edge].taken |= RW_ON_SEAM;
      }
}
