#pragma once

/* Isoparametric shape functions. Local coordinates run from 0 to 1. A 27-node hexahedron is taken
 * through its first 20 nodes. None of this is for RW_CELL_OTHER. */

#include "core/geom/rw-vec3.h"
#include "core/mesh/rw-cell.h"

#define RW_MAX_SAMPLES 27

/* A point of a quadrature rule on a cell. */
typedef struct
{
  RwVec3 at;
  RwVec3 direction;     /* Unit: a face's normal, or a line's tangent. */
  double measure;       /* The length, area or volume that it stands for. */
  const double *shares; /* The shape functions there, by node. */
} RwSample;

void rw_basis_evaluate (RwCellKind kind, RwVec3 local, double shares[RW_MAX_CELL_NODES]);

/* The local coordinates of @p, or of its foot on a face or line; it may lie outside the cell.
 * FALSE where the cell is too flat or too curved there to tell. */
gboolean rw_basis_invert (RwCellKind kind, const RwVec3 *points, RwVec3 p, RwVec3 *local);

/* Returns the number of samples. They are exact for the force and moment of a pressure on a curved
 * face, and for the volume of a curved tetrahedron. */
int rw_basis_sample (RwCellKind kind, const RwVec3 *points, RwSample samples[RW_MAX_SAMPLES]);

/* The integral of each shape function: the consistent nodal loads of a unit density. Returns their
 * sum, which is the cell's measure. */
double rw_basis_integrate (RwCellKind kind, const RwVec3 *points, double loads[RW_MAX_CELL_NODES]);
