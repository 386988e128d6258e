#pragma once

/* Divides a face's parameters into cells that are flat within the tolerance. A cell splits in one
 * direction at a time, so a cylinder becomes strips. */

#include "core/cad/rw-wireframe.h"

typedef struct
{
  GArray *leaves; /* RwBox */
  RwVec3
      density; /* Cells for a unit of u and of v: where both are scaled by it, cells are square. */
} RwQuadtree;

/* FALSE if there would be more cells than RW_CAD_MAX_TRIANGLES allows. A plane has no leaves. */
gboolean rw_quadtree_build (RwQuadtree *tree, const RwWireframe *wires, const RwBrepFace *face);
void rw_quadtree_clear (RwQuadtree *tree);
