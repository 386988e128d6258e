#pragma once

/* Cracks while their lips are welded. */

#include "core/remesh/rw-complex.h"

/* Tags the edges at which a seam ends inside the material. */
void rw_mark_fronts (RwComplex *complex);

/* Whether an end of a shell's seam is a tip, where the lips stay joined. */
gboolean rw_vertex_is_tip (const RwComplex *complex, int vertex);

/* Splits each edge of a seam that joins two vertices of the front without being part of it: the
 * lips would share it. FALSE where one is left. */
gboolean rw_open_seams (RwComplex *complex);

/* Whether @middle stands a quarter of the way from @near to @far. */
gboolean rw_is_quarter_point (RwVec3 middle, RwVec3 near, RwVec3 far);
