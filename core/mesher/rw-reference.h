#pragma once

/* The true shape of each face and edge of an adapted topology. Any number of threads may ask. */

#include "core/mesher/rw-mct.h"

typedef struct RwReference RwReference;

/* Borrows @mct, which must stay as it is. */
RwReference *rw_reference_new (const RwMct *mct);
void rw_reference_free (RwReference *reference);

/* A point to bring onto a face, and what keeps it from jumping across a thin wall. */
typedef struct
{
  RwVec3 at;
  RwVec3 normal; /* Roughly the face's there, or zero. Receives the true one. */
  double size;
  int hint; /* A triangle near it, or RW_NONE. Receives the one under it. */
} RwFoot;

RwFoot rw_reference_on_face (const RwReference *reference, int face, RwFoot foot);

/* @tangent may be NULL. */
RwVec3 rw_reference_on_edge (const RwReference *reference, int edge, RwVec3 p, RwVec3 *tangent);

/* Whether the edge is locked, or kept by the user. */
gboolean rw_reference_is_held (const RwReference *reference, int edge);

/* Whether cells that are not meshed anew hold the edge, so that it cannot be divided. */
gboolean rw_reference_is_frozen (const RwReference *reference, int edge);

/* NULL unless the whole face is one plane. */
const RwSurface *rw_reference_plane (const RwReference *reference, int face);

/* The face as the engine takes it, for one thread at a time. It borrows @reference. @size is that
 * of its finest elements. */
RwSurface rw_reference_surface (RwReference *reference, int face, double size);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwReference, rw_reference_free)
