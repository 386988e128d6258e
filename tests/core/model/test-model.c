#include "tests/support/rw-test-models.h"

static RwExtent
extent_of (const RwModel *model, const char *name)
{
  return rw_group_extent (model->groups, model->extents, rw_test_group (model, name));
}

static void
test_box_extents (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (8, 3, 2), 4, 3, 2, 2);
  g_assert_cmpint (rw_model_dimension (model), ==, 3);
  g_assert_cmpfloat_with_epsilon (extent_of (model, "ALL").measures[3], 48, 1e-12);
  g_assert_cmpfloat_with_epsilon (extent_of (model, "LEFT").measures[3], 24, 1e-12);
  g_assert_cmpfloat_with_epsilon (extent_of (model, "TOP").measures[2], 24, 1e-12);
  g_assert_cmpint (extent_of (model, "TOP").n_cells[2], ==, 24);
  g_assert_cmpint (extent_of (model, "BOTTOM").n_nodes, ==, 9 * 7);
  g_assert_cmpint (extent_of (model, "CORNER").n_nodes, ==, 1);
}

static void
test_sheet_extents (void)
{
  g_autoptr (RwModel) model = rw_test_sheet_new (8, 3, 4, 3, 1);
  g_assert_cmpint (rw_model_dimension (model), ==, 2);
  g_assert_cmpfloat_with_epsilon (extent_of (model, "LEFT").measures[2], 12, 1e-12);
  g_assert_cmpfloat_with_epsilon (extent_of (model, "TOP").measures[1], 8, 1e-12);
}

static void
test_finish_pads_fields (void)
{
  g_autoptr (RwModel) model = rw_model_new ();
  rw_mesh_add_node (model->mesh, rw_vec3 (0, 0, 0), 10, 0);
  RwField *field = rw_model_add_field (model, "U", TRUE, 3);
  g_array_index (field->values, double, 2) = 5;
  rw_mesh_add_node (model->mesh, rw_vec3 (1, 0, 0), 4, 0);
  rw_model_finish (model);
  g_assert_cmpuint (model->mesh->highest_node, ==, 10);
  g_assert_cmpuint (field->values->len, ==, 6);
  g_assert_cmpfloat (g_array_index (field->values, double, 2), ==, 5);
  g_assert_true (isnan (g_array_index (field->values, double, 5)));
}

static void
test_analysis_copy_outlives_its_source (void)
{
  RwAnalysis *analysis = rw_analysis_new ();
  rw_analysis_add_material (analysis, "Steel")->young = 210e3;
  rw_analysis_add_step (analysis, "Lift", RW_STEP_STATIC);
  RwCondition *force = rw_analysis_add_condition (analysis, RW_CONDITION_FORCE, "Pull", 0);
  force->place = g_strdup ("a.inp:3");
  force->entries = g_array_append_vals (g_array_new (FALSE, FALSE, sizeof (RwEntry)),
                                        &(RwEntry){ 4, { 2.5 } }, 1);
  g_autoptr (RwAnalysis) copy = rw_analysis_copy (analysis);
  rw_analysis_unref (analysis);

  force = &g_array_index (copy->conditions, RwCondition, 0);
  g_assert_cmpstr (g_array_index (copy->materials, RwMaterial, 0).name, ==, "Steel");
  g_assert_cmpstr (g_array_index (copy->steps, RwStep, 0).name, ==, "Lift");
  g_assert_cmpstr (force->place, ==, "a.inp:3");
  g_assert_cmpfloat (g_array_index (force->entries, RwEntry, 0).values[0], ==, 2.5);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/model/box-extents", test_box_extents);
  g_test_add_func ("/model/sheet-extents", test_sheet_extents);
  g_test_add_func ("/model/finish-pads-fields", test_finish_pads_fields);
  g_test_add_func ("/model/analysis-copy-outlives-its-source",
                   test_analysis_copy_outlives_its_source);
  return g_test_run ();
}
