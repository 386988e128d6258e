#include "core/ops/rw-operators.h"
#include "tests/support/rw-test-models.h"

#include <string.h>

static const RwParam params[] = {
  { .name = "at", .type = RW_PARAM_POINT, .required = TRUE },
  { .name = "axis", .type = RW_PARAM_DIRECTION },
  { .name = "size", .type = RW_PARAM_LENGTH, .required = TRUE },
  { .name = "order", .type = RW_PARAM_CHOICE, .choices = "1|2" },
  { .name = "name", .type = RW_PARAM_TEXT, .fallback = "HOLE" },
  { 0 },
};
static const RwOperator probe = { .name = "probe", .params = params, .remeshes = TRUE };

static void
test_common_params_follow_once (void)
{
  static const char *const names[] = {
    "at", "axis", "size", "order", "name", "propagate", "force"
  };
  for (int i = 0; i < (int) G_N_ELEMENTS (names); i++)
    g_assert_cmpstr (rw_operator_param (&probe, i)->name, ==, names[i]);
  g_assert_null (rw_operator_param (&probe, G_N_ELEMENTS (names)));
  g_assert_null (rw_operator_param (&(RwOperator){ .params = params }, 5));
}

static void
test_values (void)
{
  g_autoptr (RwArgs) args = rw_args_new (&probe);
  g_assert_false (rw_args_any_given (args) || rw_args_has (args, "size")
                  || rw_args_flag (args, "force"));
  g_assert_true (rw_args_set (args, "at", " -1.5, 2e3 ,+0", NULL));
  g_assert_true (rw_args_set (args, "axis", "0,3,-4", NULL));
  g_assert_true (rw_args_set (args, "order", "2", NULL));
  g_assert_true (rw_args_set_flag (args, "force", TRUE, NULL));
  rw_test_assert_near (rw_args_vector (args, "at"), rw_vec3 (-1.5, 2000, 0), 0);
  rw_test_assert_near (rw_args_vector (args, "axis"), rw_vec3 (0, 0.6, -0.8), 1e-15);
  g_assert_cmpfloat (rw_args_number (args, "order"), ==, 2);
  g_assert_true (rw_args_any_given (args) && rw_args_flag (args, "force"));
}

static void
test_fallback_and_copy (void)
{
  g_autoptr (RwArgs) args = rw_args_new (&probe);
  g_assert_true (rw_args_set (args, "name", "Perçage", NULL));
  g_autoptr (RwArgs) copy = rw_args_copy (args);
  g_assert_true (rw_args_set (args, "name", NULL, NULL));
  g_assert_cmpstr (rw_args_text (args, "name"), ==, "HOLE");
  g_assert_cmpstr (rw_args_text (copy, "name"), ==, "Perçage");
}

static void
test_numbers_keep_every_bit (void)
{
  g_autoptr (RwArgs) args = rw_args_new (&probe);
  for (int trial = 0; trial < 500; trial++)
    {
      RwVec3 p = rw_test_random_point (pow (10, trial % 40 - 20));
      g_assert_true (rw_args_set_vector (args, "at", p, NULL));
      g_assert_true (rw_equal (rw_args_vector (args, "at"), p));
    }
  g_assert_true (rw_args_set_number (args, "size", 0.1, NULL));
  g_assert_cmpstr (rw_args_text (args, "size"), ==, "0.1");
  g_assert_false (rw_args_set_number (args, "size", NAN, NULL));
  g_assert_cmpfloat (rw_args_number (args, "size"), ==, 0.1);
}

static void
test_points (void)
{
  static const RwParam edges[] = { { .name = "edge", .type = RW_PARAM_POINTS }, { 0 } };
  static const RwOperator op = { .name = "blend", .params = edges };
  g_autoptr (RwArgs) args = rw_args_new (&op);
  g_assert_true (rw_args_set (args, "edge", "1,2,3; 4, 5, 0.1", NULL));
  g_assert_false (rw_args_set (args, "edge", "1,2,3;4,5", NULL));
  g_assert_false (rw_args_set (args, "edge", "", NULL));
  g_autoptr (GArray) points = rw_args_points (args, "edge");
  g_assert_cmpuint (points->len, ==, 2);
  g_assert_true (rw_equal (g_array_index (points, RwVec3, 1), rw_vec3 (4, 5, 0.1)));
  g_assert_true (rw_args_set_points (args, "edge", points, NULL));
  g_assert_cmpstr (rw_args_text (args, "edge"), ==, "1,2,3;4,5,0.1");
  g_assert_true (rw_args_set_points (args, "edge", g_array_set_size (points, 0), NULL));
  g_assert_false (rw_args_has (args, "edge"));
}

static void
test_refusals_name_the_cause (void)
{
  static const char *const cases[][3] = {
    { "size", "0", "positive" },
    { "size", "-2", "positive" },
    { "size", "2,5", "decimal point" },
    { "size", "5mm", "a number" },
    { "size", "", "a number" },
    { "size", "inf", "a number" },
    { "size", "1e200", "between" },
    { "at", "1,2", "three numbers" },
    { "at", "1,2,3,4", "three numbers" },
    { "at", "1,,3", "three numbers" },
    { "at", "1,nan,3", "three numbers" },
    { "at", "1e99,0,0", "within" },
    { "axis", "0,0,0", "some length" },
    { "order", "3", "1|2" },
    { "order", "1|2", "1|2" },
    { "force", "maybe", "true|false" },
    { "name", " ", "some text" },
    { "name", "A\n*STEP", "one line" },
    { "name", "\xe9", "UTF-8" },
    { "depth", "1", "takes no" },
  };
  g_autoptr (RwArgs) args = rw_args_new (&probe);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GError) error = NULL;
      g_assert_false (rw_args_set (args, cases[i][0], cases[i][1], &error));
      g_assert_error (error, RW_ERROR, RW_ERROR_USAGE);
      g_assert_nonnull (strstr (error->message, cases[i][0]));
      g_assert_nonnull (strstr (error->message, cases[i][2]));
    }
  g_assert_false (rw_args_any_given (args));
}

static void
test_all_that_is_missing_is_named (void)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (RwArgs) args = rw_args_new (&probe);
  g_assert_false (rw_args_check (args, &error));
  g_assert_cmpstr (error->message, ==, "probe needs --at=X,Y,Z --size=LENGTH");
  rw_args_set (args, "at", "0,0,0", NULL);
  rw_args_set (args, "size", "1", NULL);
  g_assert_true (rw_args_check (args, NULL));
}

static void
assert_well_declared (const RwOperator *op)
{
  g_autoptr (RwArgs) args = rw_args_new (op);
  g_assert_true (rw_operator_find (op->name) == op && op->title != NULL && op->summary != NULL);
  for (int i = 0; rw_operator_param (op, i) != NULL; i++)
    {
      const RwParam *param = rw_operator_param (op, i);
      g_assert_cmpint (rw_operator_find_param (op, param->name), ==, i);
      g_assert_true (param->title != NULL && param->help != NULL);
      g_assert_true (rw_args_set (args, param->name, param->fallback, NULL));
    }
}

static void
test_table (void)
{
  for (const RwOperator *const *op = rw_operators; *op != NULL; op++)
    assert_well_declared (*op);
  g_assert_null (rw_operator_find ("probe"));
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/args/common-params-follow-once", test_common_params_follow_once);
  g_test_add_func ("/args/values", test_values);
  g_test_add_func ("/args/fallback-and-copy", test_fallback_and_copy);
  g_test_add_func ("/args/numbers-keep-every-bit", test_numbers_keep_every_bit);
  g_test_add_func ("/args/points", test_points);
  g_test_add_func ("/args/refusals-name-the-cause", test_refusals_name_the_cause);
  g_test_add_func ("/args/all-that-is-missing-is-named", test_all_that_is_missing_is_named);
  g_test_add_func ("/args/table", test_table);
  return g_test_run ();
}
