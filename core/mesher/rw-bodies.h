#pragma once

/* The solids of an existing mesh: what lies on each side of the triangles of its extract. */

#include "core/remesh/rw-extract.h"

typedef struct
{
  /* By simplex: the solids behind and ahead of a triangle, or RW_NONE. A tetrahedron's is first. */
  int (*sides)[2];
  GArray *tags; /* By solid: the tag of its tetrahedra; RW_NONE where it has none yet. */
} RwBodies;

/* Each connected set of tetrahedra that no kept triangle divides is one. */
RwBodies *rw_bodies_new (const RwComplex *complex);
void rw_bodies_free (RwBodies *bodies);

/* Makes solids of closed shells, however their triangles are turned; one inside another is a
 * cavity. It does nothing, and says so, if any shell is open. */
gboolean rw_bodies_fill_shells (RwBodies *bodies, const RwComplex *complex);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwBodies, rw_bodies_free)
