#include "core/deform/rw-sparse.h"

static RwSparse *
sparse_new_empty (int n_rows)
{
  RwSparse *matrix = g_new (RwSparse, 1);
  *matrix = (RwSparse){ n_rows, g_new0 (int, n_rows + 1),
                        g_array_sized_new (FALSE, FALSE, sizeof (RwMatrixTerm), n_rows + 1) };
  return matrix;
}

/* Rows are filled in order. @ends has, by column, the place after its latest term. */
static void
add_to_last_row (RwSparse *matrix, int *ends, RwMatrixTerm term)
{
  if (ends[term.column] > matrix->starts[term.row])
    g_array_index (matrix->terms, RwMatrixTerm, ends[term.column] - 1).value += term.value;
  else
    ends[term.column] = (int) g_array_append_val (matrix->terms, term)->len;
}

RwSparse *
rw_sparse_new (int n_rows, const GArray *terms)
{
  g_autofree guint *last_of_row = g_new0 (guint, n_rows + 1);
  g_autofree guint *earlier = g_new (guint, terms->len + 1);
  for (guint i = 0; i < terms->len; i++)
    {
      guint *last = &last_of_row[g_array_index (terms, RwMatrixTerm, i).row];
      earlier[i] = *last;
      *last = i + 1;
    }

  RwSparse *matrix = sparse_new_empty (n_rows);
  g_autofree int *ends = g_new0 (int, n_rows + 1);
  for (int row = 0; row < n_rows; row++)
    {
      for (guint rank = last_of_row[row]; rank > 0; rank = earlier[rank - 1])
        add_to_last_row (matrix, ends, g_array_index (terms, RwMatrixTerm, rank - 1));
      matrix->starts[row + 1] = (int) matrix->terms->len;
    }
  return matrix;
}

RwSparse *
rw_sparse_product (const RwSparse *left, const RwSparse *right)
{
  RwSparse *product = sparse_new_empty (left->n_rows);
  g_autofree int *ends = g_new0 (int, left->n_rows + 1);
  for (int row = 0; row < left->n_rows; row++)
    {
      RW_FOREACH_TERM (left, row, a)
        RW_FOREACH_TERM (right, a->column, b)
          add_to_last_row (product, ends, (RwMatrixTerm){ row, b->column, a->value * b->value });
      product->starts[row + 1] = (int) product->terms->len;
    }
  return product;
}

void
rw_sparse_free (RwSparse *matrix)
{
  if (matrix == NULL)
    return;
  g_free (matrix->starts);
  g_array_unref (matrix->terms);
  g_free (matrix);
}

void
rw_sparse_apply (const RwSparse *matrix, RwVec3 *vectors)
{
  g_autofree RwVec3 *given = g_memdup2 (vectors, matrix->n_rows * sizeof (RwVec3));
  for (int row = 0; row < matrix->n_rows; row++)
    {
      vectors[row] = (RwVec3){ 0 };
      RW_FOREACH_TERM (matrix, row, term)
        vectors[row] = rw_add_scaled (vectors[row], given[term->column], term->value);
    }
}
