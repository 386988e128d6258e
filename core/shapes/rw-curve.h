#pragma once

/* The geometry of one run of a chain. */

#include "core/geom/rw-surface.h"
#include "core/shapes/rw-chain.h"

typedef struct RwCurve RwCurve;

/* The surfaces are copied, and either may be NULL. */
RwCurve *rw_curve_new (const RwChain *chain, const RwRun *run, const RwSurface *const surfaces[2]);
void rw_curve_free (RwCurve *curve);

RwVec3 rw_curve_project (const RwCurve *curve, RwVec3 p, RwVec3 *tangent);

/* The direction of two surfaces' intersection; zero unless both are analytic and cross at @p. */
RwVec3 rw_curve_crossing (const RwSurface *const surfaces[2], RwVec3 p);
