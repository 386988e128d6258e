#include "core/remesh/join/rw-hull.h"

#include "core/geom/rw-simplex.h"
#include "core/remesh/join/rw-part-skin.h"
#include "core/remesh/rw-carrier.h"
#include "core/remesh/rw-topology.h"

/* The farthest that a true curve or surface is from its chord, in lengths of that. */
#define BULGE 0.3

static RwHullFacet
make_facet (const RwComplex *complex, int s)
{
  RwHullFacet facet = { .triangle = complex->simplices[s] };
  const int *v = facet.triangle.v;
  for (int i = 0; i < 3; i++)
    {
      RwCarrier carrier = rw_edge_carrier (complex, v[i], v[(i + 1) % 3]);
      facet.corners[i] = rw_position (complex, v[i]);
      facet.rims[i] = carrier.dimension == 1 ? carrier.tag : RW_NONE;
    }
  return facet;
}

static double
longest_side (const RwHullFacet *facet)
{
  double longest = 0;
  for (int i = 0; i < 3; i++)
    longest = fmax (longest, rw_distance2 (facet->corners[i], facet->corners[(i + 1) % 3]));
  return sqrt (longest);
}

RwHull *
rw_hull_new (const RwComplex *complex, int part, double gap)
{
  RwHull *hull = g_new (RwHull, 1);
  *hull = (RwHull){ complex, gap, g_array_new (FALSE, FALSE, sizeof (RwHullFacet)), NULL,
                    rw_indices_new () };
  g_autoptr (GArray) boxes = g_array_new (FALSE, FALSE, sizeof (RwBox));
  RW_FOREACH_SIMPLEX (complex, 0, s)
    if (rw_is_on_hull (&complex->simplices[s], part))
      {
        RwHullFacet facet = make_facet (complex, s);
        RwBox box = rw_box_near (facet.corners, 3, gap + BULGE * longest_side (&facet));
        g_array_append_val (hull->facets, facet);
        g_array_append_val (boxes, box);
      }
  hull->tree = rw_box_tree_new ((const RwBox *) boxes->data, (int) boxes->len);
  return hull;
}

void
rw_hull_free (RwHull *hull)
{
  if (hull == NULL)
    return;
  g_array_unref (hull->facets);
  g_array_unref (hull->near);
  rw_box_tree_free (hull->tree);
  g_free (hull);
}

const GArray *
rw_hull_gather (const RwHull *hull, RwVec3 a, RwVec3 b)
{
  rw_box_tree_gather (hull->tree,
                      rw_box_near ((const RwVec3[]){ a, b }, 2, 0.1 * rw_distance (a, b)),
                      g_array_set_size (hull->near, 0));
  return hull->near;
}

RwVec3
rw_true_normal (const RwComplex *complex, const RwSimplex *triangle, RwVec3 p)
{
  const RwTag *tag = rw_tag (complex, triangle->tag);
  RwVec3 normal;
  rw_surface_distance (rw_complex_surface (complex, tag->surfaces[0]), p, &normal);
  return rw_scale (normal, tag->facing);
}

/* The point of a kept edge's curve next to @p. FALSE where @p is not beside that edge. */
static gboolean
find_rim_foot (const RwHull *hull, const RwHullFacet *facet, int i, RwVec3 p, RwVec3 *foot)
{
  RwVec3 a = facet->corners[i], b = facet->corners[(i + 1) % 3];
  double length = rw_distance (a, b), t = rw_share_along (a, b, p);
  if (facet->rims[i] == RW_NONE || fabs (t - 0.5) > 0.5 + hull->gap / length
      || rw_distance (p, rw_lerp (a, b, t)) > BULGE * length + hull->gap)
    return FALSE;
  *foot = p;
  if (t <= 0 || t >= 1)
    *foot = t <= 0 ? a : b;
  else if (!rw_carrier_project (hull->complex, (RwCarrier){ 1, facet->rims[i] }, length + hull->gap,
                                foot))
    *foot = rw_lerp (a, b, t);
  return TRUE;
}

/* With @takes_rims, a kept edge within the gap goes before any facet. */
static void
consider (const RwHull *hull, const RwHullFacet *facet, RwVec3 p, gboolean takes_rims, RwSpot *best)
{
  const RwTag *tag = rw_tag (hull->complex, facet->triangle.tag);
  if (rw_distance (p, rw_triangle_closest (facet->corners, p, NULL))
      > BULGE * longest_side (facet) + hull->gap)
    return;
  RwVec3 normal;
  double height =
             rw_surface_distance (rw_complex_surface (hull->complex, tag->surfaces[0]), p, &normal),
         outside = -INFINITY;
  if (fabs (height) > hull->gap)
    return;

  for (int i = 0; i < 3; i++)
    {
      RwVec3 foot = facet->corners[i],
             outward = rw_unit (rw_cross (rw_sub (facet->corners[(i + 1) % 3], foot), normal));
      if (find_rim_foot (hull, facet, i, p, &foot) && takes_rims
          && rw_length (rw_reject (rw_sub (p, foot), normal)) <= hull->gap
          && (!best->found || best->rim == RW_NONE || rw_distance (p, foot) < best->miss))
        *best = (RwSpot){ TRUE, *facet, i, foot, rw_distance (p, foot) };
      outside = fmax (outside, tag->facing * rw_dot (rw_sub (p, foot), outward));
    }
  if (outside <= hull->gap && (!best->found || (best->rim == RW_NONE && outside < best->miss)))
    *best = (RwSpot){ TRUE, *facet, RW_NONE, rw_add_scaled (p, normal, -height), outside };
}

RwSpot
rw_hull_locate (const RwHull *hull, RwVec3 p, int surface)
{
  RwSpot best = { 0 };
  const GArray *near = rw_hull_gather (hull, p, p);
  RW_FOREACH_INDEX (near, index)
    {
      const RwHullFacet *facet = rw_hull_facet (hull, index);
      if (surface == RW_NONE || rw_tag (hull->complex, facet->triangle.tag)->surfaces[0] == surface)
        consider (hull, facet, p, TRUE, &best);
    }
  return best;
}

RwSpot
rw_hull_locate_face (const RwHull *hull, RwVec3 p, RwVec3 normal)
{
  RwSpot best = { 0 };
  const GArray *near = rw_hull_gather (hull, p, p);
  RW_FOREACH_INDEX (near, index)
    {
      const RwHullFacet *facet = rw_hull_facet (hull, index);
      if (fabs (rw_dot (normal, rw_true_normal (hull->complex, &facet->triangle, p)))
          > RW_FACE_TO_FACE)
        consider (hull, facet, p, FALSE, &best);
    }
  best.found &= best.miss < 1e-3 * hull->gap;
  return best;
}

gboolean
rw_hull_is_double (const RwHull *hull, RwVec3 p)
{
  const RwSimplex *first = NULL;
  const GArray *near = rw_hull_gather (hull, p, p);
  RW_FOREACH_INDEX (near, index)
    {
      const RwSimplex *triangle = &rw_hull_facet (hull, index)->triangle;
      RwSpot spot = { 0 };
      consider (hull, rw_hull_facet (hull, index), p, TRUE, &spot);
      if (!spot.found)
        continue;
      first = first != NULL ? first : triangle;
      if (!rw_simplex_has (first, triangle->v[0]) && !rw_simplex_has (first, triangle->v[1])
          && !rw_simplex_has (first, triangle->v[2]))
        return TRUE;
    }
  return FALSE;
}

RwSpot
rw_hull_locate_now (const RwHull *hull, RwComplex *complex, const RwSpot *spot)
{
  int part = spot->facet.triangle.taken & RW_OF_SECOND;
  double reach = 1.5 * longest_side (&spot->facet) + hull->gap;
  guint32 seen = rw_complex_new_stamp (complex);
  g_autoptr (GArray) queue = g_array_append_vals (rw_indices_new (), spot->facet.triangle.v, 3);
  RwSpot best = { 0 };
  RW_FOREACH_INDEX (queue, vertex)
    RW_FOREACH_INCIDENT (complex, vertex, 2, s)
      {
        if (complex->simplices[s].stamp == seen || !rw_is_on_hull (&complex->simplices[s], part))
          continue;
        complex->simplices[s].stamp = seen;
        RwHullFacet facet = make_facet (complex, s);
        consider (hull, &facet, spot->foot, TRUE, &best);
        for (int i = 0; i < 3; i++)
          if (complex->vertices[facet.triangle.v[i]].stamp != seen
              && rw_distance (facet.corners[i], spot->foot) < reach)
            {
              complex->vertices[facet.triangle.v[i]].stamp = seen;
              g_array_append_val (queue, facet.triangle.v[i]);
            }
      }
  return best;
}
