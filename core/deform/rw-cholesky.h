#pragma once

/* Sparse symmetric positive definite systems, on CHOLMOD.
 *
 * The library is loaded at the first factorisation. Linked in, it would start OpenBLAS with every
 * command, and that takes a thread and 128 MB for each processor, and spins for ever where a limit
 * on memory refuses them. */

#include "core/base/rw-error.h"
#include "core/base/rw-task.h"

/* Terms at the same place add up. */
typedef struct
{
  int row, column; /* The row is at least the column. */
  double value;
} RwMatrixTerm;

typedef struct RwCholesky RwCholesky;

RwCholesky *rw_cholesky_new (int n_rows, const RwMatrixTerm *terms, gsize n_terms, GError **error);

/* For a system that may be large: it takes @terms (RwMatrixTerm) and frees them before it factors.
 * Where the matrix is not positive definite, @bad_row is the row that showed it; else -1. */
RwCholesky *rw_cholesky_new_take (int n_rows, GArray *terms, const RwTask *task, int *bad_row,
                                  GError **error);

/* Refuses, before they are made, more terms than there is memory to factor. */
gboolean rw_cholesky_check_terms (double n_terms, GError **error);

void rw_cholesky_free (RwCholesky *cholesky);

/* Replaces the right-hand side in @values with the solution. */
gboolean rw_cholesky_solve (RwCholesky *cholesky, double *values, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwCholesky, rw_cholesky_free)
