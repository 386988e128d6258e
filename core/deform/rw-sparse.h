#pragma once

/* Square sparse matrices by rows, with just what force density needs. */

#include "core/deform/rw-cholesky.h"
#include "core/geom/rw-vec3.h"

typedef struct
{
  int n_rows;
  int *starts;   /* Into the terms: by row, and one past the last. */
  GArray *terms; /* RwMatrixTerm, on both sides of the diagonal. */
} RwSparse;

#define RW_FOREACH_TERM(matrix, of_row, term)                                                      \
  for (const RwMatrixTerm *term = rw_sparse_row (matrix, of_row);                                  \
       (term) < rw_sparse_row (matrix, (of_row) + 1); (term)++)

static inline const RwMatrixTerm *
rw_sparse_row (const RwSparse *matrix, int row)
{
  return (const RwMatrixTerm *) matrix->terms->data + matrix->starts[row];
}

/* @terms (RwMatrixTerm) are in any order; those in one place add up. */
RwSparse *rw_sparse_new (int n_rows, const GArray *terms);
RwSparse *rw_sparse_product (const RwSparse *left, const RwSparse *right);
void rw_sparse_free (RwSparse *matrix);

/* Replaces @vectors with the matrix times them. */
void rw_sparse_apply (const RwSparse *matrix, RwVec3 *vectors);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwSparse, rw_sparse_free)
