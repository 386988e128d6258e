#pragma once

/* Triangles of the wanted sizes on an adapted topology. They are made from the discrete model's own
 * by local operations, so the surface is closed at every step and crosses the deleted edges. */

#include "core/mesher/rw-web-local.h"

/* The reference's triangles, with nodes spaced along the curves and all else thinned out. */
RwWeb *rw_surface_mesh_start (const RwMct *mct, const RwReference *reference,
                              const RwSizeMap *sizes);

/* Meshes the faces side by side, then mends the worst triangles.
 * With @again, only the faces are meshed whose sizes have shrunk since. */
void rw_surface_mesh_fill (const RwRemesher *remesher, gboolean again, int n_threads,
                           const RwTask *task);
