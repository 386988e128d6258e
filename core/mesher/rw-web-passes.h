#pragma once

/* Brings a web to its sizes, by sweeps of local operations. */

#include "core/mesher/rw-web-local.h"

/* Takes out surplus vertices, those that are too near each other, and corners that are to merge. */
void rw_web_coarsen (const RwRemesher *remesher);

/* Splits the links that are too long. */
void rw_web_refine_curves (const RwRemesher *remesher);

/* Moves astray vertices onto their true curves and surfaces, where there is room. */
void rw_web_settle_strays (const RwRemesher *remesher);

/* Fills one face, whose curves are locked, with as many even triangles as its sizes ask for. */
void rw_web_remesh_face (const RwRemesher *remesher, const RwTask *task);

/* Works on the worst triangles, also by moving vertices along curves. */
void rw_web_mend (const RwRemesher *remesher);
