#pragma once

/* Fills a closed surface with tetrahedra. TetGen runs in a helper process with a time limit, as it
 * keeps global state and crashes on input that crosses itself. */

#include "core/base/rw-error.h"
#include "core/base/rw-task.h"
#include "core/geom/rw-vec3.h"

/* @triangles holds three indices into @points (RwVec3) each, and is kept exactly: no point is added
 * on it. Points that no triangle uses are kept too. Inner points are appended to @points. Returns
 * four indices (int) for each tetrahedron, all of positive volume. All that the surface encloses is
 * filled, also what an inner shell of it does. On failure @points is as it was. */
GArray *rw_tetgen_fill (GArray *points, const int *triangles, int n_triangles, double seconds,
                        const RwTask *task, GError **error);
