#include "core/geom/rw-simplex.h"
#include "tests/support/rw-test-models.h"

static const RwVec3 corner[] = { { 0, 0, 0 }, { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } };

static void
test_perpendicular (void)
{
  for (int i = 0; i < 200; i++)
    {
      RwVec3 axis = i < 3 ? corner[i + 1] : rw_unit (rw_test_random_point (1));
      g_assert_cmpfloat_with_epsilon (rw_dot (rw_perpendicular (axis), axis), 0, 1e-15);
      g_assert_cmpfloat_with_epsilon (rw_length (rw_perpendicular (axis)), 1, 1e-15);
    }
  g_assert_true (rw_equal (rw_unit (corner[0]), corner[0]));
}

static void
test_box (void)
{
  RwBox box = rw_box_empty ();
  g_assert_cmpfloat (rw_box_diagonal (box), ==, 0);
  rw_box_add (&box, rw_vec3 (1, 4, -1));
  rw_box_add (&box, rw_vec3 (3, 1, 5));
  g_assert_cmpfloat (rw_box_diagonal (box), ==, 7);
  rw_test_assert_near (rw_box_centre (box), rw_vec3 (2, 2.5, 2), 0);
}

/* The inradii are 1 - sqrt (1/2) and 1 / (3 + sqrt 3); the longest edges are sqrt 2. */
static void
test_right_corner (void)
{
  g_assert_cmpfloat_with_epsilon (rw_tet_volume (corner[0], corner[1], corner[2], corner[3]),
                                  1.0 / 6, 1e-16);
  g_assert_cmpfloat_with_epsilon (rw_triangle_quality (corner[0], corner[1], corner[2]),
                                  sqrt (6) * (1 - sqrt (0.5)), 1e-15);
  g_assert_cmpfloat_with_epsilon (rw_tet_quality (corner[0], corner[1], corner[2], corner[3]),
                                  sqrt (12) / (3 + sqrt (3)), 1e-15);
  g_assert_cmpfloat (rw_tet_quality (corner[0], corner[2], corner[1], corner[3]), <, 0);
}

static void
test_degenerate (void)
{
  g_assert_cmpfloat (rw_triangle_quality (corner[1], corner[1], corner[1]), ==, 0);
  g_assert_cmpfloat (rw_tet_quality (corner[1], corner[1], corner[1], corner[1]), ==, 0);
  rw_test_assert_near (rw_segment_closest (corner[1], corner[1], corner[2]), corner[1], 0);
  const RwVec3 needle[] = { { 0, 0, 0 }, { 1, 0, 0 }, { 2, 0, 0 } };
  rw_test_assert_near (rw_triangle_closest (needle, rw_vec3 (1.5, 1, 0), NULL), rw_vec3 (1.5, 0, 0),
                       1e-15);
}

/* A point of a convex set is the closest just if no corner lies beyond it. */
static void
test_triangle_closest (void)
{
  for (int trial = 0; trial < 2000; trial++)
    {
      RwVec3 corners[3], p = rw_test_random_point (1), blend = { 0 };
      for (int i = 0; i < 3; i++)
        corners[i] = rw_test_random_point (1);
      double weights[3];
      RwVec3 foot = rw_triangle_closest (corners, p, weights);
      for (int i = 0; i < 3; i++)
        {
          g_assert_cmpfloat (weights[i], >=, 0);
          g_assert_cmpfloat (rw_dot (rw_sub (p, foot), rw_sub (corners[i], foot)), <=, 1e-12);
          blend = rw_add_scaled (blend, corners[i], weights[i]);
        }
      g_assert_cmpfloat_with_epsilon (weights[0] + weights[1] + weights[2], 1, 1e-12);
      rw_test_assert_near (blend, foot, 1e-10);
    }
}

static void
test_tet_weights (void)
{
  for (int trial = 0; trial < 200; trial++)
    {
      RwVec3 p = rw_test_random_point (1);
      double weights[4], rest = 1 - p.x - p.y - p.z;
      double least = rw_tet_weights (corner, p, weights);
      rw_test_assert_near (rw_vec3 (weights[1], weights[2], weights[3]), p, 1e-15);
      g_assert_cmpfloat_with_epsilon (least, fmin (fmin (p.x, p.y), fmin (p.z, rest)), 1e-14);
    }
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/simplex/perpendicular", test_perpendicular);
  g_test_add_func ("/simplex/box", test_box);
  g_test_add_func ("/simplex/right-corner", test_right_corner);
  g_test_add_func ("/simplex/degenerate", test_degenerate);
  g_test_add_func ("/simplex/triangle-closest", test_triangle_closest);
  g_test_add_func ("/simplex/tet-weights", test_tet_weights);
  return g_test_run ();
}
