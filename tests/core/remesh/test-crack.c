#include <glib/gstdio.h>

#include "core/io/rw-io.h"
#include "tests/support/rw-test-tools.h"

static void
assert_lips (const RwModel *model, const char *stem, double measure, double tolerance)
{
  g_autofree char *name = g_strconcat (stem, "_PLUS", NULL);
  rw_test_assert_lips_match (model, stem);
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, name), measure,
                                  tolerance * measure);
}

/* The lips share the nodes of the front, and no others. */
static void
assert_joined_at_front (const RwModel *model)
{
  g_autoptr (GArray) plus = rw_test_group_nodes (model, "CRACK_PLUS");
  g_autoptr (GArray) minus = rw_test_group_nodes (model, "CRACK_MINUS");
  g_autoptr (GArray) front = rw_test_group_nodes (model, "CRACK_FRONT");
  guint shared = 0;
  for (guint i = 0; i < plus->len; i++)
    for (guint j = 0; j < minus->len; j++)
      if (g_array_index (plus, RwIndex, i) == g_array_index (minus, RwIndex, j))
        {
          g_assert_cmpuint (shared, <, front->len);
          g_assert_cmpint (g_array_index (plus, RwIndex, i), ==,
                           g_array_index (front, RwIndex, shared++));
        }
  g_assert_cmpuint (shared, ==, front->len);
}

/* The material under each side of the group lies this way from it. */
static void
assert_material_side (const RwModel *model, const char *name, RwVec3 direction)
{
  const RwMesh *mesh = model->mesh;
  RW_FOREACH_CELL (mesh, cell)
    {
      if (!rw_label_has (model->groups, mesh->cells[cell].label, rw_test_group (model, name)))
        continue;
      RwIndex owner = rw_mesh_find_owner (mesh, cell).cell;
      double height = 0;
      for (int i = 0; i < rw_mesh_cell_shape (mesh, owner)->n_corners; i++)
        height += rw_dot (rw_sub (mesh->xyz[rw_mesh_cell_nodes (mesh, owner)[i]],
                                  mesh->xyz[rw_mesh_cell_nodes (mesh, cell)[0]]),
                          direction);
      g_assert_cmpfloat (height, >, 0);
    }
}

static void
test_buried_disc (gconstpointer order)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (GPOINTER_TO_INT (order));
  g_autoptr (RwEdit) edit =
      rw_test_apply_tool (model, "crack at=5.2,4,3 normal=0.2,0.3,1 radius=1.8");
  assert_lips (model, "CRACK", G_PI * 1.8 * 1.8, 0.015);
  assert_joined_at_front (model);
  assert_material_side (model, "CRACK_PLUS", rw_vec3 (0.2, 0.3, 1));
  g_autoptr (GArray) front = rw_test_group_nodes (model, "CRACK_FRONT");
  for (guint i = 0; i < front->len; i++)
    g_assert_cmpfloat_with_epsilon (
        rw_distance (model->mesh->xyz[g_array_index (front, RwIndex, i)], rw_vec3 (5.2, 4, 3)), 1.8,
        1e-8);
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "LEFT"), 240, 1e-9);
  g_assert_cmpfloat (rw_test_worst_new_quality (model, edit), >=, 0.2);
}

static void
test_half_ellipse_through_a_node_set (void)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (2);
  g_autoptr (RwEdit) edit = rw_test_apply_tool (
      model, "crack at=7.3,4,0 normal=1,0,0 toward=0,1,0 radius=2.4 minor-radius=1.2");
  assert_lips (model, "CRACK", G_PI * 2.4 * 1.2 / 2, 0.015);
  assert_joined_at_front (model);
  rw_test_assert_bottom_is_its_plane (model, 2);
  g_autoptr (GArray) front = rw_test_group_nodes (model, "CRACK_FRONT");
  for (guint i = 0; i < front->len; i++)
    {
      RwVec3 p = model->mesh->xyz[g_array_index (front, RwIndex, i)];
      g_assert_cmpfloat_with_epsilon (hypot ((p.y - 4) / 2.4, p.z / 1.2), 1, 1e-8);
    }
}

static void
test_rectangle (void)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (1);
  g_autoptr (RwEdit) edit = rw_test_apply_tool (
      model,
      "crack at=5.3,4,3 normal=0,1,0.2 toward=1,0,0 radius=2 minor-radius=1.3 shape=rectangle");
  assert_lips (model, "CRACK", 4 * 2 * 1.3, 1e-9);
  assert_joined_at_front (model);
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "CRACK_FRONT"), 4 * 3.3, 1e-9);
  g_assert_cmpfloat (rw_test_worst_new_quality (model, edit), >=, 0.2);
}

static void
test_right_through (void)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (2);
  g_autoptr (RwEdit) edit = rw_test_apply_tool (model, "crack at=0,3.4,0 normal=0,1,0");
  assert_lips (model, "CRACK", 60, 1e-9);
  g_assert_cmpint (rw_groups_find (model->groups, "CRACK_FRONT", 0), ==, RW_NONE);
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "TOP"), 80, 1e-9);
}

static void
assert_quarter_points (const RwModel *model, const char *name)
{
  const RwMesh *mesh = model->mesh;
  g_autoptr (GArray) front = rw_test_group_nodes (model, name);
  g_autofree guint8 *on_front = g_new0 (guint8, mesh->n_nodes);
  for (guint i = 0; i < front->len; i++)
    on_front[g_array_index (front, RwIndex, i)] = TRUE;
  int count = 0;
  RW_FOREACH_CELL (mesh, cell)
    {
      const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
      const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
      for (int i = 0; i < shape->n_edges; i++)
        {
          RwIndex a = nodes[shape->edges[i][0]], b = nodes[shape->edges[i][1]];
          double share = 0.5 + 0.25 * (on_front[b] - on_front[a]);
          g_assert_cmpfloat (rw_distance (mesh->xyz[nodes[shape->n_corners + i]],
                                          rw_lerp (mesh->xyz[a], mesh->xyz[b], share)),
                             <, 0.05 * rw_distance (mesh->xyz[a], mesh->xyz[b]));
          count += share != 0.5;
        }
    }
  g_assert_cmpint (count, >, 0);
}

static void
test_quarter_points_outlast_a_later_edit (void)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (2);
  g_autoptr (RwEdit) crack =
      rw_test_apply_tool (model, "crack at=7.5,4,3 normal=1,0,0 radius=1.8 quarter-points");
  assert_quarter_points (model, "CRACK_FRONT");
  g_autoptr (RwEdit) finer = rw_test_apply_tool (model, "remesh at=7.5,4,4.8 radius=0.6 size=0.15");
  assert_quarter_points (model, "CRACK_FRONT");
  assert_lips (model, "CRACK", G_PI * 1.8 * 1.8, 0.015);
  assert_joined_at_front (model);
}

static void
test_growth_takes_the_quarter_points_along (void)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (2);
  g_autoptr (RwEdit) first =
      rw_test_apply_tool (model, "crack at=7.5,4,6 normal=1,0,0 radius=1.5 quarter-points");
  g_autoptr (RwEdit) grown =
      rw_test_apply_tool (model, "crack at=7.5,4,6 normal=1,0,0 radius=2.3 quarter-points");
  assert_quarter_points (model, "CRACK_2_FRONT");
  assert_lips (model, "CRACK_2", G_PI * 2.3 * 2.3 / 2, 0.015);
}

static void
test_debonding (void)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (2);
  int right = rw_groups_add (model->groups, "RIGHT", RW_GROUP_CELLS, 3);
  RW_FOREACH_CELL (model->mesh, cell)
    {
      RwLabel *label = &model->mesh->cells[cell].label;
      if (!rw_mesh_is_mark (model->mesh, cell)
          && !rw_label_has (model->groups, *label, rw_test_group (model, "LEFT")))
        *label = rw_label_with (model->groups, *label, right);
    }
  rw_model_finish (model);

  RwNumber highest = model->mesh->highest_cell;
  g_autoptr (RwEdit) whole = rw_test_apply_tool (model, "crack along=LEFT against=RIGHT");
  assert_lips (model, "CRACK", 48, 1e-9);
  assert_material_side (model, "CRACK_PLUS", rw_vec3 (-1, 0, 0));
  rw_test_assert_bottom_is_its_plane (model, 2);
  g_assert_cmpint (whole->added->n_nodes, ==, 17 * 13);
  g_assert_cmpuint (model->mesh->highest_cell, ==, highest);
  rw_model_revert (model, whole);

  g_autoptr (RwEdit) part =
      rw_test_apply_tool (model, "crack along=RIGHT against=LEFT at=5,4,3 radius=1.7");
  assert_lips (model, "CRACK", G_PI * 1.7 * 1.7, 0.015);
  assert_material_side (model, "CRACK_PLUS", rw_vec3 (1, 0, 0));
  assert_joined_at_front (model);
}

static void
test_along_a_face_group (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (10, 8, 6), 10, 8, 6, 1);
  RwMesh *mesh = model->mesh;
  RwLabel weld =
      rw_label_with (model->groups, 0, rw_groups_add (model->groups, "WELD", RW_GROUP_CELLS, 2));
  for (RwIndex cell = 0, end = mesh->n_cells; cell < end; cell++)
    for (int side = 0; side < 4 && !rw_mesh_is_mark (mesh, cell); side++)
      {
        RwIndex nodes[RW_MAX_SIDE_NODES];
        rw_mesh_side (mesh, cell, side, nodes);
        RwVec3 a = mesh->xyz[nodes[0]], b = mesh->xyz[nodes[1]], c = mesh->xyz[nodes[2]];
        if (a.z + b.z + c.z == 9 && a.z == b.z && rw_cross (rw_sub (b, a), rw_sub (c, a)).z > 0
            && fmax (a.x, fmax (b.x, c.x)) <= 3)
          rw_mesh_add_cell (
              mesh,
              (RwCell){ .number = mesh->highest_cell + 1, .label = weld, .kind = RW_CELL_TRI3 },
              nodes);
      }
  rw_model_finish (model);

  g_autoptr (RwEdit) edit = rw_test_apply_tool (model, "crack along=WELD");
  assert_lips (model, "CRACK", 24, 1e-9);
  assert_material_side (model, "CRACK_PLUS", rw_vec3 (0, 0, 1));
  assert_joined_at_front (model);
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "CRACK_FRONT"), 8, 1e-9);
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "WELD"), 48, 1e-9);
}

/* A cap of the sphere of radius 4 around (5.2, 4, -0.5), 25 degrees to each side. */
static char *
write_cap (void)
{
  enum
  {
    RINGS = 8,
    SPOKES = 48
  };
  g_autoptr (RwModel) cap = rw_model_new ();
  for (int i = 0; i <= RINGS * SPOKES; i++)
    {
      int ring = (i + SPOKES - 1) / SPOKES;
      double tilt = 25 * G_PI / 180 * ring / RINGS, turn = 2 * G_PI * i / SPOKES;
      rw_mesh_add_node (cap->mesh,
                        rw_vec3 (5.2 + 4 * sin (tilt) * cos (turn), 4 + 4 * sin (tilt) * sin (turn),
                                 4 * cos (tilt) - 0.5),
                        i + 1, 0);
    }
  for (int i = 1; i <= RINGS * SPOKES; i++)
    {
      int next = i % SPOKES == 0 ? i + 1 - SPOKES : i + 1;
      rw_mesh_add_cell (cap->mesh, (RwCell){ .number = 2 * i, .kind = RW_CELL_TRI3 },
                        (RwIndex[]){ MAX (i - SPOKES, 0), i, next });
      if (i > SPOKES)
        rw_mesh_add_cell (cap->mesh, (RwCell){ .number = 2 * i + 1, .kind = RW_CELL_TRI3 },
                          (RwIndex[]){ i - SPOKES, next, next - SPOKES });
    }
  rw_model_finish (cap);
  char *path = NULL;
  g_close (g_file_open_tmp ("cap-XXXXXX.msh", &path, NULL), NULL);
  g_assert_true (rw_model_save (cap, path, NULL, NULL, NULL, NULL));
  return path;
}

static void
test_along_a_curved_surface (void)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (1);
  g_autofree char *path = write_cap ();
  g_autofree char *words = g_strconcat ("crack surface=", path, NULL);
  g_autoptr (RwEdit) edit = rw_test_apply_tool (model, words);
  g_unlink (path);
  assert_lips (model, "CRACK", 2 * G_PI * 16 * (1 - cos (25 * G_PI / 180)), 0.02);
  assert_joined_at_front (model);
  g_autoptr (GArray) nodes = rw_test_group_nodes (model, "CRACK_PLUS");
  for (guint i = 0; i < nodes->len; i++)
    g_assert_cmpfloat_with_epsilon (
        rw_distance (model->mesh->xyz[g_array_index (nodes, RwIndex, i)], rw_vec3 (5.2, 4, -0.5)),
        4, 0.005);
  g_assert_cmpfloat (rw_test_worst_new_quality (model, edit), >=, 0.2);
}

static void
test_from_a_hole_and_stopped_by_another (void)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (1);
  g_autoptr (RwEdit) hole = rw_test_apply_tool (model, "drill at=2.5,4,0 axis=0,0,1 radius=1");
  g_autoptr (RwEdit) crack =
      rw_test_apply_tool (model, "crack at=5,4,3 normal=0,1,0 toward=1,0,0 radius=2.5 "
                                 "minor-radius=10 shape=rectangle size=0.5");
  assert_lips (model, "CRACK", 4 * 6, 1e-9);
  g_autoptr (RwEdit) stop = rw_test_apply_tool (model, "drill at=7.5,4,0 axis=0,0,1 radius=0.9");
  assert_lips (model, "CRACK", 3.1 * 6, 1e-9);
  g_assert_cmpfloat (rw_test_group_measure (model, "CRACK_FRONT"), ==, 0);
  rw_test_assert_bottom_is_its_plane (model, 2);
}

static void
test_two_that_cross (gconstpointer order)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (GPOINTER_TO_INT (order));
  g_autoptr (RwEdit) first = rw_test_apply_tool (model, "crack at=5,4,3 normal=0,0,1 radius=2");
  g_autoptr (RwEdit) second =
      rw_test_apply_tool (model, "crack at=6,4.3,3.2 normal=0,1,0 radius=1.8");
  assert_lips (model, "CRACK", G_PI * 4, 0.015);
  assert_lips (model, "CRACK_2", G_PI * 1.8 * 1.8, 0.015);
  assert_material_side (model, "CRACK_PLUS", rw_vec3 (0, 0, 1));
  assert_material_side (model, "CRACK_2_MINUS", rw_vec3 (0, -1, 0));
}

static void
test_slit_in_a_shell (void)
{
  g_autoptr (RwModel) model = rw_test_sheet_new (20, 12, 20, 12, 2);
  g_autoptr (RwEdit) slit =
      rw_test_apply_tool (model, "crack at=10.2,6.3,0 normal=0.2,1,0 radius=3 quarter-points");
  assert_lips (model, "CRACK", 6, 1e-9);
  assert_joined_at_front (model);
  assert_material_side (model, "CRACK_PLUS", rw_vec3 (0.2, 1, 0));
  assert_quarter_points (model, "CRACK_FRONT");
  g_assert_cmpfloat (rw_test_worst_new_quality (model, slit), >=, 0.4);
  g_autoptr (RwEdit) hole = rw_test_apply_tool (model, "drill at=10.2,6.3,0 axis=0,0,1 radius=1");
  assert_lips (model, "CRACK", 4, 1e-9);
  assert_joined_at_front (model);
}

/* Wherever the zone's border falls, as the front may need no finer mesh. */
static void
test_coarse_fronts_are_whole (void)
{
  g_autoptr (RwModel) sheet = rw_test_sheet_new (24, 24, 24, 24, 1);
  g_autoptr (RwModel) box = rw_test_shaken_box_new (1);
  for (int i = 0; i < 60; i++)
    {
      RwModel *model = i % 6 > 0 ? sheet : box;
      RwVec3 shift = rw_test_random_point (0.5), tilt = rw_test_random_point (1);
      g_autofree char *words =
          model == sheet
              ? g_strdup_printf ("crack at=%g,%g,0 normal=%g,%g,0 radius=5", 12 + shift.x,
                                 12 + shift.y, tilt.x, tilt.y)
              : g_strdup_printf ("crack at=%g,%g,3 normal=%g,%g,3 radius=2 shape=rectangle size=1",
                                 5 + shift.x, 4 + shift.y, tilt.x, tilt.y);
      g_autoptr (RwEdit) edit = rw_test_apply_tool (model, words);
      assert_lips (model, "CRACK", model == sheet ? 10 : 16, 1e-3);
      rw_model_revert (model, edit);
    }
}

static void
test_refusals (void)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (1);
  rw_test_assert_refused (model, "crack at=5,4,9 normal=1,0,0 radius=2.5", RW_ERROR_MISSED,
                          "misses");
  rw_test_assert_refused (model, "crack at=5,4,6 normal=0,0,1 radius=2", RW_ERROR_MISSED, "misses");
  rw_test_assert_refused (model, "crack along=TOP", RW_ERROR_MISSED, "both sides");
  rw_test_assert_refused (model, "crack along=LEFT", RW_ERROR_MISSED, "--against");
  rw_test_assert_refused (model, "crack along=SEAM", RW_ERROR_MISSED, "no group SEAM");
  rw_test_assert_refused (model, "crack at=5,4,3", RW_ERROR_USAGE, "--normal");
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_data_func ("/crack/buried-disc/linear", GINT_TO_POINTER (1), test_buried_disc);
  g_test_add_data_func ("/crack/buried-disc/quadratic", GINT_TO_POINTER (2), test_buried_disc);
  g_test_add_func ("/crack/half-ellipse-through-a-node-set", test_half_ellipse_through_a_node_set);
  g_test_add_func ("/crack/rectangle", test_rectangle);
  g_test_add_func ("/crack/right-through", test_right_through);
  g_test_add_func ("/crack/quarter-points-outlast-a-later-edit",
                   test_quarter_points_outlast_a_later_edit);
  g_test_add_func ("/crack/growth-takes-the-quarter-points-along",
                   test_growth_takes_the_quarter_points_along);
  g_test_add_func ("/crack/debonding", test_debonding);
  g_test_add_func ("/crack/along-a-face-group", test_along_a_face_group);
  g_test_add_func ("/crack/along-a-curved-surface", test_along_a_curved_surface);
  g_test_add_func ("/crack/from-a-hole-and-stopped-by-another",
                   test_from_a_hole_and_stopped_by_another);
  g_test_add_data_func ("/crack/two-that-cross/linear", GINT_TO_POINTER (1), test_two_that_cross);
  g_test_add_data_func ("/crack/two-that-cross/quadratic", GINT_TO_POINTER (2),
                        test_two_that_cross);
  g_test_add_func ("/crack/slit-in-a-shell", test_slit_in_a_shell);
  g_test_add_func ("/crack/coarse-fronts-are-whole", test_coarse_fronts_are_whole);
  g_test_add_func ("/crack/refusals", test_refusals);
  return g_test_run ();
}
