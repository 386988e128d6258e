#include "core/shapes/rw-least-squares.h"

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

void
rw_scatter_add (RwScatter *scatter, RwVec3 v)
{
  const double parts[] = { v.x, v.y, v.z };
  for (int i = 0; i < 3; i++)
    for (int k = 0; k < 3; k++)
      scatter->matrix[i][k] += parts[i] * parts[k];
}

/* Jacobi's rotation of the axes @p and @q, which clears the entry between them. */
static gboolean
rotate (double a[3][3], RwVec3 axes[3], int p, int q)
{
  if (!(fabs (a[p][q]) > 1e-17 * (fabs (a[p][p]) + fabs (a[q][q]))))
    return FALSE;
  int r = 3 - p - q;
  double theta = (a[q][q] - a[p][p]) / (2 * a[p][q]);
  double t = copysign (1, theta) / (fabs (theta) + sqrt (theta * theta + 1));
  double c = 1 / sqrt (t * t + 1), s = t * c, rp = a[r][p], rq = a[r][q];
  a[p][p] -= t * a[p][q];
  a[q][q] += t * a[p][q];
  a[p][q] = a[q][p] = 0;
  a[r][p] = a[p][r] = c * rp - s * rq;
  a[r][q] = a[q][r] = s * rp + c * rq;
  RwVec3 first = axes[p];
  axes[p] = rw_add_scaled (rw_scale (first, c), axes[q], -s);
  axes[q] = rw_add_scaled (rw_scale (first, s), axes[q], c);
  return TRUE;
}

void
rw_scatter_axes (RwScatter scatter, RwVec3 axes[3])
{
  RwVec3 found[3] = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } };
  for (int turn = 0, idle = 0; turn < 60 && idle < 3; turn++)
    idle = rotate (scatter.matrix, found, turn % 3, (turn + 1) % 3) ? 0 : idle + 1;

  int least = 0;
  for (int i = 1; i < 3; i++)
    if (scatter.matrix[i][i] < scatter.matrix[least][least])
      least = i;
  int next = (least + 1) % 3, last = (least + 2) % 3;
  gboolean ascending = scatter.matrix[next][next] <= scatter.matrix[last][last];
  axes[0] = found[least];
  axes[1] = found[ascending ? next : last];
  axes[2] = found[ascending ? last : next];
}
