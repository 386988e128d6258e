#pragma once

/* Q is 1 for a regular cell, 0 for a flat one and negative for an inverted one. */

#include "core/mesh/rw-mesh.h"

/* Through the corners. Triangles and tetrahedra have the Q of rw-simplex.h; other shells and solids
 * have that of their worst corner's simplex over the regular cell's, at most 1. Other cells have 1.
 */
double rw_cell_quality (RwCellKind kind, const RwVec3 *points);
double rw_mesh_cell_quality (const RwMesh *mesh, RwIndex cell);

/* Starts as all zeros. */
typedef struct
{
  gint64 count;
  double worst, mean;
} RwQuality;

void rw_quality_add (RwQuality *quality, double q);

/* Of the elements of one dimension. */
RwQuality rw_mesh_quality (const RwMesh *mesh, int dimension);
