#pragma once

/* Numerics on a handful of unknowns, where a call into LAPACK costs more than the work. */

#include "core/geom/rw-vec3.h"

#define RW_MAX_UNKNOWNS 7

/* Normal equations. Start from { .n = unknowns }. */
typedef struct
{
  int n;
  double matrix[RW_MAX_UNKNOWNS][RW_MAX_UNKNOWNS]; /* The lower half. */
  double right[RW_MAX_UNKNOWNS];
} RwLeastSquares;

/* Asks that @row times the unknowns be @value. */
void rw_least_squares_add (RwLeastSquares *system, const double *row, double value);

/* With the diagonal raised by the share @damping. FALSE where the system is singular. */
gboolean rw_least_squares_solve (const RwLeastSquares *system, double damping, double *unknowns);

/* The value that this share of @values lies below. Sorts them. */
double rw_quantile (double *values, int n, double share);
