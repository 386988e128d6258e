#pragma once

/* The second moments of weighted offsets: the normal matrix of a linear fit in space. */

#include "core/geom/rw-vec3.h"

typedef struct
{
  RwVec3 rows[3];
} RwScatter;

void rw_scatter_add (RwScatter *scatter, RwVec3 offset, double weight);
RwVec3 rw_scatter_apply (const RwScatter *scatter, RwVec3 v);

/* The unit eigenvectors, from that of least scatter to that of most. */
void rw_scatter_axes (const RwScatter *scatter, RwVec3 axes[3]);

/* The shortest vector that the matrix takes closest to @target. Offsets often lie in a plane or on
 * a line, and the directions that they do not span are left out. */
RwVec3 rw_scatter_solve (const RwScatter *scatter, RwVec3 target);
