#include "core/geom/rw-pair.h"
#include "core/geom/rw-simplex.h"
#include "core/mesh/rw-skin.h"
#include "core/remesh/rw-tetgen.h"
#include "tests/support/rw-test-snapshot.h"
#include "tests/support/rw-test-tools.h"

typedef RwVec3 (*Shape) (double u, double v);

static void
add_triangle (RwModel *model, RwIndex a, RwIndex b, RwIndex c)
{
  rw_mesh_add_cell (model->mesh,
                    (RwCell){ .kind = RW_CELL_TRI3, .number = model->mesh->n_cells + 1 },
                    (RwIndex[]){ a, b, c });
}

/* A closed shell of genus 1; both parameters are angles. */
static RwModel *
ring_new (Shape shape, int nu, int nv)
{
  RwModel *model = rw_model_new ();
  for (int i = 0; i < nu * nv; i++)
    {
      int row = i / nv;
      rw_mesh_add_node (model->mesh, shape (2 * G_PI * row / nu, 2 * G_PI * (i % nv) / nv), i + 1,
                        0);
    }
  for (int i = 0; i < nu * nv; i++)
    {
      int next = i / nv * nv + (i + 1) % nv;
      add_triangle (model, i, (i + nv) % (nu * nv), (next + nv) % (nu * nv));
      add_triangle (model, i, (next + nv) % (nu * nv), next);
    }
  rw_model_finish (model);
  return model;
}

static RwVec3
noisy_torus (double u, double v)
{
  double reach = 10 + 4 * cos (v);
  return rw_add (rw_vec3 (reach * cos (u), reach * sin (u), 4 * sin (v)),
                 rw_test_random_point (0.03));
}

/* Its wall is much thinner than the envelope. */
static RwVec3
thin_tube (double u, double v)
{
  double reach = 10 + 0.15 * cos (v);
  return rw_vec3 (reach * cos (u), reach * sin (u), 6 * sin (v));
}

/* Three nodes for each triangle of the shell, or of the skin. */
static GArray *
list_triangles (const RwMesh *mesh)
{
  GArray *nodes = rw_indices_new ();
  g_autoptr (GArray) skin = rw_mesh_find_skin (mesh);
  for (guint i = 0; i < skin->len; i++)
    {
      RwIndex side[RW_MAX_SIDE_NODES];
      rw_mesh_side (mesh, g_array_index (skin, RwSide, i).cell,
                    g_array_index (skin, RwSide, i).side, side);
      g_array_append_vals (nodes, side, 3);
    }
  RW_FOREACH_CELL (mesh, cell)
    if (skin->len == 0 && rw_mesh_cell_shape (mesh, cell)->dimension == 2)
      g_array_append_vals (nodes, rw_mesh_cell_nodes (mesh, cell), 3);
  return nodes;
}

static void
get_corners (const RwMesh *mesh, const GArray *triangles, guint first, RwVec3 corners[3])
{
  for (int i = 0; i < 3; i++)
    corners[i] = mesh->xyz[rw_index_at (triangles, first + i)];
}

static double
distance_to (const RwMesh *mesh, const GArray *triangles, RwVec3 p)
{
  double least = INFINITY;
  for (guint i = 0; i < triangles->len; i += 3)
    {
      RwVec3 corners[3];
      get_corners (mesh, triangles, i, corners);
      least = fmin (least, rw_distance (rw_triangle_closest (corners, p, NULL), p));
    }
  return least;
}

static gboolean
pierces (RwVec3 p, RwVec3 q, const RwVec3 t[3])
{
  double turns[3];
  for (int i = 0; i < 3; i++)
    turns[i] = rw_tet_volume (p, q, t[i], t[(i + 1) % 3]);
  return rw_tet_volume (t[0], t[1], t[2], p) * rw_tet_volume (t[0], t[1], t[2], q) < -1e-18
         && turns[0] * turns[1] > 1e-18 && turns[1] * turns[2] > 1e-18;
}

/* Each side has one opposite, and pierces no triangle. Returns V - E + F. */
static int
assert_embedded (const RwMesh *mesh, const GArray *triangles)
{
  g_autoptr (GHashTable) balance = rw_pair_table_new ();
  g_autoptr (GHashTable) vertices = g_hash_table_new (NULL, NULL);
  RW_FOREACH_INDEX (triangles, a)
    {
      RwIndex b = rw_index_at (triangles, a_rank / 3 * 3 + (a_rank + 1) % 3);
      int seen = MAX (rw_pair_table_find (balance, a, b), 0), way = a < b ? 1 : 2;
      g_assert_cmpint (seen & way, ==, 0);
      rw_pair_table_set (balance, a, b, seen | way);
      g_hash_table_add (vertices, GINT_TO_POINTER (a));
      for (guint i = 0; i < triangles->len && a < b; i += 3)
        {
          RwVec3 corners[3];
          get_corners (mesh, triangles, i, corners);
          g_assert_false (pierces (mesh->xyz[a], mesh->xyz[b], corners));
        }
    }
  g_assert_cmpuint (2 * g_hash_table_size (balance), ==, triangles->len);
  return (int) g_hash_table_size (vertices) - (int) triangles->len / 6;
}

static double
enclosed_volume (const RwMesh *mesh, const GArray *triangles)
{
  double volume = 0;
  for (guint i = 0; i < triangles->len; i += 3)
    {
      RwVec3 t[3];
      get_corners (mesh, triangles, i, t);
      volume += rw_tet_volume (rw_vec3 (0, 0, 0), t[0], t[1], t[2]);
    }
  return volume;
}

static void
assert_tetgen_fills (const RwMesh *mesh, const GArray *triangles)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GArray) points = g_array_new (FALSE, FALSE, sizeof (RwVec3));
  g_autofree int *ranks = g_new0 (int, mesh->n_nodes);
  g_autoptr (GArray) corners = rw_indices_new ();
  RW_FOREACH_INDEX (triangles, node)
    {
      if (ranks[node] == 0)
        ranks[node] = (int) g_array_append_val (points, mesh->xyz[node])->len;
      g_array_append_vals (corners, &(int){ ranks[node] - 1 }, 1);
    }
  g_autoptr (GArray) tets = rw_tetgen_fill (points, (const int *) corners->data,
                                            (int) corners->len / 3, 60, NULL, &error);
  g_assert_no_error (error);
  double volume = 0;
  const RwVec3 *p = (const RwVec3 *) points->data;
  for (const int *v = (const int *) tets->data; v < (const int *) tets->data + tets->len; v += 4)
    volume += rw_tet_volume (p[v[0]], p[v[1]], p[v[2]], p[v[3]]);
  g_assert_cmpfloat_with_epsilon (volume / enclosed_volume (mesh, triangles), 1, 1e-9);
}

static double
graded_radius (RwVec3 p)
{
  return fmin (0.6, 0.01 + 0.03 * rw_distance (p, rw_vec3 (14, 0, 0)));
}

/* The grading is given as a point, or as a field of sizes. */
static void
test_graded_envelope (gconstpointer words)
{
  g_autoptr (RwModel) model = ring_new (noisy_torus, 72, 28);
  const RwMesh *mesh = model->mesh;
  RwField *map = rw_model_add_field (model, "H", TRUE, 1);
  RW_FOREACH_NODE (mesh, node)
    *rw_field_values (map, node) = 4 * graded_radius (mesh->xyz[node]);
  g_autoptr (GArray) old = list_triangles (mesh);
  g_autoptr (RwEdit) edit = rw_test_apply_tool (model, words);
  g_autoptr (GArray) triangles = list_triangles (mesh);

  int n_left[2] = { 0 };
  for (RwIndex node = 0; node < edit->first_node; node++)
    {
      g_assert_cmpfloat (distance_to (mesh, triangles, mesh->xyz[node]), <=,
                         graded_radius (mesh->xyz[node]));
      n_left[mesh->xyz[node].x > 0] += !mesh->nodes[node].removed;
    }
  g_assert_cmpint (n_left[1], >, 2 * n_left[0]);
  g_assert_cmpuint (triangles->len, <, old->len / 8);
  for (guint i = 0; i < triangles->len; i += 3)
    {
      RwVec3 t[3];
      get_corners (mesh, triangles, i, t);
      RwVec3 p = rw_lerp (rw_lerp (t[0], t[1], g_test_rand_double ()), t[2], g_test_rand_double ());
      g_assert_cmpfloat (distance_to (mesh, old, p), <=, 1.25 * graded_radius (p));
    }
  g_assert_cmpint (assert_embedded (mesh, triangles), ==, 0);
  assert_tetgen_fills (mesh, triangles);
}

static void
test_thin_walls_do_not_cross (void)
{
  g_autoptr (RwModel) model = ring_new (thin_tube, 60, 14);
  g_autoptr (RwEdit) edit = rw_test_apply_tool (model, "simplify envelope=1.5");
  g_autoptr (GArray) triangles = list_triangles (model->mesh);
  g_assert_cmpuint (triangles->len / 3, <, 2 * 60 * 14 / 4);
  g_assert_cmpint (assert_embedded (model->mesh, triangles), ==, 0);
  assert_tetgen_fills (model->mesh, triangles);
}

static void
test_cube_keeps_its_corners_alone (void)
{
  g_autoptr (RwModel) solid = rw_test_box_new (rw_vec3 (10, 10, 10), 9, 7, 8, 1);
  g_autoptr (GArray) skin = list_triangles (solid->mesh);
  g_autoptr (RwModel) model = rw_model_new ();
  RW_FOREACH_NODE (solid->mesh, node)
    rw_mesh_add_node (model->mesh, solid->mesh->xyz[node], node + 1, 0);
  for (guint i = 0; i < skin->len; i += 3)
    add_triangle (model, rw_index_at (skin, i), rw_index_at (skin, i + 1),
                  rw_index_at (skin, i + 2));
  rw_model_finish (model);

  g_autoptr (RwEdit) edit = rw_test_apply_tool (model, "simplify envelope=2");
  g_autoptr (GArray) triangles = list_triangles (model->mesh);
  g_assert_cmpuint (triangles->len, ==, 3 * 12);
  g_assert_cmpint (assert_embedded (model->mesh, triangles), ==, 2);
  g_assert_cmpfloat_with_epsilon (enclosed_volume (model->mesh, triangles), 1000, 1e-10);
  rw_test_assert_refused (model, "simplify envelope=2", RW_ERROR_MISSED, "No vertex");
}

static void
test_groups_and_undo (gconstpointer order)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (GPOINTER_TO_INT (order));
  g_autofree char *before = rw_test_snapshot (model);
  g_autoptr (RwEdit) edit = rw_test_apply_tool (model, "simplify envelope=0.9 size=4");
  g_autofree char *after = rw_test_snapshot (model);
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "ALL"), 480, 1e-10);
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "LEFT"), 240, 1e-10);
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "TOP"), 80, 1e-10);
  g_assert_cmpfloat (rw_test_group_measure (model, "CORNER"), ==, 1);
  rw_test_assert_bottom_is_its_plane (model, 2);
  g_assert_cmpfloat (rw_test_worst_new_quality (model, edit), >=, 0.2);

  g_autoptr (GArray) skin = list_triangles (model->mesh);
  g_assert_cmpuint (skin->len / 3, <, 752 / 4);
  RW_FOREACH_INDEX (skin, a)
    g_assert_cmpfloat (
        rw_distance (model->mesh->xyz[a],
                     model->mesh->xyz[rw_index_at (skin, a_rank / 3 * 3 + (a_rank + 1) % 3)]),
        <=, 4);

  rw_model_revert (model, edit);
  rw_test_assert_snapshot (model, before);
  g_autoptr (RwEdit) again = rw_test_apply_tool (model, "simplify envelope=0.9 size=4");
  rw_test_assert_snapshot (model, after);
}

static void
test_sheet (void)
{
  g_autoptr (RwModel) model = rw_test_sheet_new (12, 6, 24, 12, 2);
  g_autoptr (RwEdit) edit = rw_test_apply_tool (model, "simplify envelope=0.5");
  g_autoptr (GArray) triangles = list_triangles (model->mesh);
  g_assert_cmpuint (triangles->len, ==, 3 * 4);
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "LEFT"), 36, 1e-12);
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "TOP"), 12, 1e-12);
  rw_test_assert_bottom_is_its_plane (model, 1);
}

static void
test_keep_and_only (void)
{
  static const char *const calls[] = { "simplify envelope=1 keep=LEFT",
                                       "simplify envelope=1 only=left" };
  for (int i = 0; i < 2; i++)
    {
      g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (8, 4, 4), 8, 4, 4, 1);
      g_autoptr (RwEdit) edit = rw_test_apply_tool (model, calls[i]);
      g_assert_cmpuint (edit->removed_nodes->len, >, 30);
      RW_FOREACH_INDEX (edit->removed_nodes, node)
        g_assert_cmpint (model->mesh->xyz[node].x > 4, ==, i == 0);
      RW_FOREACH_INDEX (edit->removed_cells, cell)
        g_assert_false (i == 0
                        && rw_label_has (model->groups, model->mesh->cells[cell].label,
                                         rw_test_group (model, "LEFT")));
    }
}

static void
test_crack_stays_open (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (10, 8, 6), 4, 4, 3, 2);
  g_autoptr (RwEdit) crack =
      rw_test_apply_tool (model, "crack at=7,4,6 normal=1,0,0 radius=2 size=0.7 quarter-points");
  double front = rw_test_group_measure (model, "CRACK_FRONT"),
         lip = rw_test_group_measure (model, "CRACK_PLUS");
  g_autoptr (RwEdit) edit = rw_test_apply_tool (model, "simplify envelope=0.5");
  rw_test_assert_lips_match (model, "CRACK");
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "CRACK_FRONT"), front, 1e-12);
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "CRACK_PLUS"), lip, 1e-9);
}

static void
test_refusals (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (4, 4, 4), 2, 2, 2, 1);
  *rw_field_values (rw_model_add_field (model, "H", TRUE, 1), 0) = -1;
  rw_test_assert_refused (model, "simplify envelope=1 keep=NONE", RW_ERROR_USAGE, "NONE");
  rw_test_assert_refused (model, "simplify envelope=1 map=T", RW_ERROR_USAGE, "has H");
  rw_test_assert_refused (model, "simplify envelope=1 map=H", RW_ERROR_USAGE, "negative");
  rw_test_assert_refused (model, "simplify envelope=1 map=H ratio=0", RW_ERROR_USAGE, "--ratio");
  rw_test_assert_refused (model, "simplify envelope=1 fine=0.1", RW_ERROR_USAGE, "--near");
  rw_test_assert_refused (model, "simplify envelope=1 around=TOP grading=-1", RW_ERROR_USAGE,
                          "--grading");
  rw_test_assert_refused (model, "simplify envelope=1 quality=0.9", RW_ERROR_USAGE, "--quality");
  rw_test_assert_refused (model, "simplify envelope=1 keep=ALL", RW_ERROR_MISSED, "No vertex");
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_data_func ("/simplify/graded/point",
                        "simplify envelope=0.6 near=14,0,0 fine=0.01 grading=0.03",
                        test_graded_envelope);
  g_test_add_data_func ("/simplify/graded/map", "simplify envelope=5 map=h ratio=0.25",
                        test_graded_envelope);
  g_test_add_func ("/simplify/thin-walls", test_thin_walls_do_not_cross);
  g_test_add_func ("/simplify/cube", test_cube_keeps_its_corners_alone);
  g_test_add_data_func ("/simplify/groups/linear", GINT_TO_POINTER (1), test_groups_and_undo);
  g_test_add_data_func ("/simplify/groups/quadratic", GINT_TO_POINTER (2), test_groups_and_undo);
  g_test_add_func ("/simplify/sheet", test_sheet);
  g_test_add_func ("/simplify/keep-and-only", test_keep_and_only);
  g_test_add_func ("/simplify/crack", test_crack_stays_open);
  g_test_add_func ("/simplify/refusals", test_refusals);
  return g_test_run ();
}
