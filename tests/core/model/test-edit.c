#include "tests/support/rw-test-edits.h"
#include "tests/support/rw-test-models.h"
#include "tests/support/rw-test-snapshot.h"

static RwModel *
box_new (void)
{
  return rw_test_box_new (rw_vec3 (4, 2, 2), 4, 2, 2, 1);
}

static void
test_planning_only_reads (void)
{
  g_autoptr (RwModel) model = box_new ();
  g_autofree char *before = rw_test_snapshot (model);
  for (int trial = 0; trial < 20; trial++)
    rw_edit_free (rw_test_random_edit (model));
  rw_test_assert_snapshot (model, before);
}

static void
test_new_numbers_follow_the_highest (void)
{
  g_autoptr (RwModel) model = box_new ();
  RwMesh *mesh = model->mesh;
  mesh->highest_node = mesh->nodes[3].number = 5000;
  g_autoptr (RwEdit) edit = rw_edit_new (model);
  rw_test_split_cell (edit, mesh, 0);
  rw_edit_seal (edit, model);
  rw_model_apply (model, edit);
  g_assert_cmpuint (mesh->nodes[edit->first_node].number, ==, 5001);
  g_assert_cmpuint (mesh->cells[edit->first_cell].number, ==, 97);
  g_assert_cmpuint (mesh->highest_cell, ==, 100);
}

static void
test_removal (void)
{
  g_autoptr (RwModel) model = box_new ();
  g_autofree char *before = rw_test_snapshot (model);
  g_autoptr (RwEdit) edit = rw_edit_new (model);
  rw_test_remove_beyond (edit, model->mesh, 3);
  rw_edit_seal (edit, model);
  g_assert_cmpuint (edit->removed_nodes->len, ==, 9);

  rw_model_apply (model, edit);
  rw_test_assert_valid (model);
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "ALL"), 12, 1e-12);
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "TOP"), 6, 1e-12);
  g_assert_cmpfloat (rw_test_group_measure (model, "BOTTOM"), ==, 12);
  g_assert_cmpfloat (rw_mesh_bounds (model->mesh).high.x, ==, 3);

  rw_model_revert (model, edit);
  rw_test_assert_snapshot (model, before);
  g_assert_cmpuint (model->revision, ==, 2);
}

static void
test_fields_and_analysis_follow (void)
{
  g_autoptr (RwModel) model = box_new ();
  const RwField *heat = rw_model_add_field (model, "T", TRUE, 1);
  const RwField *stress = rw_model_add_field (model, "S", FALSE, 6);
  g_autofree char *before = rw_test_snapshot (model);
  g_autoptr (RwEdit) edit = rw_edit_new (model);
  rw_test_split_cell (edit, model->mesh, 5);
  g_ptr_array_add (
      edit->field_values,
      g_array_append_vals (g_array_new (FALSE, FALSE, sizeof (double)), &(double){ 20 }, 1));
  rw_analysis_unref (edit->analysis);
  edit->analysis = rw_analysis_copy (model->analysis);
  rw_analysis_add_condition (edit->analysis, RW_CONDITION_PRESSURE, "Snow",
                             rw_test_group (model, "TOP"));
  rw_edit_seal (edit, model);

  rw_model_apply (model, edit);
  g_assert_cmpfloat (g_array_index (heat->values, double, edit->first_node), ==, 20);
  g_assert_cmpuint (stress->values->len, ==, 6 * model->mesh->n_cells);
  g_assert_cmpuint (model->analysis->conditions->len, ==, 1);
  rw_model_revert (model, edit);
  g_assert_cmpuint (heat->values->len, ==, 45);
  rw_test_assert_snapshot (model, before);
}

static void
test_random_edits_revert_exactly (void)
{
  g_autoptr (RwModel) model = box_new ();
  for (int trial = 0; trial < 60; trial++)
    {
      g_autofree char *before = rw_test_snapshot (model);
      g_autoptr (RwEdit) edit = rw_test_random_edit (model);
      rw_model_apply (model, edit);
      rw_test_assert_valid (model);
      g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "LEFT"), 8, 1e-11);
      g_autofree char *after = rw_test_snapshot (model);
      g_assert_false (g_str_equal (after, before));

      rw_model_revert (model, edit);
      rw_test_assert_snapshot (model, before);
      rw_model_apply (model, edit);
      rw_test_assert_snapshot (model, after);
    }
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/edit/planning-only-reads", test_planning_only_reads);
  g_test_add_func ("/edit/new-numbers-follow-the-highest", test_new_numbers_follow_the_highest);
  g_test_add_func ("/edit/removal", test_removal);
  g_test_add_func ("/edit/fields-and-analysis-follow", test_fields_and_analysis_follow);
  g_test_add_func ("/edit/random-edits-revert-exactly", test_random_edits_revert_exactly);
  return g_test_run ();
}
