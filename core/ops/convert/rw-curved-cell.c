#include "core/ops/convert/rw-curved-cell.h"

/* A quadratic cell is the linear one, plus each edge's bulge times that edge's shape function.
 * Wedges and pyramids are mapped from the unit cube, as collapsed hexahedra. */

/* Samples keep this far from the cube's faces, where a collapsed cell is singular. */
#define MARGIN 1e-3
#define STEP 1e-5

static void
corner_weights (RwCellKind linear, const double at[3], double weights[8])
{
  static const guint8 wedge[] = { 0, 1, 2, 2, 3, 4, 5, 5 }, pyramid[] = { 0, 1, 2, 3, 4, 4, 4, 4 };
  const double square[4] = { (1 - at[0]) * (1 - at[1]), at[0] * (1 - at[1]), at[0] * at[1],
                             (1 - at[0]) * at[1] };
  for (int i = 0; i < 8; i++)
    {
      int corner = linear == RW_CELL_WEDGE6 ? wedge[i] : linear == RW_CELL_PYR5 ? pyramid[i] : i;
      weights[corner] += square[i % 4] * (i < 4 ? 1 - at[2] : at[2]);
    }
}

static double
edge_weight (const RwCellShape *shape, int edge, const double weights[8], double height)
{
  double a = weights[shape->edges[edge][0]], b = weights[shape->edges[edge][1]];
  if (shape->linear == RW_CELL_WEDGE6 && edge < 6)
    return 4 * a * b / (edge < 3 ? 1 - height : height);
  if (shape->linear == RW_CELL_PYR5)
    return edge < 4 ? 4 * a * b * (1 - height) / (a + b) : 4 * a * b;
  return 4 * a * b / (a + b);
}

typedef struct
{
  RwVec3 straight, curved;
} Image;

static Image
map_point (const RwCellShape *shape, const RwVec3 *points, const RwVec3 *bulges, const double at[3])
{
  double weights[8] = { 0 };
  corner_weights (shape->linear, at, weights);
  Image image = { 0 };
  for (int i = 1; i < shape->n_corners; i++)
    image.straight = rw_add_scaled (image.straight, rw_sub (points[i], points[0]), weights[i]);
  image.curved = image.straight;
  for (int i = 0; i < shape->n_edges; i++)
    image.curved = rw_add_scaled (image.curved, bulges[i], edge_weight (shape, i, weights, at[2]));
  return image;
}

static double
relative_jacobian (const RwCellShape *shape, const RwVec3 *points, const RwVec3 *bulges,
                   const double at[3])
{
  Image here = map_point (shape, points, bulges, at);
  RwVec3 straight[3] = { 0 }, curved[3] = { 0 };
  for (int axis = 0; axis < shape->dimension; axis++)
    {
      double near[3] = { at[0], at[1], at[2] };
      near[axis] += STEP;
      Image there = map_point (shape, points, bulges, near);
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
      least = fmin (least, relative_jacobian (shape, points, bulges, at));
    }
  return least;
}
