#include "core/geom/rw-scatter.h"

/* Of the largest eigenvalue: a plane's points, rounded to six digits, stay well below it. */
#define NEGLIGIBLE 1e-9

void
rw_scatter_add (RwScatter *scatter, RwVec3 offset, double weight)
{
  for (int i = 0; i < 3; i++)
    scatter->rows[i] = rw_add_scaled (scatter->rows[i], offset, weight * rw_component (offset, i));
}

RwVec3
rw_scatter_apply (const RwScatter *scatter, RwVec3 v)
{
  return rw_vec3 (rw_dot (scatter->rows[0], v), rw_dot (scatter->rows[1], v),
                  rw_dot (scatter->rows[2], v));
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
rw_scatter_axes (const RwScatter *scatter, RwVec3 axes[3])
{
  RwVec3 found[3] = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } };
  double matrix[3][3];
  for (int i = 0; i < 9; i++)
    matrix[i / 3][i % 3] = rw_component (scatter->rows[i / 3], i % 3);
  for (int turn = 0, idle = 0; turn < 60 && idle < 3; turn++)
    idle = rotate (matrix, found, turn % 3, (turn + 1) % 3) ? 0 : idle + 1;

  int least = 0;
  for (int i = 1; i < 3; i++)
    if (matrix[i][i] < matrix[least][least])
      least = i;
  int next = (least + 1) % 3, last = (least + 2) % 3;
  gboolean ascending = matrix[next][next] <= matrix[last][last];
  axes[0] = found[least];
  axes[1] = found[ascending ? next : last];
  axes[2] = found[ascending ? last : next];
}

RwVec3
rw_scatter_solve (const RwScatter *scatter, RwVec3 target)
{
  RwVec3 axes[3], solution = { 0 };
  rw_scatter_axes (scatter, axes);

  double values[3], largest = 0;
  for (int i = 0; i < 3; i++)
    {
      values[i] = rw_dot (rw_scatter_apply (scatter, axes[i]), axes[i]);
      largest = fmax (largest, fabs (values[i]));
    }
  for (int i = 0; i < 3; i++)
    if (fabs (values[i]) > NEGLIGIBLE * largest)
      solution = rw_add_scaled (solution, axes[i], rw_dot (axes[i], target) / values[i]);
  return solution;
}
