#pragma once

/* Smooth curves through chains of edges: sharp edges, free edges, and borders of patches and
 * groups. */

#include "core/geom/rw-surface.h"
#include "core/mesh/rw-mesh.h"

typedef struct
{
  RwIndex ends[2]; /* Into the points. */
  gboolean has_middle;
  RwVec3 middle;
  int kind;                     /* Edges of different kinds never share a curve. */
  const RwSurface *surfaces[2]; /* Those that it lies on. Either may be NULL. */
} RwCurveEdge;

typedef struct RwCurves RwCurves;

/* Chains the edges, and ends a curve at each branch and kink, so that a point between two edges of
 * the same curve can slide along it. Straight runs stay straight and circles stay circles. Copies
 * its input. */
RwCurves *rw_curves_new (const RwVec3 *points, const RwCurveEdge *edges, int n_edges);

/* Curves that the caller knows already. They can only be projected on. */
typedef RwVec3 (*RwCurveProjector) (gconstpointer data, int curve, RwVec3 p, RwVec3 *tangent);
RwCurves *rw_curves_new_given (RwCurveProjector project, gconstpointer data);
void rw_curves_free (RwCurves *curves);

int rw_curves_count (const RwCurves *curves);
int rw_curves_of_edge (const RwCurves *curves, int edge);

/* The curve's point nearest to @p, which also lies on its surfaces. @tangent (unit) may be NULL. */
RwVec3 rw_curves_project (const RwCurves *curves, int curve, RwVec3 p, RwVec3 *tangent);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwCurves, rw_curves_free)
