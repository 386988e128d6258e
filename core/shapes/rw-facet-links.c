/* Which facet continues which, and look-ups by node. */

#include "core/shapes/rw-facets.h"

RwVec3
rw_facets_middle (const RwFacets *facets, const RwFacet *facet, int side)
{
  if (facet->middles[side] != RW_NONE)
    return rw_facets_point (facets, facet->middles[side])->xyz;
  return rw_lerp (rw_facets_corner (facets, facet, side),
                  rw_facets_corner (facets, facet, side + 1), 0.5);
}

static RwVec3
bulge (const RwFacets *facets, const RwFacet *facet, int side)
{
  side %= facet->n_corners;
  return rw_sub (rw_facets_middle (facets, facet, side),
                 rw_lerp (rw_facets_corner (facets, facet, side),
                          rw_facets_corner (facets, facet, side + 1), 0.5));
}

RwVec3
rw_facets_centre (const RwFacets *facets, const RwFacet *facet)
{
  int n = facet->n_corners;
  RwVec3 first = rw_facets_corner (facets, facet, 0), offset = { 0 };
  for (int i = 0; i < n; i++)
    {
      offset = rw_add_scaled (offset, rw_sub (rw_facets_corner (facets, facet, i), first), 1.0 / n);
      if (facet->curved)
        offset = rw_add_scaled (offset, bulge (facets, facet, i), n == 3 ? 4.0 / 9 : 0.5);
    }
  return rw_add (first, offset);
}

double
rw_facets_gap (const RwFacets *facets, const RwFacet *facet, const RwSurface *surface)
{
  double worst = 0;
  for (int i = 0; i < facet->n_corners; i++)
    worst = fmax (worst,
                  fabs (rw_surface_distance (surface, rw_facets_corner (facets, facet, i), NULL)));
  return worst;
}

RwVec3
rw_facets_side_normal (const RwFacets *facets, const RwFacet *facet, int side)
{
  if (!facet->curved)
    return facet->normal;

  /* The slope of the quadratic face, from the side's middle to what lies opposite. */
  int n = facet->n_corners;
  RwVec3 opposite = n == 3 ? rw_facets_corner (facets, facet, side + 2)
                           : rw_facets_middle (facets, facet, (side + 2) % n);
  RwVec3 flanks = rw_add (bulge (facets, facet, side + 1), bulge (facets, facet, side + n - 1));
  RwVec3 inward =
      rw_add_scaled (rw_sub (opposite, rw_facets_middle (facets, facet, side)), flanks, 2);
  if (n == 3)
    inward = rw_sub (inward, bulge (facets, facet, side));
  RwVec3 along =
      rw_sub (rw_facets_corner (facets, facet, side + 1), rw_facets_corner (facets, facet, side));
  return rw_unit (rw_cross (along, inward));
}

/* The side that leads from a use's corner to @point or back, or RW_NONE. */
static int
side_towards (const RwFacets *facets, int use, int point)
{
  const RwFacet *facet = rw_facets_get (facets, use / 4);
  int corner = use % 4, previous = corner > 0 ? corner - 1 : facet->n_corners - 1;
  if (rw_facet_corner (facet, corner + 1) == point)
    return use;
  return facet->corners[previous] == point ? use - corner + previous : RW_NONE;
}

/* The highest side below @limit between two points, or RW_NONE. */
static int
find_side_below (const RwFacets *facets, int a, int b, int limit)
{
  gboolean from_a = rw_facets_point (facets, a)->n_uses <= rw_facets_point (facets, b)->n_uses;
  RW_FOREACH_USE (facets, from_a ? a : b, use)
    {
      int side = use / 4 <= limit / 4 ? side_towards (facets, use, from_a ? b : a) : RW_NONE;
      if (side != RW_NONE && side < limit)
        return side;
    }
  return RW_NONE;
}

int
rw_facets_find_side (const RwFacets *facets, RwIndex a, RwIndex b)
{
  int from = rw_facets_find_point (facets, a), to = rw_facets_find_point (facets, b);
  return from == RW_NONE || to == RW_NONE ? RW_NONE : find_side_below (facets, from, to, G_MAXINT);
}

int
rw_facets_edge_of (const RwFacets *facets, int side)
{
  const RwLink *link = rw_facets_link_at (facets, side);
  const RwFacet *facet = rw_facets_get (facets, side / 4);
  if (!link->junction)
    return link->facet != RW_NONE ? MAX (side, 4 * link->facet + link->side) : side;
  return find_side_below (facets, facet->corners[side % 4], rw_facet_corner (facet, side % 4 + 1),
                          G_MAXINT);
}

int
rw_facets_next_side (const RwFacets *facets, int side)
{
  const RwFacet *facet = rw_facets_get (facets, side / 4);
  int a = facet->corners[side % 4], b = rw_facet_corner (facet, side % 4 + 1);
  int next = find_side_below (facets, a, b, side);
  return next != RW_NONE ? next : find_side_below (facets, a, b, G_MAXINT);
}

int
rw_facets_find (const RwFacets *facets, const RwIndex *nodes, int n_nodes)
{
  int point = rw_facets_find_point (facets, nodes[0]);
  if (point == RW_NONE)
    return RW_NONE;
  RW_FOREACH_USE (facets, point, use)
    {
      const RwFacet *facet = rw_facets_get (facets, use / 4);
      guint corners_named = 0, nodes_found = 0;
      for (int i = 0; i < facet->n_corners; i++)
        for (int k = 0; k < n_nodes; k++)
          if (rw_facets_point (facets, facet->corners[i])->node == nodes[k])
            {
              corners_named |= 1U << i;
              nodes_found |= 1U << k;
            }
      if (corners_named + 1 == 1U << facet->n_corners && nodes_found + 1 == 1U << n_nodes)
        return use / 4;
    }
  return RW_NONE;
}

static RwLink
measure_link (const RwFacets *facets, int from, int to)
{
  const RwFacet *near = rw_facets_get (facets, from / 4), *far = rw_facets_get (facets, to / 4);
  gboolean turned = near->corners[from % 4] == far->corners[to % 4];
  double cosine = rw_dot (rw_facets_side_normal (facets, near, from % 4),
                          rw_facets_side_normal (facets, far, to % 4));
  /* A facet without area bends nothing. */
  double bend =
      near->area > 0 && far->area > 0 ? acos (CLAMP (turned ? -cosine : cosine, -1, 1)) : 0;
  return (RwLink){ .facet = to / 4, .side = to % 4, .turned = turned, .bend = bend };
}

static void
join (const RwFacets *facets, int a, int b, gboolean junction)
{
  RwLink link = measure_link (facets, a, b);
  link.junction = junction;
  *rw_facets_link_at (facets, a) = link;
  link.facet = a / 4;
  link.side = a % 4;
  *rw_facets_link_at (facets, b) = link;
}

/* Joins the straightest two loose sides of one sort: skin, inner faces, or shells. */
static gboolean
join_straightest (const RwFacets *facets, const int *sides, int n_sides)
{
  int best[2] = { RW_NONE, RW_NONE };
  double least = INFINITY;
  for (int i = 0; i < n_sides; i++)
    for (int k = 0; k < i; k++)
      {
        if (rw_facets_link_at (facets, sides[i])->facet != RW_NONE
            || rw_facets_link_at (facets, sides[k])->facet != RW_NONE
            || rw_facets_get (facets, sides[i] / 4)->n_solids
                   != rw_facets_get (facets, sides[k] / 4)->n_solids)
          continue;
        double bend = measure_link (facets, sides[i], sides[k]).bend;
        if (bend < least)
          {
            least = bend;
            best[0] = sides[i];
            best[1] = sides[k];
          }
      }
  if (best[0] != RW_NONE)
    join (facets, best[0], best[1], TRUE);
  return best[0] != RW_NONE;
}

static void
link_edge (const RwFacets *facets, int first)
{
  int sides[16], n = 0, side = first;
  do
    {
      rw_facets_link_at (facets, side)->junction = TRUE;
      if (n < (int) G_N_ELEMENTS (sides))
        sides[n++] = side;
      side = rw_facets_next_side (facets, side);
    }
  while (side != first);

  if (n == 1)
    rw_facets_link_at (facets, first)->junction = FALSE;
  else if (n == 2)
    join (facets, sides[0], sides[1], FALSE);
  else
    while (join_straightest (facets, sides, n))
      continue;
}

void
rw_facets_link (RwFacets *facets)
{
  int n_sides = 4 * rw_facets_count (facets);
  for (int side = 0; side < n_sides; side++)
    *rw_facets_link_at (facets, side) = (RwLink){ .facet = RW_NONE };
  RW_FOREACH_SIDE (facets, side)
    if (rw_facets_link_at (facets, side)->facet == RW_NONE
        && !rw_facets_link_at (facets, side)->junction)
      link_edge (facets, side);
}

double
rw_facets_dihedral (const RwFacets *facets, int side)
{
  const RwLink *link = rw_facets_link_at (facets, side);
  return link->facet != RW_NONE ? measure_link (facets, side, 4 * link->facet + link->side).bend
                                : 0;
}

void
rw_facets_take_rulings (RwFacets *facets, GHashTable *rulings)
{
  if (g_hash_table_size (rulings) == 0)
    return;
  RW_FOREACH_SIDE (facets, side)
    {
      RwLink *link = rw_facets_link_at (facets, side);
      if (link->facet != RW_NONE && !link->junction)
        link->ruling = rw_rulings_find (rulings, rw_facets_end (facets, side, 0)->node,
                                        rw_facets_end (facets, side, 1)->node);
      if (link->ruling != RW_RULED_NOT)
        link->bend = link->ruling == RW_RULED_SHARP ? G_PI : 0;
    }
}
