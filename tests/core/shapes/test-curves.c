#include "core/shapes/rw-curves.h"
#include "tests/support/rw-test-models.h"

enum
{
  MAX_EDGES = 128
};

typedef struct
{
  RwVec3 points[MAX_EDGES + 1];
  RwCurveEdge edges[MAX_EDGES];
  int n_points;
} Path;

static void
add (Path *path, double x, double y, double z)
{
  path->points[path->n_points++] = rw_vec3 (x, y, z);
}

/* Every other edge is reversed, as a mesh gives them no direction. */
static RwCurves *
chain (Path *path, gboolean closed, const RwSurface *a, const RwSurface *b)
{
  int n = path->n_points - !closed;
  for (int i = 0; i < n; i++)
    {
      path->edges[i].ends[i % 2] = i;
      path->edges[i].ends[1 - i % 2] = (i + 1) % path->n_points;
      path->edges[i].surfaces[i % 2] = a;
      path->edges[i].surfaces[1 - i % 2] = b;
    }
  return rw_curves_new (path->points, path->edges, n);
}

static RwVec3
halfway (const Path *path, int edge)
{
  return rw_lerp (path->points[edge], path->points[(edge + 1) % path->n_points], 0.5);
}

static RwVec3
middle (const Path *path, const RwCurves *curves, int edge)
{
  return rw_curves_project (curves, rw_curves_of_edge (curves, edge), halfway (path, edge), NULL);
}

static void
add_arc (Path *path, double x, double y, double radius, double from, double step, int n)
{
  for (int i = 0; i < n; i++)
    add (path, x + radius * cos (from + i * step), y + radius * sin (from + i * step), 0);
}

static void
test_coarse_circle (void)
{
  for (int n = 7; n < 40; n++)
    {
      Path path = { 0 };
      add_arc (&path, 0, 0, 3, g_test_rand_double (), 2 * G_PI / n, n);
      g_autoptr (RwCurves) curves = chain (&path, TRUE, NULL, NULL);
      g_assert_cmpint (rw_curves_count (curves), ==, 1);
      RwVec3 p = rw_test_random_point (5), tangent, outward = rw_unit (rw_vec3 (p.x, p.y, 0));
      rw_test_assert_near (rw_curves_project (curves, 0, p, &tangent), rw_scale (outward, 3),
                           1e-12);
      g_assert_cmpfloat_with_epsilon (fabs (rw_cross (outward, tangent).z), 1, 1e-12);
    }
}

static void
test_polygons_keep_their_corners (void)
{
  for (int n = 3; n <= 6; n++)
    {
      Path path = { 0 };
      add_arc (&path, 0, 0, 3, 0.3, 2 * G_PI / n, n);
      g_autoptr (RwCurves) curves = chain (&path, TRUE, NULL, NULL);
      g_assert_cmpint (rw_curves_count (curves), ==, n);
    }
}

/* Two straight sides and two half circles, wherever the list of edges starts. */
static void
test_slot (void)
{
  Path slot = { 0 };
  add_arc (&slot, 4, 0, 1, -G_PI_2, G_PI / 6, 7);
  for (int x = 3; x > 0; x--)
    add (&slot, x, 1, 0);
  add_arc (&slot, 0, 0, 1, G_PI_2, G_PI / 6, 7);
  for (int x = 1; x < 4; x++)
    add (&slot, x, -1, 0);

  for (int start = 0; start < slot.n_points; start++)
    {
      Path path = { .n_points = slot.n_points };
      for (int i = 0; i < slot.n_points; i++)
        path.points[i] = slot.points[(start + i) % slot.n_points];
      g_autoptr (RwCurves) curves = chain (&path, TRUE, NULL, NULL);
      g_assert_cmpint (rw_curves_count (curves), ==, 4);
      for (int i = 0; i < path.n_points; i++)
        {
          RwVec3 p = middle (&path, curves, i);
          g_assert_cmpfloat_with_epsilon (hypot (p.x - CLAMP (p.x, 0, 4), p.y), 1, 1e-12);
        }
    }
}

static void
test_arc_extends_along_its_tangent (void)
{
  Path path = { 0 };
  add_arc (&path, 0, 0, 2, 0, G_PI / 12, 7);
  g_autoptr (RwCurves) curves = chain (&path, FALSE, NULL, NULL);
  rw_test_assert_near (rw_curves_project (curves, 0, rw_vec3 (2.5, -1, 1), NULL),
                       rw_vec3 (2, -1, 0), 1e-12);
  rw_test_assert_near (rw_curves_project (curves, 0, rw_vec3 (-1, 1.5, 1), NULL),
                       rw_vec3 (-1, 2, 0), 1e-12);
}

/* Paths along the edges of a shaken lattice of triangles, as between groups of faces. */
static void
test_zigzag_stays_a_polyline (void)
{
  const RwSurface plane = rw_surface_plane (rw_vec3 (0, 0, 0), rw_vec3 (0, 0, 1));
  for (int trial = 0; trial < 300; trial++)
    {
      Path path = { 0 };
      double x = 0, y = 0, shake = trial % 3 * 0.1;
      for (int i = 0; i < 30; i++)
        {
          RwVec3 jitter = rw_scale (rw_test_random_point (1), shake);
          add (&path, x + jitter.x, y + jitter.y, 0);
          double heading = g_test_rand_double () < 0.7 ? 0 : G_PI / 3;
          x += cos (heading);
          y += sin (heading);
        }
      g_autoptr (RwCurves) curves = chain (&path, FALSE, &plane, NULL);
      for (int i = 0; i + 1 < path.n_points; i++)
        rw_test_assert_near (middle (&path, curves, i), halfway (&path, i), 3e-4);
    }
}

static void
test_ellipse_is_one_spline (void)
{
  for (int n = 24; n <= MAX_EDGES; n += 13)
    {
      Path path = { 0 };
      add_arc (&path, 0, 0, 1, 0, 2 * G_PI / n, n);
      for (int i = 0; i < n; i++)
        path.points[i].x *= 1.5;
      g_autoptr (RwCurves) curves = chain (&path, TRUE, NULL, NULL);
      g_assert_cmpint (rw_curves_count (curves), ==, 1);
      for (int i = 0; i < n; i++)
        {
          RwVec3 p = middle (&path, curves, i);
          double sag = 1 - cos (G_PI / n);
          g_assert_cmpfloat_with_epsilon (hypot (p.x / 1.5, p.y), 1, sag / 15);
          rw_test_assert_near (rw_curves_project (curves, 0, path.points[i], NULL), path.points[i],
                               1e-12);
        }
    }
}

static void
test_loop_with_one_kink (void)
{
  Path path = { 0 };
  for (int i = 0; i < 60; i++)
    add (&path, cos (2 * G_PI * i / 60), sin (2 * G_PI * i / 60) * sin (G_PI * i / 60), 0);
  g_autoptr (RwCurves) curves = chain (&path, TRUE, NULL, NULL);
  g_assert_cmpint (rw_curves_count (curves), ==, 2);
  g_assert_cmpint (rw_curves_of_edge (curves, 0), !=, rw_curves_of_edge (curves, 59));
}

static void
test_spline_passes_through_middles (void)
{
  Path path = { 0 };
  for (int i = 0; i < 4; i++)
    {
      add (&path, i, 0.2 * i * i, 0);
      path.edges[i] = (RwCurveEdge){ .has_middle = TRUE,
                                     .middle = { i + 0.5, 0.2 * (i + 0.5) * (i + 0.5), 0 } };
    }
  g_autoptr (RwCurves) curves = chain (&path, FALSE, NULL, NULL);
  g_assert_cmpint (rw_curves_count (curves), ==, 1);
  for (int i = 0; i < 20; i++)
    {
      double x = g_test_rand_double_range (0.2, 2.8);
      RwVec3 foot = rw_vec3 (x, 0.2 * x * x, 0), off = rw_vec3 (-0.04 * x, 0.1, 0.3);
      rw_test_assert_near (rw_curves_project (curves, 0, rw_add (foot, off), NULL), foot, 1e-9);
    }
  /* The tangent at x = 3 has slope 1.2. */
  rw_test_assert_near (rw_curves_project (curves, 0, rw_vec3 (4, 3, 1), NULL), rw_vec3 (4, 3, 0),
                       1e-9);
}

/* A cross hole leaves two loops on a bar; this is the upper one, in five edges. */
static void
test_exact_intersection (void)
{
  const RwSurface bar = rw_surface_cylinder (rw_vec3 (0, 0, 0), rw_vec3 (1, 0, 0), 2);
  const RwSurface hole = rw_surface_cylinder (rw_vec3 (0, 0, 0), rw_vec3 (0, 0, 1), 1.5);
  Path path = { 0 };
  add_arc (&path, 0, 0, 1.5, 0.2, 2 * G_PI / 5, 5);
  for (int i = 0; i < 5; i++)
    path.points[i].z = sqrt (4 - path.points[i].y * path.points[i].y);
  g_autoptr (RwCurves) curves = chain (&path, TRUE, &bar, &hole);
  g_assert_cmpint (rw_curves_count (curves), ==, 1);
  for (int i = 0; i < 200; i++)
    {
      RwVec3 p = rw_add (halfway (&path, i % 5), rw_test_random_point (0.2)), tangent;
      RwVec3 q = rw_curves_project (curves, 0, p, &tangent);
      g_assert_cmpfloat_with_epsilon (hypot (q.x, q.y), 1.5, 1e-12);
      g_assert_cmpfloat_with_epsilon (q.z, sqrt (4 - q.y * q.y), 1e-12);
      g_assert_cmpfloat_with_epsilon (rw_dot (rw_sub (p, q), tangent), 0, 1e-8);
    }
}

static void
test_branches_and_kinds_end_curves (void)
{
  const RwVec3 points[] = { { 0, 0, 0 }, { 1, 0, 0 }, { 2, 0, 0 },
                            { 3, 0, 0 }, { 4, 0, 0 }, { 2, 1, 0 } };
  const RwCurveEdge edges[] = { { .ends = { 0, 1 } },
                                { .ends = { 1, 2 } },
                                { .ends = { 2, 3 } },
                                { .ends = { 3, 4 }, .kind = 1 },
                                { .ends = { 2, 5 } } };
  g_autoptr (RwCurves) curves = rw_curves_new (points, edges, G_N_ELEMENTS (edges));
  g_assert_cmpint (rw_curves_count (curves), ==, 4);
  g_assert_cmpint (rw_curves_of_edge (curves, 0), ==, rw_curves_of_edge (curves, 1));
}

static void
test_degenerate_edges (void)
{
  g_autoptr (RwCurves) none = rw_curves_new (NULL, NULL, 0);
  g_assert_cmpint (rw_curves_count (none), ==, 0);

  for (int trial = 0; trial < 500; trial++)
    {
      Path path = { 0 };
      for (int n = g_test_rand_int_range (1, 7); n > 0; n--)
        add (&path, g_test_rand_int_range (0, 3), g_test_rand_int_range (0, 2), 0);
      g_autoptr (RwCurves) curves = chain (&path, TRUE, NULL, NULL);
      for (int i = 0; i < path.n_points; i++)
        rw_test_assert_near (middle (&path, curves, i), halfway (&path, i), 1e-12);
    }
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/curves/coarse-circle", test_coarse_circle);
  g_test_add_func ("/curves/polygons-keep-their-corners", test_polygons_keep_their_corners);
  g_test_add_func ("/curves/slot", test_slot);
  g_test_add_func ("/curves/arc-extends-along-its-tangent", test_arc_extends_along_its_tangent);
  g_test_add_func ("/curves/zigzag-stays-a-polyline", test_zigzag_stays_a_polyline);
  g_test_add_func ("/curves/ellipse-is-one-spline", test_ellipse_is_one_spline);
  g_test_add_func ("/curves/loop-with-one-kink", test_loop_with_one_kink);
  g_test_add_func ("/curves/spline-passes-through-middles", test_spline_passes_through_middles);
  g_test_add_func ("/curves/exact-intersection", test_exact_intersection);
  g_test_add_func ("/curves/branches-and-kinds-end-curves", test_branches_and_kinds_end_curves);
  g_test_add_func ("/curves/degenerate-edges", test_degenerate_edges);
  return g_test_run ();
}
