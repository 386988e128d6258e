#include "core/deform/rw-cholesky.h"

#include <dlfcn.h>
#include <sched.h>
#include <string.h>
#include <suitesparse/cholmod.h>

#define LIBRARY_NAME "libcholmod.so." G_STRINGIFY (CHOLMOD_MAIN_VERSION)

/* clang-format off */
#define FOR_EACH_FUNCTION(DO) \
  DO (start) DO (finish) DO (allocate_triplet) DO (triplet_to_sparse) DO (analyze) DO (factorize) \
  DO (solve) DO (free_triplet) DO (free_sparse) DO (free_factor) DO (free_dense)
/* clang-format on */

#define DECLARE_FUNCTION(name) __typeof__ (cholmod_##name) *(name);
#define FIND_FUNCTION(name) cholmod.name = dlsym (library, "cholmod_" #name);

static struct
{
  FOR_EACH_FUNCTION (DECLARE_FUNCTION)
} cholmod;

struct RwCholesky
{
  cholmod_common common;
  cholmod_factor *factor;
};

/* OpenBLAS counts the processors of the thread that loads it. Showing it one gives one buffer, and
 * results that do not depend on the machine; its environment variable cannot be set safely while
 * other threads run. */
static void *
open_on_one_processor (void)
{
  cpu_set_t allowed, one;
  int current = sched_getcpu ();
  gboolean narrowed = current >= 0 && sched_getaffinity (0, sizeof allowed, &allowed) == 0;
  if (narrowed)
    {
      CPU_ZERO (&one);
      CPU_SET (current, &one);
      sched_setaffinity (0, sizeof one, &one);
    }
  void *library = dlopen (LIBRARY_NAME, RTLD_LAZY | RTLD_LOCAL);
  if (narrowed)
    sched_setaffinity (0, sizeof allowed, &allowed);
  return library;
}

/* Returns why it failed, or NULL. */
static gpointer
load_library (gpointer unused G_GNUC_UNUSED)
{
  void *library = open_on_one_processor ();
  if (library == NULL)
    return g_strdup (dlerror ());
  FOR_EACH_FUNCTION (FIND_FUNCTION)
  return NULL;
}

static gboolean
fail_with_status (const RwCholesky *cholesky, GError **error)
{
  switch (cholesky->common.status)
    {
    case CHOLMOD_NOT_POSDEF:
      return rw_fail (error, RW_ERROR_FAILED, "The equations have no single solution");
    case CHOLMOD_OUT_OF_MEMORY:
    case CHOLMOD_TOO_LARGE:
      return rw_fail (error, RW_ERROR_LIMIT, "The equations do not fit in memory");
    default:
      return rw_fail (error, RW_ERROR_FAILED, "CHOLMOD failed with status %d",
                      cholesky->common.status);
    }
}

static cholmod_sparse *
assemble (int n_rows, const RwMatrixTerm *terms, gsize n_terms, cholmod_common *common)
{
  const int lower_half = -1;
  cholmod_triplet *triplet =
      cholmod.allocate_triplet (n_rows, n_rows, n_terms, lower_half, CHOLMOD_REAL, common);
  if (triplet == NULL)
    return NULL;
  for (gsize i = 0; i < n_terms; i++)
    {
      ((int *) triplet->i)[i] = terms[i].row;
      ((int *) triplet->j)[i] = terms[i].column;
      ((double *) triplet->x)[i] = terms[i].value;
    }
  triplet->nnz = n_terms;
  cholmod_sparse *matrix = cholmod.triplet_to_sparse (triplet, 0, common);
  cholmod.free_triplet (&triplet, common);
  return matrix;
}

RwCholesky *
rw_cholesky_new (int n_rows, const RwMatrixTerm *terms, gsize n_terms, GError **error)
{
  static GOnce loading = G_ONCE_INIT;
  const char *failure = g_once (&loading, load_library, NULL);
  if (failure != NULL)
    {
      rw_fail (error, RW_ERROR_FAILED, "Cannot load the equation solver: %s", failure);
      return NULL;
    }

  g_autoptr (RwCholesky) cholesky = g_new0 (RwCholesky, 1);
  cholmod_common *common = &cholesky->common;
  cholmod.start (common);
  common->print = 0;
  common->final_ll = TRUE; /* LDL' would accept an indefinite matrix. */

  cholmod_sparse *matrix = assemble (n_rows, terms, n_terms, common);
  if (matrix != NULL)
    cholesky->factor = cholmod.analyze (matrix, common);
  gboolean factored =
      (cholesky->factor != NULL && cholmod.factorize (matrix, cholesky->factor, common)
       && common->status == CHOLMOD_OK)
      || fail_with_status (cholesky, error);
  cholmod.free_sparse (&matrix, common);
  return factored ? g_steal_pointer (&cholesky) : NULL;
}

void
rw_cholesky_free (RwCholesky *cholesky)
{
  if (cholesky == NULL)
    return;
  cholmod.free_factor (&cholesky->factor, &cholesky->common);
  cholmod.finish (&cholesky->common);
  g_free (cholesky);
}

gboolean
rw_cholesky_solve (RwCholesky *cholesky, double *values, GError **error)
{
  size_t n = cholesky->factor->n;
  cholmod_dense right = { .nrow = n,
                          .ncol = 1,
                          .nzmax = n,
                          .d = n,
                          .x = values,
                          .xtype = CHOLMOD_REAL,
                          .dtype = CHOLMOD_DOUBLE };
  cholmod_dense *solution = cholmod.solve (CHOLMOD_A, cholesky->factor, &right, &cholesky->common);
  if (solution == NULL)
    return fail_with_status (cholesky, error);
  memcpy (values, solution->x, n * sizeof (double));
  cholmod.free_dense (&solution, &cholesky->common);
  return TRUE;
}
