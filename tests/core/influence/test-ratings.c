/* Edits and removed details of a model, rated beside whole solutions. */

#include "core/influence/rw-detail-ratings.h"
#include "core/ops/rw-op-defeature.h"
#include "core/ops/rw-op-setup.h"
#include "core/ops/rw-operators.h"
#include "core/ops/tools/rw-tools.h"
#include "tests/support/rw-test-models.h"

/* @flags is "name=value name=value". */
static RwEdit *
plan (const RwModel *model, const RwOperator *op, const char *flags)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (RwArgs) args = rw_args_new (op);
  g_auto (GStrv) words = g_strsplit_set (flags, " =", 0);
  for (char **word = words; *word != NULL; word += 2)
    g_assert_true (rw_args_set (args, word[0], word[1], NULL));
  RwEdit *edit = rw_operator_run (model, args, NULL, NULL, &error);
  g_assert_no_error (error);
  return edit;
}

static void
apply (RwModel *model, const RwOperator *op, const char *flags)
{
  g_autoptr (RwEdit) edit = plan (model, op, flags);
  rw_model_apply (model, edit);
}

static RwResults *
solve (const RwModel *model)
{
  g_autoptr (GError) error = NULL;
  RwResults *results = rw_model_solve (model, RW_NONE, NULL, &error);
  g_assert_no_error (error);
  return results;
}

/* A wall whose top is pushed sideways. */
static RwModel *
make_wall (void)
{
  RwModel *model = rw_test_box_new (rw_vec3 (12, 3, 16), 8, 2, 10, 1);
  apply (model, &rw_operator_setup, "material=steel young=1000 poisson=0.3");
  apply (model, &rw_operator_setup, "group=BOTTOM hold=x,y,z");
  apply (model, &rw_operator_setup, "group=TOP total-force=1,0,0");
  return model;
}

static double
find_influence (const RwResults *before, const RwModel *model)
{
  g_autoptr (RwResults) after = solve (model);
  return sqrt (fabs (after->solution->energy / before->solution->energy - 1));
}

static void
test_edits_add_up (void)
{
  g_autoptr (RwModel) model = make_wall ();
  g_autoptr (RwResults) results = solve (model);
  const struct
  {
    const RwOperator *op;
    const char *flags;
  } steps[] = { { &rw_drill_operator, "at=3,0,5 axis=0,1,0 radius=1 size=0.7" },
                { &rw_crack_operator, "at=12,1.5,8 normal=0,0,1 radius=2 size=0.8" } };
  for (gsize i = 0; i < G_N_ELEMENTS (steps); i++)
    {
      g_autoptr (GError) error = NULL;
      g_autoptr (RwEdit) edit = plan (model, steps[i].op, steps[i].flags);
      RwInfluence influence;
      g_assert_false (rw_rate_edit (results, model, edit, 10, NULL, &influence, &error));
      g_assert_error (error, RW_ERROR, RW_ERROR_LIMIT);
      g_assert_true (rw_rate_edit (results, model, edit, G_MAXUINT, NULL, &influence, NULL));
      rw_model_apply (model, edit);
      double truth = find_influence (results, model);
      g_assert_cmpfloat_with_epsilon (influence.value / truth, 1, 0.1);
      g_assert_cmpfloat (influence.least, <, 1.0001 * truth);
      g_assert_cmpfloat (influence.most, >, 0.9999 * truth);
    }
}

static void
test_touching_details_are_one (void)
{
  g_autoptr (RwModel) model = make_wall ();
  apply (model, &rw_drill_operator, "at=6,0,5 axis=0,1,0 radius=2 depth=1.2 size=1");
  apply (model, &rw_drill_operator, "at=6,0,5 axis=0,1,0 radius=0.9 size=0.6");
  apply (model, &rw_drill_operator, "at=6,0,12 axis=0,1,0 radius=0.9 size=0.6");
  apply (model, &rw_operator_defeature, "below=2");
  apply (model, &rw_operator_defeature, "below=5");
  g_assert_cmpuint (model->subdomains->len, ==, 3);

  g_autoptr (RwResults) results = solve (model);
  g_autoptr (GPtrArray) solutions = g_ptr_array_new ();
  g_ptr_array_add (solutions, results);
  g_autoptr (RwDetailRatings) ratings = rw_rate_details (model, 0, solutions, NULL, NULL);
  int bore = ratings->leaders[2];
  g_assert_cmpint (bore, <, 2);
  g_assert_cmpint (ratings->leaders[1 - bore], ==, 1 - bore);
  g_assert_cmpstr (ratings->faults[bore], ==, NULL);
  apply (model, &rw_operator_restore, "");
  g_assert_cmpfloat_with_epsilon (
      rw_detail_ratings_total (ratings) / find_influence (results, model), 1, 0.1);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/ratings/edits", test_edits_add_up);
  g_test_add_func ("/ratings/touching", test_touching_details_are_one);
  return g_test_run ();
}
