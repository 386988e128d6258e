/* Blends on shells, across and along borders of materials, and what is refused. */

#include "tests/support/rw-test-snapshot.h"
#include "tests/support/rw-test-tools.h"

/* The area between a unit quarter circle and its corner. */
#define SPANDREL (1 - G_PI / 4)
/* Measures go through the corners. This is what chords of 18 degrees take from it. */
#define CHORDS (G_PI / 2 * (G_PI / 10) * (G_PI / 10) / 12)

static void
apply (RwModel *model, const char *words)
{
  rw_edit_free (rw_test_apply_tool (model, words));
}

static void
assert_on (const RwModel *model, const char *group, RwSurface surface)
{
  g_autoptr (GArray) nodes = rw_test_group_nodes (model, group);
  g_assert_cmpuint (nodes->len, >, 8);
  RW_FOREACH_INDEX (nodes, node)
    g_assert_cmpfloat (fabs (rw_surface_distance (&surface, model->mesh->xyz[node], NULL)), <,
                       1e-6);
}

#define assert_measure(model, group, value, tolerance)                                             \
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, group), value, tolerance)

static void
test_across_two_materials (gconstpointer data)
{
  int order = GPOINTER_TO_INT (data);
  g_autoptr (RwModel) model = rw_test_shaken_box_new (order);
  g_autofree char *before = rw_test_snapshot (model);
  g_autoptr (RwEdit) edit = rw_test_apply_tool (model, "fillet edge=2,0,6 radius=3");
  g_autofree char *after = rw_test_snapshot (model);

  double tolerance = 5 * 9 * CHORDS;
  assert_on (model, "FILLET", rw_surface_cylinder (rw_vec3 (0, 3, 3), rw_vec3 (1, 0, 0), 3));
  assert_measure (model, "LEFT", 240 - 5 * 9 * SPANDREL, tolerance);
  assert_measure (model, "ALL", 480 - 10 * 9 * SPANDREL, 2 * tolerance);
  assert_measure (model, "TOP", 50, 1e-6);
  g_assert_cmpfloat (rw_test_worst_new_quality (model, edit), >, 0.2);

  rw_model_revert (model, edit);
  rw_test_assert_snapshot (model, before);
  rw_model_apply (model, edit);
  rw_test_assert_snapshot (model, after);
}

static void
test_added_material_takes_its_neighbours_groups (void)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (1);
  apply (model, "incise at=5,8,6 normal=0,1,0 toward=0,0,-1 width=8 depth=4");
  apply (model, "fillet edge=2,4,2 radius=3");
  assert_on (model, "FILLET", rw_surface_cylinder (rw_vec3 (0, 7, 5), rw_vec3 (1, 0, 0), 3));
  assert_measure (model, "LEFT", 160 + 5 * 9 * SPANDREL, 5 * 9 * CHORDS);
  assert_measure (model, "ALL", 320 + 10 * 9 * SPANDREL, 10 * 9 * CHORDS);
}

/* As at the foot of a rib of another material. */
static void
test_along_a_border_of_materials (void)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (1);
  apply (model, "incise at=10,4,6 normal=1,0,0 toward=0,0,-1 width=10 depth=4");
  apply (model, "fillet edge=5,4,2 radius=3");
  assert_on (model, "FILLET", rw_surface_cylinder (rw_vec3 (8, 0, 5), rw_vec3 (0, 1, 0), 3));
  assert_measure (model, "LEFT", 240, 1e-6);
  assert_measure (model, "ALL", 320 + 8 * 9 * SPANDREL, 8 * 9 * CHORDS);
}

static void
test_support_shrinks_with_its_face (void)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (1);
  apply (model, "chamfer edge=10,4,0 distance=2.5");
  assert_on (model, "CHAMFER", rw_surface_plane (rw_vec3 (7.5, 0, 0), rw_vec3 (1, 0, -1)));
  assert_measure (model, "ALL", 480 - 8 * 2.5 * 2.5 / 2, 1e-9);
  rw_test_assert_bottom_is_its_plane (model, 2);
}

static void
test_fold_of_a_shell (gconstpointer data)
{
  int order = GPOINTER_TO_INT (data);
  g_autoptr (RwModel) model = rw_test_sheet_new (10, 8, 10, 8, order);
  RW_FOREACH_NODE (model->mesh, node)
    {
      RwVec3 *p = &model->mesh->xyz[node];
      *p = rw_vec3 (MIN (p->x, 6), p->y, MAX (p->x - 6, 0));
    }
  rw_model_finish (model);
  apply (model, "fillet edge=6,4,0 radius=2");

  double arc = G_PI, tolerance = 8 * 2 * CHORDS / 2;
  assert_on (model, "FILLET", rw_surface_cylinder (rw_vec3 (4, 0, 2), rw_vec3 (0, 1, 0), 2));
  assert_measure (model, "FILLET", 8 * arc, tolerance);
  assert_measure (model, "ALL", 8 * (6 + arc), tolerance);
  assert_measure (model, "TOP", 6 + arc, tolerance / 8);
  /* Its border, halfway from the rim to the fold, stays in the plane x = 5. */
  assert_measure (model, "LEFT", 8 * (4 + 2 * asin (0.5)), tolerance);
  rw_test_assert_bottom_is_its_plane (model, 1);
}

/* A ridge along y, whose crease of 90 degrees flattens out from y = 4 to 16. */
static void
test_fading_crease (void)
{
  g_autoptr (RwModel) model = rw_test_sheet_new (10, 20, 20, 40, 1);
  RW_FOREACH_NODE (model->mesh, node)
    {
      RwVec3 *p = &model->mesh->xyz[node];
      p->z = -fabs (p->x - 5) * (1 + cos (G_PI * CLAMP ((p->y - 4) / 12, 0, 1))) / 2;
    }
  rw_model_finish (model);
  g_autoptr (RwEdit) edit = rw_test_apply_tool (model, "fillet edge=5,0.5,0 radius=1.5");
  g_assert_cmpfloat (rw_test_worst_new_quality (model, edit), >, 0.2);

  /* Under the crest a ball of radius r sinks r (sec a - 1), where each side slopes by a. */
  g_autoptr (GArray) nodes = rw_test_group_nodes (model, "FILLET");
  double highest = -INFINITY;
  RW_FOREACH_INDEX (nodes, node)
    if (model->mesh->xyz[node].y < 1e-6)
      highest = MAX (highest, model->mesh->xyz[node].z);
  g_assert_cmpfloat_with_epsilon (highest, -1.5 * (G_SQRT2 - 1), 0.03);
}

static void
test_largest_size_is_named_and_fits (void)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (1);
  rw_test_assert_refused (model, "fillet edge=10,4,6 radius=7", RW_ERROR_LIMIT,
                          "largest that fits is 6");
  rw_test_assert_refused (model, "fillet edge=10,4,6;10,4,0 radius=3.5", RW_ERROR_LIMIT,
                          "largest that fits is 3");
  apply (model, "fillet edge=10,4,6;10,4,0 radius=3");
  assert_on (model, "FILLET", rw_surface_cylinder (rw_vec3 (7, 0, 3), rw_vec3 (0, 1, 0), 3));
}

/* The bore is 1.33 from the edge, and a chamfer cuts 0.71 of its distance deep. */
static void
test_thin_wall_is_not_broken_through (void)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (1);
  apply (model, "drill at=8,0,4 axis=0,1,0 radius=1.5");
  rw_test_assert_refused (model, "chamfer edge=10,4,6 distance=3", RW_ERROR_LIMIT, "another face");
}

static void
test_convex_meeting_concave_is_refused (void)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (1);
  apply (model, "incise at=5,8,6 normal=0,1,0 toward=0,0,-1 width=8 depth=4");
  rw_test_assert_refused (model, "fillet edge=2,4,2;10,4,4 radius=1", RW_ERROR_UNSUPPORTED,
                          "one after the other");
}

static void
test_lone_node_is_not_left_behind_unasked (void)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (1);
  rw_test_assert_refused (model, "chamfer edge=0,4,0 distance=2", RW_ERROR_PINNED_NODE, "--force");
  apply (model, "chamfer edge=0,4,0 distance=2 force");
  assert_measure (model, "CORNER", 0, 0.5);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_data_func ("/blend/two-materials/linear", GINT_TO_POINTER (1),
                        test_across_two_materials);
  g_test_add_data_func ("/blend/two-materials/quadratic", GINT_TO_POINTER (2),
                        test_across_two_materials);
  g_test_add_func ("/blend/added-material", test_added_material_takes_its_neighbours_groups);
  g_test_add_func ("/blend/along-a-border", test_along_a_border_of_materials);
  g_test_add_func ("/blend/support", test_support_shrinks_with_its_face);
  g_test_add_data_func ("/blend/shell/linear", GINT_TO_POINTER (1), test_fold_of_a_shell);
  g_test_add_data_func ("/blend/shell/quadratic", GINT_TO_POINTER (2), test_fold_of_a_shell);
  g_test_add_func ("/blend/fading", test_fading_crease);
  g_test_add_func ("/blend/largest", test_largest_size_is_named_and_fits);
  g_test_add_func ("/blend/thin-wall", test_thin_wall_is_not_broken_through);
  g_test_add_func ("/blend/mixed", test_convex_meeting_concave_is_refused);
  g_test_add_func ("/blend/lone-node", test_lone_node_is_not_left_behind_unasked);
  return g_test_run ();
}
