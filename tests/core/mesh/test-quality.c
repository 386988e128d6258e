#include "core/mesh/rw-quality.h"
#include "tests/support/rw-test-models.h"

static double
stretched_quality (RwCellKind kind, RwVec3 factors)
{
  RwVec3 points[RW_MAX_CELL_NODES];
  rw_test_regular_cell (kind, points);
  for (int i = 0; i < rw_cell_shapes[kind].n_nodes; i++)
    points[i] = rw_vec3 (points[i].x * factors.x, points[i].y * factors.y, points[i].z * factors.z);
  return rw_cell_quality (kind, points);
}

static void
test_regular_cells_of_any_size (void)
{
  for (RwCellKind kind = RW_CELL_POINT; kind < RW_CELL_OTHER; kind++)
    for (int power = -9; power <= 9; power += 9)
      g_assert_cmpfloat_with_epsilon (
          stretched_quality (kind, rw_scale (rw_vec3 (1, 1, 1), pow (10, power))), 1, 1e-14);
}

static void
test_falls_with_flattening (void)
{
  for (RwCellKind kind = RW_CELL_TRI3; kind < RW_CELL_OTHER; kind++)
    {
      double half = stretched_quality (kind, rw_vec3 (1, 0.5, 1)),
             tenth = stretched_quality (kind, rw_vec3 (1, 0.1, 1));
      g_assert_true (0 < tenth && tenth < half
                     && half < stretched_quality (kind, rw_vec3 (1, 0.9, 1)));
      g_assert_cmpfloat (stretched_quality (kind, rw_vec3 (1, 0, 1)), ==, 0);
    }
}

static void
test_inverted_is_negative (void)
{
  for (RwCellKind kind = RW_CELL_TET4; kind < RW_CELL_OTHER; kind++)
    g_assert_cmpfloat_with_epsilon (stretched_quality (kind, rw_vec3 (1, 1, -1)), -1, 1e-14);
  const RwVec3 dart[] = { { 0, 0, 0 }, { 1, 0, 0 }, { 0.3, 0.3, 0 }, { 0, 1, 0 } };
  g_assert_cmpfloat (rw_cell_quality (RW_CELL_QUAD4, dart), <, 0);
}

static void
test_collapsed_hexahedron (void)
{
  RwVec3 points[RW_MAX_CELL_NODES];
  rw_test_regular_cell (RW_CELL_HEX8, points);
  points[2] = points[3];
  points[6] = points[7];
  g_assert_cmpfloat (rw_cell_quality (RW_CELL_HEX8, points), >, 0.5);
}

static void
test_worst_and_mean (void)
{
  RwQuality quality = { 0 };
  rw_quality_add (&quality, 0.75);
  rw_quality_add (&quality, 0.25);
  rw_quality_add (&quality, 0.8);
  g_assert_cmpint (quality.count, ==, 3);
  g_assert_cmpfloat (quality.worst, ==, 0.25);
  g_assert_cmpfloat_with_epsilon (quality.mean, 0.6, 1e-15);
}

/* A sixth of a cube has a skin of 1 + sqrt 2 and a longest edge of sqrt 3. */
static void
test_mesh_leaves_marks_out (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (2, 2, 2), 2, 2, 2, 2);
  RwQuality quality = rw_mesh_quality (model->mesh, 3);
  g_assert_cmpint (quality.count, ==, 48);
  g_assert_cmpfloat_with_epsilon (quality.mean, 2 - G_SQRT2, 1e-14);
  g_assert_cmpint (rw_mesh_quality (model->mesh, 2).count, ==, 0);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/quality/regular-cells-of-any-size", test_regular_cells_of_any_size);
  g_test_add_func ("/quality/falls-with-flattening", test_falls_with_flattening);
  g_test_add_func ("/quality/inverted-is-negative", test_inverted_is_negative);
  g_test_add_func ("/quality/collapsed-hexahedron", test_collapsed_hexahedron);
  g_test_add_func ("/quality/worst-and-mean", test_worst_and_mean);
  g_test_add_func ("/quality/mesh-leaves-marks-out", test_mesh_leaves_marks_out);
  return g_test_run ();
}
