#pragma once

/* The inner nodes of a volume: a body-centred cubic lattice, whose tetrahedra are nearly regular.
 */

#include "core/geom/rw-vec3.h"

typedef struct
{
  int nodes[3];
  int entry; /* 1 where the normal points into the volume, -1 out of it, 0 inside it. */
} RwWall;

/* Appends to @points (RwVec3) the nodes, for elements of @size, that are inside the walls and clear
 * of them. A wall may be a point. */
void rw_lattice_fill (GArray *points, const RwWall *walls, int n_walls, double size);
