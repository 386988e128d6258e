/* What the solver does with little memory, with more threads, and when it is stopped. */

#include "core/base/rw-machine.h"
#include "core/carry/rw-setup.h"
#include "core/deform/rw-cholesky.h"
#include "core/solve/rw-results.h"
#include "tests/support/rw-test-models.h"

#include <gio/gio.h>
#include <sys/resource.h>

/* Couples each row to random others, so that no ordering keeps the factor sparse. */
static GArray *
make_tangle (int n_rows)
{
  GArray *terms = g_array_new (FALSE, FALSE, sizeof (RwMatrixTerm));
  for (int row = 0; row < n_rows; row++)
    for (int i = 0; i < (row > 0 ? 5 : 1); i++)
      {
        RwMatrixTerm term = { row, i == 0 ? row : g_test_rand_int_range (0, row),
                              i == 0 ? 1000 : 1 };
        g_array_append_val (terms, term);
      }
  return terms;
}

static void
test_large_factor_is_refused (void)
{
  int bad_row;
  rw_cholesky_free (rw_cholesky_new_take (10, make_tangle (10), NULL, &bad_row, NULL));
  g_autofree char *sizes = NULL;
  g_assert_true (g_file_get_contents ("/proc/self/statm", &sizes, NULL, NULL));
  struct rlimit former, tight;
  getrlimit (RLIMIT_AS, &former);
  tight = (struct rlimit){ g_ascii_strtoull (sizes, NULL, 10) * getpagesize () + 250000000,
                           former.rlim_max };
  g_assert_cmpint (setrlimit (RLIMIT_AS, &tight), ==, 0);

  g_autoptr (GError) error = NULL;
  g_assert_cmpfloat (rw_machine_free_memory (), <, 260e6);
  g_assert_false (rw_cholesky_check_terms (1e7, NULL));
  g_assert_null (rw_cholesky_new_take (20000, make_tangle (20000), NULL, &bad_row, &error));
  setrlimit (RLIMIT_AS, &former);
  g_assert_error (error, RW_ERROR, RW_ERROR_LIMIT);
  g_assert_nonnull (strstr (error->message, "GB are free"));
}

static void
apply (RwModel *model, RwEdit *edit)
{
  rw_model_apply (model, edit);
  rw_edit_free (edit);
}

static RwModel *
make_column (void)
{
  RwModel *model = rw_test_box_new (rw_vec3 (4, 4, 30), 4, 4, 30, 1);
  RwMaterial material = { "steel", 1000, 0.3, NAN, NAN, NAN, NAN, RW_NONE, NULL, NULL };
  RwSetup clamp = {
    RW_CONDITION_SUPPORT, rw_test_group (model, "BOTTOM"), RW_FREEDOMS_MOVE, { 0 }
  };
  RwSetup push = { RW_CONDITION_FORCE, rw_test_group (model, "TOP"), 0, { 1, 2, 3 } };
  apply (model, rw_setup_material (model, RW_NONE, &material, NAN, NULL));
  apply (model, rw_setup_condition (model, &clamp, NULL));
  apply (model, rw_setup_condition (model, &push, NULL));
  return model;
}

static void
test_threads_assemble_alike (void)
{
  g_autoptr (RwModel) model = make_column ();
  g_setenv ("OMP_NUM_THREADS", "1", TRUE);
  g_autoptr (RwResults) alone = rw_model_solve (model, RW_NONE, NULL, NULL);
  g_unsetenv ("OMP_NUM_THREADS");
  g_autoptr (RwResults) together = rw_model_solve (model, RW_NONE, NULL, NULL);
  gsize size = sizeof (double) * 3 * alone->n_nodes;
  g_assert_cmpmem (alone->solution->values, size, together->solution->values, size);
  rw_test_assert_near (rw_results_total_reaction (together), rw_vec3 (-1, -2, -3), 1e-8);
}

static void
cancel_when_solving (double fraction G_GNUC_UNUSED, const char *stage, gpointer cancellable)
{
  if (g_str_equal (stage, "Solving"))
    g_cancellable_cancel (cancellable);
}

static void
test_stopping (void)
{
  g_autoptr (RwModel) model = make_column ();
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;
  RwTask task = { cancellable, cancel_when_solving, cancellable };
  g_assert_null (rw_model_solve (model, RW_NONE, &task, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/limits/memory", test_large_factor_is_refused);
  g_test_add_func ("/limits/threads", test_threads_assemble_alike);
  g_test_add_func ("/limits/stopping", test_stopping);
  return g_test_run ();
}
