#include "core/geom/rw-simplex.h"
#include "core/mesh/rw-skin.h"
#include "core/remesh/rw-tetgen.h"
#include "tests/support/rw-test-models.h"

#include <gio/gio.h>

typedef struct
{
  GArray *points;
  GArray *triangles; /* Three ints each. */
} Surface;

static void
surface_clear (Surface *surface)
{
  g_array_unref (surface->points);
  g_array_unref (surface->triangles);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Surface, surface_clear)

static Surface
surface_new (void)
{
  return (Surface){ g_array_new (FALSE, FALSE, sizeof (RwVec3)),
                    g_array_new (FALSE, FALSE, 3 * sizeof (int)) };
}

static void
add_cube (Surface *surface, RwVec3 origin, double size, int n)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (size, size, size), n, n, n, 1);
  g_autoptr (GArray) skin = rw_mesh_find_skin (model->mesh);
  g_autofree int *ranks = g_new0 (int, model->mesh->n_nodes);
  for (guint i = 0; i < skin->len; i++)
    {
      RwIndex nodes[RW_MAX_SIDE_NODES];
      rw_mesh_side (model->mesh, g_array_index (skin, RwSide, i).cell,
                    g_array_index (skin, RwSide, i).side, nodes);
      for (int j = 0; j < 3; j++)
        {
          RwVec3 p = rw_add (origin, model->mesh->xyz[nodes[j]]);
          if (ranks[nodes[j]] == 0)
            ranks[nodes[j]] = (int) g_array_append_val (surface->points, p)->len;
          nodes[j] = ranks[nodes[j]] - 1;
        }
      g_array_append_vals (surface->triangles, nodes, 1);
    }
}

static GArray *
fill (Surface *surface, double seconds, const RwTask *task, GError **error)
{
  return rw_tetgen_fill (surface->points, (const int *) surface->triangles->data,
                         (int) surface->triangles->len, seconds, task, error);
}

/* Returns the filling, which is valid and has the surface as its skin. */
static RwModel *
assert_fills (Surface *surface, double volume)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GArray) tets = fill (surface, 100, NULL, &error);
  g_assert_no_error (error);

  RwModel *model = rw_model_new ();
  for (guint i = 0; i < surface->points->len; i++)
    rw_mesh_add_node (model->mesh, g_array_index (surface->points, RwVec3, i), i + 1, 0);
  for (guint i = 0; i < tets->len; i += 4)
    rw_mesh_add_cell (model->mesh, (RwCell){ .kind = RW_CELL_TET4, .number = i + 1 },
                      &g_array_index (tets, int, i));
  rw_model_finish (model);
  rw_test_assert_valid (model);
  g_assert_cmpfloat_with_epsilon (g_array_index (model->extents, RwExtent, 0).measures[3] / volume,
                                  1, 1e-6);

  g_autoptr (GArray) skin = rw_mesh_find_skin (model->mesh);
  g_assert_cmpuint (skin->len, ==, surface->triangles->len);
  for (gsize i = 0; i < skin->len; i++)
    g_assert_cmpint (rw_mesh_find_sides (
                         model->mesh, (const int *) surface->triangles->data + 3 * i, 3, NULL, 0),
                     ==, 1);
  return model;
}

static void
assert_refuses (Surface *surface, double seconds, const char *pattern)
{
  guint n_points = surface->points->len;
  g_autoptr (GError) error = NULL;
  g_assert_null (fill (surface, seconds, NULL, &error));
  g_test_message ("%s", error->message);
  g_assert_true (g_pattern_match_simple (pattern, error->message));
  g_assert_cmpuint (surface->points->len, ==, n_points);
}

static void
test_any_size_and_place (void)
{
  for (int power = -6; power <= 6; power += 3)
    {
      double size = pow (10, power);
      g_auto (Surface) surface = surface_new ();
      add_cube (&surface, rw_test_random_point (1e5 * size), size, 6);
      guint n_given = surface.points->len;
      g_autoptr (RwModel) model = assert_fills (&surface, size * size * size);
      g_assert_cmpuint (surface.points->len, >, n_given);
    }
}

/* Schönhardt's twisted prism has no filling on its own corners. */
static void
test_needs_inner_point (void)
{
  g_auto (Surface) surface = surface_new ();
  for (int i = 0; i < 6; i++)
    {
      double angle = i * G_PI * 2 / 3 + (i >= 3) * G_PI / 6;
      RwVec3 p = { cos (angle), sin (angle), i >= 3 };
      g_array_append_val (surface.points, p);
    }
  const int triangles[8][3] = { { 0, 2, 1 }, { 3, 4, 5 }, { 0, 1, 4 }, { 0, 4, 3 },
                                { 1, 2, 5 }, { 1, 5, 4 }, { 2, 0, 3 }, { 2, 3, 5 } };
  g_array_append_vals (surface.triangles, triangles, 8);
  const RwVec3 *p = (const RwVec3 *) surface.points->data;
  double volume = 0;
  for (int i = 0; i < 8; i++)
    volume += rw_tet_volume (p[0], p[triangles[i][0]], p[triangles[i][1]], p[triangles[i][2]]);
  g_autoptr (RwModel) model = assert_fills (&surface, volume);
  g_assert_cmpuint (surface.points->len, >, 6);
}

static void
test_keeps_points (void)
{
  g_auto (Surface) surface = surface_new ();
  add_cube (&surface, rw_vec3 (-1, -1, -1), 2, 3);
  RwVec3 inner = rw_test_random_point (0.7), outer = { 3, 0, 0 };
  RwIndex node = (RwIndex) g_array_append_val (surface.points, inner)->len - 1;
  g_autoptr (RwModel) model = assert_fills (&surface, 8);
  rw_test_assert_near (model->mesh->xyz[node], inner, 0);
  g_assert_cmpuint (rw_mesh_star (model->mesh, node)->count, >=, 4);

  g_array_append_val (surface.points, outer);
  assert_refuses (&surface, 100, "*outside the surface*");
}

static void
test_crossing (void)
{
  for (int trial = 0; trial < 8; trial++)
    {
      g_auto (Surface) surface = surface_new ();
      add_cube (&surface, rw_vec3 (0, 0, 0), 1, 2);
      add_cube (&surface, rw_test_random_point (0.9), 1, 3);
      assert_refuses (&surface, 100, "*cross* itself*");
    }
}

static void
test_open (void)
{
  g_auto (Surface) surface = surface_new ();
  assert_refuses (&surface, 100, "*encloses nothing*");
  add_cube (&surface, rw_vec3 (0, 0, 0), 1, 2);
  g_array_remove_index (surface.triangles, 5);
  assert_refuses (&surface, 100, "*TetGen*");
}

static void
test_stopped (void)
{
  g_auto (Surface) surface = surface_new ();
  add_cube (&surface, rw_vec3 (0, 0, 0), 1, 30);
  assert_refuses (&surface, 0, "*within 0 s*");

  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;
  g_cancellable_cancel (cancellable);
  g_assert_null (fill (&surface, 100, &(RwTask){ .cancellable = cancellable }, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/tetgen/any-size-and-place", test_any_size_and_place);
  g_test_add_func ("/tetgen/needs-inner-point", test_needs_inner_point);
  g_test_add_func ("/tetgen/keeps-points", test_keeps_points);
  g_test_add_func ("/tetgen/crossing", test_crossing);
  g_test_add_func ("/tetgen/open", test_open);
  g_test_add_func ("/tetgen/stopped", test_stopped);
  return g_test_run ();
}
