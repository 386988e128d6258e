#include "core/carry/rw-scatter.h"

/* Of the largest eigenvalue: a plane's points, rounded to six digits, stay well below it. */
#define NEGLIGIBLE 1e-9
#define N_SWEEPS 6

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

/* Jacobi's rotation: turns two axes in their plane until the matrix does not couple them. */
static void
uncouple (const RwScatter *scatter, RwVec3 *a, RwVec3 *b)
{
  RwVec3 image = rw_scatter_apply (scatter, *a), old = *a;
  double coupling = rw_dot (image, *b);
  if (coupling == 0)
    return;
  double difference = rw_dot (image, *a) - rw_dot (rw_scatter_apply (scatter, *b), *b);
  double angle = difference != 0 ? atan (2 * coupling / difference) / 2 : G_PI_4;
  *a = rw_add_scaled (rw_scale (old, cos (angle)), *b, sin (angle));
  *b = rw_add_scaled (rw_scale (*b, cos (angle)), old, -sin (angle));
}

RwVec3
rw_scatter_solve (const RwScatter *scatter, RwVec3 target)
{
  RwVec3 axes[3] = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } }, solution = { 0 };
  for (int i = 0; i < 3 * N_SWEEPS; i++)
    uncouple (scatter, &axes[i % 3], &axes[(i + 1) % 3]);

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
