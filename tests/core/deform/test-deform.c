#include "core/deform/rw-deformation.h"
#include "core/mesh/rw-quality.h"
#include "core/model/rw-moved-model.h"
#include "tests/support/rw-test-snapshot.h"
#include "tests/support/rw-test-tools.h"

static void
test_face_moves_and_its_neighbours_grow (gconstpointer order)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (GPOINTER_TO_INT (order));
  g_autofree char *before = rw_test_snapshot (model);
  g_autoptr (RwEdit) edit = rw_test_apply_tool (model, "deform face=10,4,3 offset=6");
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "ALL"), 16 * 48, 1e-9);
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "LEFT"), 240, 1e-9);
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "TOP"), 16 * 8, 1e-9);
  g_assert_cmpfloat (rw_mesh_quality (model->mesh, 3).worst, >=, 0.2);
  rw_test_assert_bottom_is_its_plane (model, 2);
  rw_model_revert (model, edit);
  rw_test_assert_snapshot (model, before);
}

static void
test_small_move_keeps_every_number (void)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (2);
  g_autoptr (RwEdit) edit = rw_test_apply_tool (model, "deform face=3,4,6 offset=-0.05");
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "ALL"), 80 * 5.95, 1e-9);
  g_assert_cmpuint (edit->removed_cells->len, ==, 0);
}

static void
test_hole_widens_and_moves (void)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (1);
  g_autoptr (RwEdit) hole = rw_test_apply_tool (model, "drill at=5,4,0 axis=0,0,1 radius=1.5");
  g_autoptr (RwEdit) wider = rw_test_apply_tool (model, "deform face=5,5.5,3 offset=-0.7");
  g_autoptr (RwEdit) moved = rw_test_apply_tool (model, "deform face=5,6.2,3 move=0,0.8,0");
  g_autoptr (GArray) wall = rw_test_group_nodes (model, "HOLE");
  RW_FOREACH_INDEX (wall, node)
    g_assert_cmpfloat_with_epsilon (
        hypot (model->mesh->xyz[node].x - 5, model->mesh->xyz[node].y - 4.8), 2.2, 1e-7);
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "LEFT"), 240 - 3 * G_PI * 2.2 * 2.2,
                                  1);
  g_assert_cmpfloat (rw_mesh_quality (model->mesh, 3).worst, >=, 0.2);
}

static void
test_pull_blends_within_its_radius (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (10, 10, 5), 10, 10, 5, 1);
  g_autoptr (RwEdit) edit = rw_test_apply_tool (model, "deform at=5,5,5 radius=4 move=0,0,-1.5");
  g_autoptr (GArray) top = rw_test_group_nodes (model, "TOP");
  RW_FOREACH_INDEX (top, node)
    {
      RwVec3 p = model->mesh->xyz[node];
      double share = fmin (hypot (p.x - 5, p.y - 5) / 4, 1);
      g_assert_cmpfloat_with_epsilon (5 - p.z, 1.5 * pow (cos (G_PI / 2 * share), 2),
                                      share < 1 ? 0.06 : 0.02);
    }
  rw_test_assert_bottom_is_its_plane (model, 2);
}

static void
test_values_travel_with_the_material (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (4, 2, 2), 4, 2, 2, 1);
  RwField *field = rw_model_add_field (model, "x", TRUE, 1);
  RW_FOREACH_NODE (model->mesh, node)
    g_array_index (field->values, double, node) = model->mesh->xyz[node].x;
  g_autoptr (RwEdit) edit = rw_test_apply_tool (model, "deform face=4,1,1 offset=8");
  g_assert_cmpint (edit->added->n_nodes, >, 0);
  /* The right half is stretched five times, and the border between the materials stays. */
  RW_FOREACH_NODE (model->mesh, node)
    {
      double x = model->mesh->xyz[node].x, value = g_array_index (field->values, double, node);
      g_assert_cmpfloat_with_epsilon (value, x > 2 ? 2 + (x - 2) / 5 : x,
                                      x > 2 && x < 12 ? 0.3 : 1e-9);
    }
}

static void
test_lips_stay_closed (void)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (1);
  g_autoptr (RwEdit) crack = rw_test_apply_tool (model, "crack at=7.5,4,6 normal=1,0,0 radius=2");
  g_autoptr (RwEdit) edit = rw_test_apply_tool (model, "deform face=2,2,6 offset=1");
  rw_test_assert_lips_match (model, "CRACK");
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "ALL"), 560, 1e-9);
}

static void
test_undo_and_redo_are_exact (void)
{
  static const char *const edits[] = { "deform face=4,1,1 offset=5",
                                       "deform at=2,2,2 radius=2.5 move=0,0,-1 blend=tangent",
                                       "fillet edge=1,0,2 rings=1" };
  for (gsize i = 0; i < G_N_ELEMENTS (edits); i++)
    {
      g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (4, 4, 2), 4, 4, 2, 2);
      g_autofree char *before = rw_test_snapshot (model);
      g_autoptr (RwEdit) edit = rw_test_apply_tool (model, edits[i]);
      g_autofree char *after = rw_test_snapshot (model);
      rw_model_revert (model, edit);
      rw_test_assert_snapshot (model, before);
      rw_model_apply (model, edit);
      rw_test_assert_snapshot (model, after);
    }
}

/* LEFT ends at x = 5, inside the sheet's one patch. */
static void
test_group_border_stays_or_yields (void)
{
  g_autoptr (RwModel) model = rw_test_sheet_new (10, 4, 10, 4, 2);
  g_autoptr (RwEdit) longer = rw_test_apply_tool (model, "deform at=10,2.3,0 offset=3");
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "ALL"), 13 * 4, 1e-9);
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "LEFT"), 5 * 4, 1e-9);
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "TOP"), 13, 1e-9);
  g_assert_cmpuint (longer->warnings->len, ==, 0);

  g_autoptr (RwEdit) shorter = rw_test_apply_tool (model, "deform at=13,2.3,0 offset=-8.5");
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "ALL"), 4.5 * 4, 1e-9);
  g_assert_cmpfloat (rw_test_group_measure (model, "LEFT"), <, 4.5 * 4);
  g_assert_nonnull (strstr (shorter->warnings->pdata[shorter->warnings->len - 1], "in the way"));
  rw_test_assert_refused (model, "deform at=4.5,2.3,0 offset=-5", RW_ERROR_FAILED, "fold");
}

static void
test_hole_in_a_shell (void)
{
  g_autoptr (RwModel) model = rw_test_sheet_new (24, 12, 16, 8, 1);
  g_autoptr (RwEdit) hole = rw_test_apply_tool (model, "drill at=4,4,0 axis=0,0,1 radius=1");
  g_autoptr (RwEdit) edit = rw_test_apply_tool (model, "deform at=5,4,0 move=4,3,0 offset=-0.5");
  g_autoptr (GArray) rim = rw_test_group_nodes (model, "HOLE");
  RW_FOREACH_INDEX (rim, node)
    g_assert_cmpfloat_with_epsilon (rw_distance (model->mesh->xyz[node], rw_vec3 (8, 7, 0)), 1.5,
                                    1e-7);
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "LEFT"), 144 - G_PI * 2.25, 0.2);
}

static RwIndex
node_at (const RwModel *model, RwVec3 p)
{
  RwIndex node = 0;
  while (!rw_equal (model->mesh->xyz[node], p))
    node++;
  return node;
}

static void
test_lone_node_keeps_its_place (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (8, 2, 2), 8, 2, 2, 1);
  RwIndex lone = node_at (model, rw_vec3 (6, 1, 2));
  int group = rw_groups_add (model->groups, "LOAD", RW_GROUP_NODES, 0);
  model->mesh->nodes[lone].label = rw_label_with (model->groups, 0, group);
  rw_model_finish (model);
  g_autoptr (RwEdit) edit = rw_test_apply_tool (model, "deform face=8,1,1 offset=1");
  rw_test_assert_near (model->mesh->xyz[lone], rw_vec3 (6, 1, 2), 0);
}

static void
test_collision (void)
{
  g_autoptr (RwModel) fork = rw_test_sheet_new (20, 8, 20, 8, 1);
  RW_FOREACH_NODE (fork->mesh, node)
    {
      RwVec3 *p = &fork->mesh->xyz[node];
      *p = p->x <= 8 ? *p : p->x <= 12 ? rw_vec3 (8, p->y, p->x - 8) : rw_vec3 (20 - p->x, p->y, 4);
    }
  rw_mesh_build_adjacency (fork->mesh);
  rw_test_assert_refused (fork, "deform at=4,4,0 radius=3.5 move=0,0,4.6", RW_ERROR_FAILED,
                          "pass through");
}

/* The frames of one drag, in any order, are what a plan from scratch gives. */
static void
test_drag_follows (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (8, 2, 2), 8, 2, 2, 1);
  RwDrive drive = { .kind = RW_DRIVE_FACE, .at = { 8, 0.7, 1.2 } };
  g_autoptr (RwDrag) drag = rw_drag_new (model, &drive, NULL, NULL);
  rw_test_assert_near (rw_drag_outward (drag), rw_vec3 (1, 0, 0), 1e-12);
  g_autoptr (RwFootings) footings = rw_footings_new (model);
  const GArray *places = rw_drag_places (drag);
  for (int frame = 0; frame < 5; frame++)
    {
      drive.offset = g_test_rand_double_range (1, 3) * (frame % 2 == 0 ? 1 : -0.7);
      const RwVec3 *shifts = rw_drag_frame (drag, &drive, NULL);
      g_autoptr (GArray) moves = rw_deformation_plan (footings, &drive, NULL, NULL, NULL);
      g_autoptr (RwMovedModel) moved = rw_moved_model_new (model, moves);
      g_assert_cmpuint (moves->len, ==, 4 * 9);
      for (guint i = 0; i < places->len; i++)
        {
          RwVec3 p = g_array_index (places, RwVec3, i);
          rw_test_assert_near (rw_add (p, shifts[i]), moved->mesh.xyz[node_at (model, p)], 1e-9);
          if (p.x == 8 || p.x <= 4)
            rw_test_assert_near (shifts[i], rw_vec3 (p.x == 8 ? drive.offset : 0, 0, 0), 1e-9);
        }
    }
}

static void
test_refusals (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (4, 4, 2), 4, 4, 2, 1);
  rw_test_assert_refused (model, "deform face=1,1,9 offset=1", RW_ERROR_MISSED, "skin");
  rw_test_assert_refused (model, "deform face=1,1,2 move=1,0,0", RW_ERROR_MISSED, "Nothing moves");
  rw_test_assert_refused (model, "deform face=1,1,2 offset=-2.7", RW_ERROR_FAILED, "room");
  rw_test_assert_refused (model, "deform at=1,1,2 radius=0.5 move=0,0,1", RW_ERROR_MISSED,
                          "coarse");
  rw_test_assert_refused (model, "deform at=2,2,2 radius=3 move=2,0,0", RW_ERROR_FAILED,
                          "half the radius");
  rw_test_assert_refused (model, "deform face=1,1,2", RW_ERROR_USAGE, "--offset");
  rw_test_assert_refused (model, "deform at=1,1,2 offset=1 blend=flat", RW_ERROR_USAGE, "--radius");
  rw_test_assert_refused (model, "deform at=2,2,2 radius=3 relax=true move=0,0,1", RW_ERROR_USAGE,
                          "--relax");
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_data_func ("/deform/face-moves-and-its-neighbours-grow/linear", GINT_TO_POINTER (1),
                        test_face_moves_and_its_neighbours_grow);
  g_test_add_data_func ("/deform/face-moves-and-its-neighbours-grow/quadratic", GINT_TO_POINTER (2),
                        test_face_moves_and_its_neighbours_grow);
  g_test_add_func ("/deform/small-move-keeps-every-number", test_small_move_keeps_every_number);
  g_test_add_func ("/deform/hole-widens-and-moves", test_hole_widens_and_moves);
  g_test_add_func ("/deform/pull-blends-within-its-radius", test_pull_blends_within_its_radius);
  g_test_add_func ("/deform/values-travel-with-the-material", test_values_travel_with_the_material);
  g_test_add_func ("/deform/lips-stay-closed", test_lips_stay_closed);
  g_test_add_func ("/deform/undo-and-redo-are-exact", test_undo_and_redo_are_exact);
  g_test_add_func ("/deform/group-border-stays-or-yields", test_group_border_stays_or_yields);
  g_test_add_func ("/deform/hole-in-a-shell", test_hole_in_a_shell);
  g_test_add_func ("/deform/lone-node-keeps-its-place", test_lone_node_keeps_its_place);
  g_test_add_func ("/deform/collision", test_collision);
  g_test_add_func ("/deform/drag-follows", test_drag_follows);
  g_test_add_func ("/deform/refusals", test_refusals);
  return g_test_run ();
}
