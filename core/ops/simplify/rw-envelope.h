#pragma once

/* Keeps a changing surface near the old one. Each vertex that goes leaves a ball, which a triangle
 * or edge of its tag must go on touching. New triangles are also probed against the old ones.
 *
 * A change here lists only triangles and edges. */

#include "core/remesh/rw-change.h"

typedef struct RwEnvelope RwEnvelope;

/* Borrows @complex, and @radii, which has one for each vertex, later ones too. The old surface is
 * its triangles now. */
RwEnvelope *rw_envelope_new (const RwComplex *complex, const double *radii);
void rw_envelope_free (RwEnvelope *envelope);

/* How far @vertex would be from what @change adds, in its own radii. */
double rw_envelope_strain (const RwEnvelope *envelope, const RwChange *change, int vertex);

/* Whether all other balls would still be touched, and the new triangles be near old ones. */
gboolean rw_envelope_admits (RwEnvelope *envelope, const RwChange *change);

/* After @change was made as the simplices from @first on. @lost is the vertex that went, or
 * RW_NONE. */
void rw_envelope_follow (RwEnvelope *envelope, const RwChange *change, int first, int lost);

/* The greatest distance of a lost vertex from the triangle or edge that stands for it. */
double rw_envelope_deviation (const RwEnvelope *envelope);

/* Of an edge or triangle, which may have been removed. */
double rw_facet_distance (const RwComplex *complex, const RwSimplex *facet, RwVec3 p);

/* Of a triangle; unit. */
RwVec3 rw_unit_normal (const RwComplex *complex, const RwSimplex *triangle);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwEnvelope, rw_envelope_free)
