#include "core/geom/rw-surface.h"
#include "tests/support/rw-test-models.h"

static const RwSurface surfaces[] = {
  { .kind = RW_SURFACE_PLANE, .origin = { 0, 0, 1 }, .axis = { 0, 0, 1 } },
  { .kind = RW_SURFACE_CYLINDER, .axis = { 0, 0, 1 }, .radius = 2 },
  { .kind = RW_SURFACE_SPHERE, .axis = { 0, 0, 1 }, .radius = 6 },
  { .kind = RW_SURFACE_CONE, .axis = { 0, 0, 1 }, .radius = 9, .half_angle = G_PI / 4 },
  { .kind = RW_SURFACE_TORUS, .axis = { 0, 0, 1 }, .radius = 1, .major_radius = 6 },
};

static void
test_distances (void)
{
  const double expected[] = { 3, 1, -1, -10 / G_SQRT2, 4 };
  for (gsize i = 0; i < G_N_ELEMENTS (surfaces); i++)
    g_assert_cmpfloat_with_epsilon (rw_surface_distance (&surfaces[i], rw_vec3 (0, 3, 4), NULL),
                                    expected[i], 1e-14);
}

static void
test_normal_is_gradient (void)
{
  for (gsize trial = 0; trial < 500; trial++)
    {
      const RwSurface *surface = &surfaces[trial % G_N_ELEMENTS (surfaces)];
      RwVec3 normal, p = rw_test_random_point (4), step = rw_test_random_point (1e-6);
      rw_surface_distance (surface, p, &normal);
      double rise = rw_surface_distance (surface, rw_add (p, step), NULL)
                    - rw_surface_distance (surface, rw_sub (p, step), NULL);
      g_assert_cmpfloat_with_epsilon (rise, 2 * rw_dot (normal, step), 1e-12);
      g_assert_cmpfloat_with_epsilon (
          rw_surface_distance (surface, rw_surface_project (surface, p), NULL), 0, 1e-13);
    }
}

static void
test_projection_from_the_axis (void)
{
  RwVec3 foot = rw_surface_project (&surfaces[RW_SURFACE_CYLINDER], rw_vec3 (0, 0, 5));
  g_assert_cmpfloat_with_epsilon (hypot (foot.x, foot.y), 2, 1e-15);
  g_assert_cmpfloat (foot.z, ==, 5);
}

static void
test_meeting (void)
{
  RwVec3 tangent, p = { 0, 2.5, 5 };
  g_assert_true (rw_surface_meet (&surfaces[RW_SURFACE_CYLINDER], &surfaces[RW_SURFACE_SPHERE], 1,
                                  &p, &tangent));
  rw_test_assert_near (p, rw_vec3 (0, 2, sqrt (32)), 1e-9);
  g_assert_cmpfloat_with_epsilon (fabs (tangent.x), 1, 1e-12);
}

static void
test_no_meeting (void)
{
  RwSurface above = rw_surface_plane (rw_vec3 (0, 0, 7), rw_vec3 (0, 0, 3));
  RwVec3 p = { 1, 1, 6 };
  g_assert_false (rw_surface_meet (&above, &surfaces[RW_SURFACE_PLANE], 1, &p, NULL));
  g_assert_false (rw_surface_meet (&above, &surfaces[RW_SURFACE_SPHERE], 1, &p, NULL));
  rw_test_assert_near (p, rw_vec3 (1, 1, 6), 0);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/surface/distances", test_distances);
  g_test_add_func ("/surface/normal-is-gradient", test_normal_is_gradient);
  g_test_add_func ("/surface/projection-from-the-axis", test_projection_from_the_axis);
  g_test_add_func ("/surface/meeting", test_meeting);
  g_test_add_func ("/surface/no-meeting", test_no_meeting);
  return g_test_run ();
}
