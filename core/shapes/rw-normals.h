#pragma once

/* Normals at the corners of freeform facets. Those between the same creases agree. */

#include "core/shapes/rw-partition.h"

typedef struct
{
  RwVec3 normal; /* On the side of its facet's. */
  guint8 known;
  guint8 open; /* At the patch's border or a crease. */
} RwCornerNormal;

/* Returns one for each use of a point, zero in analytic patches. */
RwCornerNormal *rw_partition_estimate_normals (const RwPartition *partition);
