#include "core/geom/rw-simplex.h"
#include "core/mesh/rw-measure.h"
#include "tests/support/rw-test-models.h"

static RwVec3
centre_of (const RwVec3 *points, int n_points)
{
  RwVec3 centre = { 0 };
  for (int i = 0; i < n_points; i++)
    centre = rw_add_scaled (centre, points[i], 1.0 / n_points);
  return centre;
}

static void
test_edges_join_neighbours (void)
{
  for (RwCellKind kind = RW_CELL_LINE2; kind < RW_CELL_OTHER; kind++)
    {
      const RwCellShape *shape = &rw_cell_shapes[kind];
      RwVec3 points[RW_MAX_CELL_NODES];
      rw_test_regular_cell (kind, points);
      for (int i = 0; i < shape->n_edges; i++)
        {
          int a = shape->edges[i][0], b = shape->edges[i][1];
          g_assert_cmpfloat_with_epsilon (rw_distance (points[a], points[b]), 1, 1e-15);
          g_assert_cmpint (rw_cell_middle (kind, b, a), ==,
                           kind == shape->linear ? -1 : shape->n_corners + i);
        }
      if (shape->dimension == 3)
        g_assert_cmpint (shape->n_corners - shape->n_edges + shape->n_sides, ==, 2);
    }
}

static void
assert_side (RwCellKind kind, int side)
{
  RwVec3 points[RW_MAX_CELL_NODES], face[RW_MAX_SIDE_NODES] = { 0 };
  guint8 local[RW_MAX_SIDE_NODES];
  rw_test_regular_cell (kind, points);
  const RwCellShape *shape = &rw_cell_shapes[rw_cell_side (kind, side, local)];
  for (int i = 0; i < shape->n_nodes; i++)
    face[i] = points[local[i]];

  RwVec3 outward = shape->dimension == 2 ? rw_triangle_normal (face[0], face[1], face[2])
                                         : rw_cross (rw_sub (face[1], face[0]), rw_vec3 (0, 0, 1));
  g_assert_cmpfloat (
      rw_dot (outward, rw_sub (face[0], centre_of (points, rw_cell_shapes[kind].n_corners))), >,
      0.1);
  for (int i = 0; i < shape->n_edges && shape->n_nodes > shape->n_corners; i++)
    rw_test_assert_near (face[shape->n_corners + i],
                         rw_lerp (face[shape->edges[i][0]], face[shape->edges[i][1]], 0.5), 1e-15);
  if (shape->n_nodes == 9)
    rw_test_assert_near (face[8], centre_of (face, 4), 1e-15);
}

static void
test_sides_face_outward (void)
{
  for (RwCellKind kind = RW_CELL_TRI3; kind < RW_CELL_OTHER; kind++)
    for (int side = 0; side < rw_cell_shapes[kind].n_sides; side++)
      assert_side (kind, side);
}

static void
test_measures (void)
{
  const double regular[RW_N_CELL_KINDS] = { [RW_CELL_LINE2] = 1,
                                            [RW_CELL_TRI3] = sqrt (3) / 4,
                                            [RW_CELL_QUAD4] = 1,
                                            [RW_CELL_TET4] = G_SQRT2 / 12,
                                            [RW_CELL_PYR5] = G_SQRT2 / 6,
                                            [RW_CELL_WEDGE6] = sqrt (3) / 4,
                                            [RW_CELL_HEX8] = 1 };
  for (RwCellKind kind = RW_CELL_POINT; kind < RW_CELL_OTHER; kind++)
    {
      const RwCellShape *shape = &rw_cell_shapes[kind];
      RwVec3 points[RW_MAX_CELL_NODES];
      rw_test_regular_cell (kind, points);
      for (int i = 0; i < shape->n_nodes; i++)
        points[i] = rw_add_scaled (rw_vec3 (1e6, -2e6, 3e6), points[i], 3);
      g_assert_cmpfloat_with_epsilon (rw_cell_measure (kind, points),
                                      regular[shape->linear] * pow (3, shape->dimension), 1e-7);
    }
}

/* With a mid-side node at t of its edge, the Jacobian at the nearer corner is 4 t - 1. */
static void
test_distortion (void)
{
  static const RwCellKind kinds[] = { RW_CELL_TRI6, RW_CELL_TET10 };
  for (int i = 0; i < 2; i++)
    for (int tenths = 1; tenths <= 5; tenths++)
      {
        RwVec3 points[RW_MAX_CELL_NODES];
        rw_test_regular_cell (kinds[i], points);
        points[rw_cell_middle (kinds[i], 1, 2)] = rw_lerp (points[1], points[2], tenths / 10.0);
        g_assert_cmpfloat_with_epsilon (rw_cell_distortion (kinds[i], points), 0.4 * tenths - 1,
                                        1e-14);
      }
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/cell/edges-join-neighbours", test_edges_join_neighbours);
  g_test_add_func ("/cell/sides-face-outward", test_sides_face_outward);
  g_test_add_func ("/cell/measures", test_measures);
  g_test_add_func ("/cell/distortion", test_distortion);
  return g_test_run ();
}
