#include "core/deform/rw-cholesky.h"

#include "core/base/rw-machine.h"

#include <dlfcn.h>
#include <gio/gio.h>
#include <math.h>
#include <sched.h>
#include <string.h>
#include <suitesparse/cholmod.h>

#define LIBRARY_NAME "libcholmod.so." G_STRINGIFY (CHOLMOD_MAIN_VERSION)

/* Below this many operations, threads gain nothing and the factor is small. */
#define LARGE_WORK 2e9
#define BLAS_BUFFER_BYTES 135e6

/* clang-format off */
#define FOR_EACH_FUNCTION(DO) \
  DO (start) DO (finish) DO (allocate_triplet) DO (triplet_to_sparse) DO (analyze) \
  DO (factorize_p) DO (solve) DO (free_triplet) DO (free_sparse) DO (free_factor) DO (free_dense)
/* clang-format on */

#define DECLARE_FUNCTION(name) __typeof__ (cholmod_l_##name) *(name);
#define FIND_FUNCTION(name) cholmod.name = dlsym (library, "cholmod_l_" #name);

static struct
{
  FOR_EACH_FUNCTION (DECLARE_FUNCTION)
} cholmod;

/* NULL where CHOLMOD stands on another BLAS, or has no OpenMP. */
static void (*set_blas_threads) (int count);
static void (*set_openmp_levels) (int count);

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
  set_blas_threads = dlsym (library, "openblas_set_num_threads");
  set_openmp_levels = dlsym (library, "omp_set_max_active_levels");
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
      ((SuiteSparse_long *) triplet->i)[i] = terms[i].row;
      ((SuiteSparse_long *) triplet->j)[i] = terms[i].column;
      ((double *) triplet->x)[i] = terms[i].value;
    }
  triplet->nnz = n_terms;
  cholmod_sparse *matrix = cholmod.triplet_to_sparse (triplet, 0, common);
  cholmod.free_triplet (&triplet, common);
  return matrix;
}

static gboolean
check_memory (double bytes, GError **error)
{
  double room = rw_machine_free_memory ();
  return bytes <= room
         || rw_fail (error, RW_ERROR_LIMIT,
                     "The equations need at least %.1f GB of memory, and %.1f GB are free",
                     bytes / 1e9, room / 1e9);
}

gboolean
rw_cholesky_check_terms (double n_terms, GError **error)
{
  /* The terms, CHOLMOD's triplets, and two copies of its matrix. */
  const double bytes_per_term = sizeof (RwMatrixTerm) + 24 + 2 * 16;
  return n_terms < G_MAXUINT
             ? check_memory (n_terms * bytes_per_term + BLAS_BUFFER_BYTES, error)
             : rw_fail (error, RW_ERROR_LIMIT, "The equations have over %u terms", G_MAXUINT);
}

static RwCholesky *
start (GError **error)
{
  static GOnce loading = G_ONCE_INIT;
  const char *failure = g_once (&loading, load_library, NULL);
  if (failure != NULL)
    {
      rw_fail (error, RW_ERROR_FAILED, "Cannot load the equation solver: %s", failure);
      return NULL;
    }
  /* CHOLMOD would copy with four threads of its own, which fight with those of the BLAS. */
  if (set_openmp_levels != NULL)
    set_openmp_levels (0);

  RwCholesky *cholesky = g_new0 (RwCholesky, 1);
  cholmod.start (&cholesky->common);
  cholesky->common.print = 0;
  cholesky->common.final_ll = TRUE; /* LDL' would accept an indefinite matrix. */
  cholesky->common.quick_return_if_not_posdef = TRUE;
  return cholesky;
}

/* CHOLMOD cannot be interrupted, but it adds a shift to the diagonal block by block, and stops at
 * the first block that is not positive. */
static void
spoil_shift (GCancellable *cancellable G_GNUC_UNUSED, gpointer shift)
{
  *(double *) shift = -G_MAXDOUBLE;
}

static void
factor_numbers (RwCholesky *cholesky, cholmod_sparse *matrix, int n_threads, const RwTask *task)
{
  double shift[2] = { 0, 0 };
  GCancellable *cancellable = task != NULL ? task->cancellable : NULL;
  gulong handler = cancellable != NULL
                       ? g_cancellable_connect (cancellable, G_CALLBACK (spoil_shift), shift, NULL)
                       : 0;
  gboolean is_threaded = n_threads > 1 && set_blas_threads != NULL;
  if (is_threaded)
    set_blas_threads (n_threads);
  cholmod.factorize_p (matrix, shift, NULL, 0, cholesky->factor, &cholesky->common);
  if (is_threaded)
    set_blas_threads (1);
  g_cancellable_disconnect (cancellable, handler);
}

static gboolean
factor (RwCholesky *cholesky, cholmod_sparse *matrix, const RwTask *task, GError **error)
{
  cholmod_common *common = &cholesky->common;
  if (!rw_task_step (task, 0.2, "Ordering the equations", error))
    return FALSE;
  cholesky->factor = matrix != NULL ? cholmod.analyze (matrix, common) : NULL;
  if (cholesky->factor == NULL)
    return fail_with_status (cholesky, error);

  gboolean is_large = common->fl > LARGE_WORK;
  int n_threads = is_large ? rw_machine_threads () : 1;
  double n_numbers = (double) (cholesky->factor->xsize + cholesky->factor->maxcsize)
                     + 4.0 * (double) matrix->nzmax;
  if ((is_large
       && !check_memory (n_numbers * sizeof (double) + n_threads * BLAS_BUFFER_BYTES, error))
      || !rw_task_step (task, 0.4, "Solving", error))
    return FALSE;
  factor_numbers (cholesky, matrix, n_threads, task);
  return rw_task_step (task, 0.85, "Solving", error)
         && (common->status == CHOLMOD_OK || fail_with_status (cholesky, error));
}

RwCholesky *
rw_cholesky_new (int n_rows, const RwMatrixTerm *terms, gsize n_terms, GError **error)
{
  GArray *copy = g_array_new (FALSE, FALSE, sizeof (RwMatrixTerm));
  int bad_row;
  return rw_cholesky_new_take (n_rows, g_array_append_vals (copy, terms, n_terms), NULL, &bad_row,
                               error);
}

RwCholesky *
rw_cholesky_new_take (int n_rows, GArray *terms, const RwTask *task, int *bad_row, GError **error)
{
  g_autoptr (RwCholesky) cholesky = start (error);
  cholmod_sparse *matrix = cholesky != NULL ? assemble (n_rows, (const RwMatrixTerm *) terms->data,
                                                        terms->len, &cholesky->common)
                                            : NULL;
  g_array_unref (terms);
  *bad_row = -1;
  if (cholesky == NULL)
    return NULL;
  gboolean factored = factor (cholesky, matrix, task, error);
  if (cholesky->factor != NULL && cholesky->common.status == CHOLMOD_NOT_POSDEF
      && !rw_task_is_cancelled (task))
    *bad_row = (int) ((SuiteSparse_long *) cholesky->factor->Perm)[cholesky->factor->minor];
  cholmod.free_sparse (&matrix, &cholesky->common);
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
