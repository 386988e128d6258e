#pragma once

#include "core/mesher/rw-assembly.h"
#include "core/mesher/rw-size-map.h"

/* Fills each solid with tetrahedra, side by side. Solids that touch share their triangles, which
 * TetGen keeps, so they conform. */
gboolean rw_fill_volume (RwAssembly *assembly, const RwSizeMap *sizes,
                         const RwMeshSettings *settings, const RwTask *task, GError **error);
