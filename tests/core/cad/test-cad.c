/* The part is a cylinder of radius 10 along z, 50 high, drilled along x with radius 4. */

#include "core/cad/rw-cad-faults.h"
#include "core/cad/rw-cad-open.h"
#include "core/cad/rw-delaunay.h"
#include "core/remesh/rw-tetgen.h"
#include "tests/support/rw-test-models.h"

#include <gio/gio.h>

#define DISTANCE 0.01

static RwCad *
open_part (const RwTask *task, GError **error)
{
  const char *path =
      g_test_get_filename (G_TEST_DIST, "tests/core/cad/drilled-cylinder.brep", NULL);
  return rw_cad_open (path, (RwCadTolerance){ DISTANCE, 10 }, task, error);
}

/* The distances outside the wall, the ends and the bore. */
static void
measure_gaps (RwVec3 p, double gaps[3], RwVec3 normals[3])
{
  normals[0] = rw_unit (rw_vec3 (p.x, p.y, 0));
  normals[1] = rw_vec3 (0, 0, copysign (1, p.z - 25));
  normals[2] = rw_unit (rw_vec3 (0, -p.y, 25 - p.z));
  gaps[0] = hypot (p.x, p.y) - 10;
  gaps[1] = fabs (p.z - 25) - 25;
  gaps[2] = 4 - hypot (p.y, p.z - 25);
}

static void
test_tetgen_accepts_it (void)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (RwCad) cad = open_part (NULL, &error);
  g_assert_no_error (error);
  g_assert_true (rw_cad_check_closed (cad, NULL));
  g_autoptr (GArray) corners = rw_indices_new ();
  g_autoptr (GArray) points = g_array_copy (cad->points);
  for (int i = 0; i < (int) cad->triangles->len; i++)
    g_array_append_vals (corners, rw_cad_triangle (cad, i)->nodes, 3);
  g_autoptr (GArray) tets = rw_tetgen_fill (points, (const int *) corners->data,
                                            (int) cad->triangles->len, 60, NULL, &error);
  g_assert_no_error (error);

  const RwVec3 *p = (const RwVec3 *) points->data;
  double volume = 0;
  for (const int *tet = (const int *) tets->data; tet < (const int *) tets->data + tets->len;
       tet += 4)
    volume += rw_tet_volume (p[tet[0]], p[tet[1]], p[tet[2]], p[tet[3]]);
  /* The bore takes the integral of 4 sqrt ((16 - y y) (100 - y y)). */
  g_assert_cmpfloat_with_epsilon (volume, 5000 * G_PI - 984.8, DISTANCE * 4200);
}

static void
test_lifts_reach_the_true_shape (void)
{
  g_autoptr (RwCad) fine = open_part (NULL, NULL);
  g_autoptr (RwCad) cad = rw_cad_retessellate (fine, (RwCadTolerance){ 0.5, 25 }, NULL, NULL);
  g_assert_cmpuint (cad->edges->len, ==, fine->edges->len);
  g_assert_cmpuint (cad->triangles->len, <, fine->triangles->len / 3);
  double gaps[3];
  RwVec3 p[3], normals[3], normal;
  for (int i = 0; i < (int) cad->triangles->len; i++)
    {
      rw_cad_corners (cad, i, p);
      RwVec3 start =
          rw_lerp (rw_lerp (p[0], p[1], g_test_rand_double ()), p[2], g_test_rand_double ());
      RwVec3 lifted = rw_cad_lift (cad, i, start, &normal);
      measure_gaps (lifted, gaps, normals);
      int on = 0;
      for (int k = 0; k < 3; k++)
        on += fabs (gaps[k]) < 1e-9 && rw_distance (normal, normals[k]) < 1e-6;
      g_assert_cmpint (on, ==, 1);
      g_assert_cmpfloat (rw_distance (start, lifted), <=, 0.5);
    }
  for (int edge = 0; edge < (int) cad->edges->len; edge++)
    for (int i = 0; i + 1 < rw_cad_edge (cad, edge)->n_nodes; i++)
      {
        const RwIndex *nodes = rw_cad_edge_nodes (cad, edge) + i;
        RwVec3 middle = rw_lerp (rw_cad_point (cad, nodes[0]), rw_cad_point (cad, nodes[1]), 0.5);
        measure_gaps (rw_cad_lift_to_edge (cad, edge, i, middle), gaps, normals);
        g_assert_cmpfloat (fabs (MAX (gaps[0], MAX (gaps[1], gaps[2]))), <, 1e-4);
      }
}

static void
cancel_while_tessellating (double fraction, const char *stage G_GNUC_UNUSED, gpointer cancellable)
{
  if (fraction > 0.3)
    g_cancellable_cancel (cancellable);
}

static void
test_cancel (void)
{
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;
  g_assert_null (
      open_part (&(RwTask){ cancellable, cancel_while_tessellating, cancellable }, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

/* The triangles that a random star winds around have its area. */
static void
test_triangulation_fills_stars (void)
{
  for (int round = 0; round < 50; round++)
    {
      g_autoptr (RwDelaunay) plane =
          rw_delaunay_new ((RwBox){ { -1, -1, 0 }, { 1, 1, 0 } },
                           rw_vec3 (1, g_test_rand_double_range (0.01, 9), 0));
      int n = g_test_rand_int_range (3, 60), star[60];
      for (int i = 0; i < n; i++)
        {
          RwUv uv = rw_scale (rw_vec3 (cos (2 * G_PI * i / n), sin (2 * G_PI * i / n), 0),
                              g_test_rand_double_range (0.05, 1));
          star[i] = rw_delaunay_insert (plane, uv, rw_delaunay_locate (plane, uv, 0));
        }
      double area = 0;
      for (int i = 0; i < n; i++)
        {
          RwObstacle obstacle;
          g_assert_true (
              rw_delaunay_constrain (plane, star[i], star[(i + 1) % n], i, 1, &obstacle));
          area += rw_cross (rw_delaunay_vertex (plane, star[i])->uv,
                            rw_delaunay_vertex (plane, star[(i + 1) % n])->uv)
                      .z;
        }
      rw_delaunay_wind (plane);
      for (int i = 0; i < (int) plane->triangles->len; i++)
        {
          const int *v = rw_delaunay_triangle (plane, i)->vertices;
          if (rw_delaunay_triangle (plane, i)->winding == 1)
            area -= rw_length (rw_triangle_normal (rw_delaunay_vertex (plane, v[0])->uv,
                                                   rw_delaunay_vertex (plane, v[1])->uv,
                                                   rw_delaunay_vertex (plane, v[2])->uv));
        }
      g_assert_cmpfloat_with_epsilon (area, 0, 1e-9);
    }
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/cad/tetgen-accepts-it", test_tetgen_accepts_it);
  g_test_add_func ("/cad/lifts-reach-the-true-shape", test_lifts_reach_the_true_shape);
  g_test_add_func ("/cad/cancel", test_cancel);
  g_test_add_func ("/cad/triangulation-fills-stars", test_triangulation_fills_stars);
  return g_test_run ();
}
