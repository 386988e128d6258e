#include "core/shapes/rw-least-squares.h"

#include <stdlib.h>

void
rw_least_squares_add (RwLeastSquares *system, const double *row, double value)
{
  for (int i = 0; i < system->n; i++)
    {
      for (int k = 0; k <= i; k++)
        system->matrix[i][k] += row[i] * row[k];
      system->right[i] += row[i] * value;
    }
}

gboolean
rw_least_squares_solve (const RwLeastSquares *system, double damping, double *unknowns)
{
  double factor[RW_MAX_UNKNOWNS][RW_MAX_UNKNOWNS] = { 0 }; /* Cholesky's. */
  for (int i = 0; i < system->n; i++)
    {
      double pivot = system->matrix[i][i] * (1 + damping), rest = system->right[i];
      for (int k = 0; k < i; k++)
        {
          double sum = system->matrix[i][k];
          for (int j = 0; j < k; j++)
            sum -= factor[i][j] * factor[k][j];
          factor[i][k] = sum / factor[k][k];
          pivot -= factor[i][k] * factor[i][k];
          rest -= factor[i][k] * unknowns[k];
        }
      if (!(pivot > 1e-15 * system->matrix[i][i]))
        return FALSE;
      factor[i][i] = sqrt (pivot);
      unknowns[i] = rest / factor[i][i];
    }
  for (int i = system->n - 1; i >= 0; i--)
    {
      for (int k = i + 1; k < system->n; k++)
        unknowns[i] -= factor[k][i] * unknowns[k];
      unknowns[i] /= factor[i][i];
    }
  return TRUE;
}

static int
compare_doubles (const void *a, const void *b)
{
  double left = *(const double *) a, right = *(const double *) b;
  return (left > right) - (left < right);
}

double
rw_quantile (double *values, int n, double share)
{
  qsort (values, n, sizeof (double), compare_doubles);
  return values[(int) (share * (n - 1))];
}
