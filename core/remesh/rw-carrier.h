#pragma once

/* The true geometry that a vertex or an edge must stay on. */

#include "core/deform/rw-force-density.h"
#include "core/remesh/rw-complex.h"

typedef struct
{
  int dimension; /* 0: fixed; 1: a curve; 2: a surface; 3: free. */
  int tag;       /* Of an edge on that curve, or a triangle on that surface. */
} RwCarrier;

RwCarrier rw_vertex_carrier (const RwComplex *complex, int vertex);
RwCarrier rw_edge_carrier (const RwComplex *complex, int a, int b);

/* A *loose* triangle or edge has no surface or curve. Nothing slides on it, and only the local
 * operations named for it change it. */
gboolean rw_carrier_is_loose (const RwComplex *complex, RwCarrier carrier);

/* Moves @p onto the carrier. FALSE where that cannot be done within @scale, the local size. */
gboolean rw_carrier_project (const RwComplex *complex, RwCarrier carrier, double scale, RwVec3 *p);

/* The directions along the carrier at @p. */
RwFreedom rw_carrier_freedom (const RwComplex *complex, RwCarrier carrier, double scale, RwVec3 p);

/* The sag of a chord, over its length. */
double rw_carrier_bend (const RwComplex *complex, RwCarrier carrier, RwVec3 a, RwVec3 b);

/* Whether a chord follows the carrier closely, or no less so than the edge that it stands for. */
gboolean rw_carrier_allows_chord (const RwComplex *complex, RwCarrier carrier, RwVec3 a, RwVec3 b,
                                  int old_a, int old_b);

/* A place at @p, with the size wanted there. */
RwPlace rw_place_at (const RwComplex *complex, RwVec3 p, double old_size);

/* The same for a point at @t along an edge. */
RwPlace rw_place_between (const RwComplex *complex, RwVec3 p, int a, int b, double t);

/* Whether a vertex may stand there: not in what the tool has taken. */
gboolean rw_place_is_allowed (const RwComplex *complex, const RwPlace *place);

/* Where a vertex reaches @surface along its carrier, within its size. */
gboolean rw_find_snap_target (const RwComplex *complex, int vertex, const RwSurface *surface,
                              RwPlace *to);

/* Where an edge, as it runs on @carrier, meets @surface. Its ends have the @heights over that. */
gboolean rw_find_crossing (const RwComplex *complex, RwCarrier carrier, int a, int b,
                           const RwSurface *surface, const double heights[2], RwPlace *at);
