#pragma once

/* The local operations on a web. None folds it, changes its topology or loses a curve. They judge
 * folds between neighbours and not against the reference, whose slivers lean any way. */

#include "core/mesher/rw-reference.h"
#include "core/mesher/rw-size-map.h"
#include "core/remesh/rw-change.h"

/* A web whose faces and curves are those of the reference. */
typedef struct
{
  RwWeb *web;
  const RwReference *reference;
  const RwSizeMap *sizes;
  double pinch; /* In sizes: curves this near each other may be joined at a point. */
} RwRemesher;

/* An edge's length in sizes. */
static inline double
rw_web_span (const RwWeb *web, int a, int b)
{
  return 2 * rw_web_length (web, a, b) / (web->vertices[a].size + web->vertices[b].size);
}

static inline gboolean
rw_web_is_fixed (const RwWeb *web, int vertex)
{
  return web->vertices[vertex].locked || web->vertices[vertex].corner != RW_NONE;
}

/* Splits an edge at its middle, on its true curve or surface if that folds nothing. */
int rw_web_bisect (const RwRemesher *remesher, int a, int b);

/* Merges @from into @to: from a face into anything, along a curve, or into its own corner. No edge
 * grows past @longest sizes, or past the longest that there was. */
gboolean rw_web_collapse (const RwRemesher *remesher, int from, int to, RwDemand demand,
                          double longest);

/* Merges a vertex of free curves into one of other curves, if that betters the worst triangle. */
gboolean rw_web_pinch (const RwRemesher *remesher, int from, int to);

/* Flips where shape and closeness to the reference gain in sum, until no flip does. */
void rw_web_flip_all (const RwRemesher *remesher);
void rw_web_flip_around (const RwRemesher *remesher, int vertex);

/* Moves a vertex to the point of its curve or face that is nearest to @p. */
gboolean rw_web_move (const RwRemesher *remesher, int vertex, RwVec3 p, RwDemand demand);
