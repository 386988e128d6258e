#include "core/idealize/rw-min-cut.h"
#include "core/ops/rw-op-idealize.h"
#include "core/ops/rw-operators.h"
#include "tests/support/rw-test-models.h"
#include "tests/support/rw-test-snapshot.h"

#include <gio/gio.h>

enum
{
  N_ITEMS = 9
};

static double
find_worth (const double *gains, double costs[N_ITEMS][N_ITEMS], guint subset)
{
  double worth = 0;
  for (int a = 0; a < N_ITEMS; a++)
    {
      worth += (subset >> a & 1) * gains[a];
      for (int b = 0; b < a; b++)
        worth -= ((subset >> a ^ subset >> b) & 1) * costs[a][b];
    }
  return worth;
}

static void
test_cut_is_the_best_subset (void)
{
  for (int round = 0; round < 100; round++)
    {
      double gains[N_ITEMS], costs[N_ITEMS][N_ITEMS] = { 0 }, best = -INFINITY;
      g_autoptr (RwMinCut) cut = rw_min_cut_new (N_ITEMS);
      for (int a = 0; a < N_ITEMS; a++)
        {
          rw_min_cut_favour (cut, a, gains[a] = g_test_rand_double_range (-1, 1));
          for (int b = 0; b < a; b++)
            if (g_test_rand_int_range (0, 3) == 0)
              rw_min_cut_bind (cut, a, b, costs[a][b] = g_test_rand_double_range (0, 0.6));
        }
      g_autofree guint8 *chosen = rw_min_cut_solve (cut);
      guint subset = 0;
      for (int a = 0; a < N_ITEMS; a++)
        subset |= (guint) chosen[a] << a;
      for (guint other = 0; other < 1U << N_ITEMS; other++)
        best = fmax (best, find_worth (gains, costs, other));
      g_assert_cmpfloat_with_epsilon (find_worth (gains, costs, subset), best, 1e-12);
    }
}

static RwEdit *
idealize (const RwModel *model, GError **error)
{
  g_autoptr (RwArgs) args = rw_args_new (&rw_operator_idealize);
  rw_args_set_number (args, "size", 8, NULL);
  return rw_operator_run (model, args, NULL, NULL, error);
}

static void
test_plate_keeps_groups_and_is_undone (void)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (60, 40, 2), 6, 4, 1, 2);
  g_autofree char *before = rw_test_snapshot (model);
  g_autoptr (RwEdit) edit = idealize (model, &error);
  g_assert_no_error (error);
  rw_model_apply (model, edit);
  rw_test_assert_valid (model);

  g_assert_cmpint (rw_model_dimension (model), ==, 2);
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "ALL"), 2400, 1e-6);
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "LEFT"), 1200, 1e-6);
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "TOP"), 2400, 1e-6);
  g_assert_cmpfloat (rw_test_group_measure (model, "BOTTOM"), ==, edit->added->n_nodes);
  g_assert_cmpfloat (rw_test_group_measure (model, "CORNER"), ==, 1);
  RW_FOREACH_NODE (model->mesh, node)
    if (rw_label_has (model->groups, model->mesh->nodes[node].label,
                      rw_test_group (model, "CORNER")))
      rw_test_assert_near (model->mesh->xyz[node], rw_vec3 (0, 0, 1), 1e-9);

  g_autofree char *after = rw_test_snapshot (model);
  rw_model_revert (model, edit);
  rw_test_assert_snapshot (model, before);
  g_autoptr (RwEdit) again = idealize (model, &error);
  rw_model_apply (model, again);
  rw_test_assert_snapshot (model, after);
}

static void
test_cancels (void)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (60, 40, 2), 3, 2, 1, 1);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_cancellable_cancel (cancellable);
  RwIdealSettings settings = { .size = 8, .ratio = 3 };
  g_assert_null (
      rw_idealize (model, model, &settings, &(RwTask){ .cancellable = cancellable }, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/idealize/cut-is-the-best-subset", test_cut_is_the_best_subset);
  g_test_add_func ("/idealize/plate-keeps-groups-and-is-undone",
                   test_plate_keeps_groups_and_is_undone);
  g_test_add_func ("/idealize/cancels", test_cancels);
  return g_test_run ();
}
