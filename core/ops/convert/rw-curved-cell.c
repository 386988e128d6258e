#include "core/ops/convert/rw-curved-cell.h"

#include "core/mesh/rw-basis.h"

/* A quadratic cell is the linear one, plus each edge's bulge times that edge's shape function.
 * Wedges and pyramids are mapped from the unit cube, as collapsed hexahedra. */

/* Samples keep this far from the cube's faces, where a collapsed cell is singular. */
#define MARGIN 1e-3
#define STEP 1e-5

typedef struct
{
  RwVec3 straight, curved;
} Image;

static Image
map_point (RwCellKind kind, const RwVec3 *points, const RwVec3 *bulges, const double at[3])
{
  const RwCellShape *shape = &rw_cell_shapes[kind];
  RwVec3 local = rw_vec3 (kind == RW_CELL_WEDGE15 ? at[0] * (1 - at[1]) : at[0], at[1], at[2]);
  double linear[RW_MAX_CELL_NODES], quadratic[RW_MAX_CELL_NODES];
  rw_basis_evaluate (shape->linear, local, linear);
  rw_basis_evaluate (kind == RW_CELL_QUAD9 ? RW_CELL_QUAD8 : kind, local, quadratic);
  Image image = { 0 };
  for (int i = 1; i < shape->n_corners; i++)
    image.straight = rw_add_scaled (image.straight, rw_sub (points[i], points[0]), linear[i]);
  image.curved = image.straight;
  for (int i = 0; i < shape->n_edges; i++)
    image.curved = rw_add_scaled (image.curved, bulges[i], quadratic[shape->n_corners + i]);
  return image;
}

static double
relative_jacobian (RwCellKind kind, const RwVec3 *points, const RwVec3 *bulges, const double at[3])
{
  const RwCellShape *shape = &rw_cell_shapes[kind];
  Image here = map_point (kind, points, bulges, at);
  RwVec3 straight[3] = { 0 }, curved[3] = { 0 };
  for (int axis = 0; axis < shape->dimension; axis++)
    {
      double near[3] = { at[0], at[1], at[2] };
      near[axis] += STEP;
      Image there = map_point (kind, points, bulges, near);
      straight[axis] = rw_sub (there.straight, here.straight);
      curved[axis] = rw_sub (there.curved, here.curved);
    }
  RwVec3 normal = rw_cross (straight[0], straight[1]);
  if (shape->dimension == 2)
    straight[2] = curved[2] = normal;
  double base = rw_dot (normal, straight[2]);
  /* What is wrong with the straight cell is not the mid-side nodes' doing. */
  return base > 0 ? rw_dot (rw_cross (curved[0], curved[1]), curved[2]) / base : 1;
}

double
rw_curved_cell_distortion (RwCellKind kind, const RwVec3 *points)
{
  const RwCellShape *shape = &rw_cell_shapes[kind];
  RwVec3 bulges[12];
  gboolean is_straight = TRUE;
  for (int i = 0; i < shape->n_edges; i++)
    {
      RwVec3 a = points[shape->edges[i][0]], b = points[shape->edges[i][1]];
      bulges[i] = rw_sub (points[shape->n_corners + i], rw_lerp (a, b, 0.5));
      is_straight &= rw_dot (bulges[i], bulges[i]) <= 1e-18 * rw_distance2 (a, b);
    }
  if (is_straight)
    return 1;
  if (kind == RW_CELL_TET10 || kind == RW_CELL_TRI6)
    return rw_cell_distortion (kind, points);

  static const double samples[] = { MARGIN, 0.5, 1 - MARGIN };
  double least = INFINITY;
  for (int i = 0; i < (shape->dimension == 3 ? 27 : 9); i++)
    {
      const double at[3] = { samples[i % 3], samples[i / 3 % 3],
                             shape->dimension == 3 ? samples[i / 9] : 0 };
      least = fmin (least, relative_jacobian (kind, points, bulges, at));
    }
  return least;
}
