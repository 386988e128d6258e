#pragma once

/* Frees a complex from its recognised surfaces, so that only groups, materials and the creases
 * between wide faces divide it. A face is *wide* where the envelope's radius cannot span it. */

#include "core/ops/simplify/rw-envelope.h"
#include "core/remesh/rw-extract.h"

typedef struct
{
  RwComplex *complex;
  int *old_tags;     /* By original simplex. */
  GArray *old_edges; /* int: the original ones that are kept. */
  float *standings;  /* By original vertex: the area of its largest wide face, or 0. */
  const RwEnvelope *envelope;
} RwLoosening;

/* Makes all triangles and edges loose, drops the edges that need not be kept, and pins the corners
 * of groups. @radii is by vertex. */
RwLoosening *rw_loosen (RwExtract *extract, const double *radii);
void rw_loosening_free (RwLoosening *loosening);

/* Ends that: triangles and edges get the old surfaces and curves as carriers, for new mid-side
 * nodes. The complex then borrows both arguments. */
void rw_fasten (RwLoosening *loosening, const RwEnvelope *envelope);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwLoosening, rw_loosening_free)
