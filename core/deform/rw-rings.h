#pragma once

/* Rounds sharp edges by freeing rings of facets around them, under the tangent objective. The only
 * force that it relieves is the crease's own, so curved faces keep their shape. */

#include "core/deform/rw-following.h"

/* Rounds the chains nearest to @points. Returns the moves (RwMove), and appends to @blend the
 * facets that bend (const RwFooting *). */
GArray *rw_rings_plan (const RwFootings *footings, const RwVec3 *points, int n_points, int n_rings,
                       GPtrArray *blend, const RwTask *task, GError **error);
