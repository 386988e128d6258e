#include "core/mesh/rw-measure.h"

#include "core/geom/rw-simplex.h"

/* A warped face counts as four triangles around its centre, so neighbours agree on it. */
static double
solid_volume (RwCellKind kind, const RwVec3 *points)
{
  double volume = 0;
  for (int side = 0; side < rw_cell_shapes[kind].n_sides; side++)
    {
      guint8 local[RW_MAX_SIDE_NODES];
      int n = rw_cell_shapes[rw_cell_side (kind, side, local)].n_corners;
      RwVec3 centre = points[0];
      for (int i = 0; i < n; i++)
        centre = rw_add_scaled (centre, rw_sub (points[local[i]], points[0]), 1.0 / n);
      for (int i = 0; i < n; i++)
        volume -= rw_tet_volume (points[local[i]], points[local[(i + 1) % n]], centre, points[0]);
    }
  return volume;
}

double
rw_cell_measure (RwCellKind kind, const RwVec3 *points)
{
  switch (rw_cell_shapes[kind].linear)
    {
    case RW_CELL_POINT:
    case RW_CELL_OTHER:
      return 0;
    case RW_CELL_LINE2:
      return rw_distance (points[0], points[1]);
    case RW_CELL_TRI3:
      return rw_length (rw_triangle_normal (points[0], points[1], points[2])) / 2;
    case RW_CELL_QUAD4:
      return rw_length (rw_cross (rw_sub (points[2], points[0]), rw_sub (points[3], points[1])))
             / 2;
    case RW_CELL_TET4:
      return rw_tet_volume (points[0], points[1], points[2], points[3]);
    default:
      return solid_volume (rw_cell_shapes[kind].linear, points);
    }
}

/* The straight cell's corners, displaced by the slope of the mid-side nodes' bulges at @weights. */
static double
relative_jacobian (const RwCellShape *shape, const RwVec3 *points, const double weights[4])
{
  RwVec3 slopes[4] = { 0 };
  for (int i = 0; i < shape->n_corners; i++)
    slopes[i] = points[i];
  for (int i = 0; i < shape->n_edges; i++)
    {
      int a = shape->edges[i][0], b = shape->edges[i][1];
      RwVec3 bulge = rw_sub (points[shape->n_corners + i], rw_lerp (points[a], points[b], 0.5));
      slopes[a] = rw_add_scaled (slopes[a], bulge, 4 * weights[b]);
      slopes[b] = rw_add_scaled (slopes[b], bulge, 4 * weights[a]);
    }
  if (shape->dimension == 3)
    return rw_tet_volume (slopes[0], slopes[1], slopes[2], slopes[3])
           / rw_tet_volume (points[0], points[1], points[2], points[3]);
  RwVec3 normal = rw_triangle_normal (points[0], points[1], points[2]);
  return rw_dot (rw_triangle_normal (slopes[0], slopes[1], slopes[2]), normal)
         / rw_dot (normal, normal);
}

static double
least_jacobian (RwCellKind kind, const RwVec3 *points, double sign)
{
  g_return_val_if_fail (kind == RW_CELL_TET10 || kind == RW_CELL_TRI6, 1);

  const RwCellShape *shape = &rw_cell_shapes[kind];
  const double far = kind == RW_CELL_TET10 ? (5 - sqrt (5)) / 20 : 1.0 / 6;
  double least = INFINITY;
  for (int i = 0; i < shape->n_corners; i++)
    {
      double corner[4] = { 0 }, gauss[4] = { far, far, far, far };
      corner[i] = 1;
      gauss[i] = 1 - shape->dimension * far;
      least = fmin (least, fmin (sign * relative_jacobian (shape, points, corner),
                                 sign * relative_jacobian (shape, points, gauss)));
    }
  for (int i = 0; i < shape->n_edges; i++)
    {
      double middle[4] = { 0 };
      middle[shape->edges[i][0]] = middle[shape->edges[i][1]] = 0.5;
      least = fmin (least, sign * relative_jacobian (shape, points, middle));
    }
  return least;
}

double
rw_cell_distortion (RwCellKind kind, const RwVec3 *points)
{
  return least_jacobian (kind, points, 1);
}

gboolean
rw_cell_is_upright (RwCellKind kind, const RwVec3 *points)
{
  return least_jacobian (kind, points, copysign (1, rw_cell_measure (kind, points))) > 0;
}
