#include "core/ops/blend/rw-walk.h"

#include "core/geom/rw-simplex.h"
#include "core/shapes/rw-shapes-private.h"

static int
list_skin_sides (const RwFacets *facets, int first, int sides[2])
{
  int side = first, count = 0;
  do
    {
      if (rw_facets_get (facets, side / 4)->n_solids < 2 && count++ < 2)
        sides[count - 1] = side;
      side = rw_facets_next_side (facets, side);
    }
  while (side != first);
  return count;
}

int
rw_list_skin_sides (const RwShapes *shapes, const RwSegment *segment, int sides[2])
{
  return list_skin_sides (shapes->facets,
                          rw_facets_find_side (shapes->facets, segment->ends[0], segment->ends[1]),
                          sides);
}

double
rw_sides_sine (const RwShapes *shapes, const int sides[2], RwVec3 p)
{
  RwVec3 normals[2];
  for (int i = 0; i < 2; i++)
    rw_surface_distance (rw_shapes_surface (shapes, shapes->partition->patch_of[sides[i] / 4]), p,
                         &normals[i]);
  return rw_length (rw_cross (normals[0], normals[1]));
}

int
rw_side_across_face (const RwShapes *shapes, int side)
{
  const RwFacets *facets = shapes->facets;
  const RwLink *link = rw_facets_link_at (facets, side);
  if (link->facet == RW_NONE || (!link->junction && shapes->partition->creased[side]))
    return RW_NONE;
  if (!link->junction)
    return 4 * link->facet + link->side;
  int sides[2];
  RwVec3 middle = rw_facets_middle (facets, rw_facets_get (facets, side / 4), side % 4);
  return list_skin_sides (facets, side, sides) == 2
                 && rw_sides_sine (shapes, sides, middle) < RW_LEAST_EDGE_SINE
             ? sides[1]
             : RW_NONE;
}

int
rw_round_corner (const RwShapes *shapes, int side, RwIndex node, double *angle)
{
  const RwFacets *facets = shapes->facets;
  int exit = RW_NONE;
  *angle = 0;
  for (; side != RW_NONE && *angle < 4 * G_PI; side = rw_side_across_face (shapes, exit))
    {
      const RwFacet *facet = rw_facets_get (facets, side / 4);
      int n = facet->n_corners, leaves = rw_facets_end (facets, side, 0)->node == node;
      int corner = (side % 4 + !leaves) % n;
      RwVec3 p = rw_facets_corner (facets, facet, corner);
      *angle += MAX (rw_angle (rw_sub (rw_facets_corner (facets, facet, corner + 1), p),
                               rw_sub (rw_facets_corner (facets, facet, corner + n - 1), p)),
                     1e-3);
      exit = side / 4 * 4 + (leaves ? (corner + n - 1) % n : corner);
    }
  return exit;
}
