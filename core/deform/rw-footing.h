#pragma once

/* The recognised surfaces that each node of a model stands on, and must stay on when it moves. */

#include "core/deform/rw-force-density.h"
#include "core/shapes/rw-shapes.h"

#define RW_MAX_HOLDS 5

typedef struct
{
  RwIndex nodes[RW_MAX_SIDE_NODES];
  RwCellKind kind;
  int patch;
  gboolean outer; /* Skin, which faces outward, or a shell. */
} RwFooting;

/* What holds one node. */
typedef struct
{
  int count;
  int patches[RW_MAX_HOLDS]; /* RW_NONE for a plane that keeps it on the border between tangent
                                patches. */
  RwSurface surfaces[RW_MAX_HOLDS];
  double heights[RW_MAX_HOLDS]; /* Its distance from each, which rounding or a straight edge may
                                   have left. */
} RwHolds;

typedef struct RwFootings RwFootings;

RwFootings *rw_footings_new (const RwModel *model);
void rw_footings_free (RwFootings *footings);

/* RwFooting: every facet. */
const GArray *rw_footings_facets (const RwFootings *footings);

const RwSurface *rw_footings_surface (const RwFootings *footings, int patch);

/* The outer facet nearest to @p; NULL where none is within its own size. */
const RwFooting *rw_footings_pick (const RwFootings *footings, RwVec3 p);

/* The first node in the same place. Twins move as one, so that lips stay closed. */
RwIndex rw_footings_first_twin (const RwFootings *footings, RwIndex node);

RwHolds rw_footings_holds (const RwFootings *footings, RwIndex node);

/* The nearest place to @p that all holds allow. @freedom, which may be NULL, receives what they
 * leave free. */
RwVec3 rw_holds_settle (const RwHolds *holds, RwVec3 p, RwFreedom *freedom);

/* Two surfaces count as tangent where their normals are within 9 degrees. */
gboolean rw_are_tangent (const RwSurface *a, const RwSurface *b, RwVec3 p);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwFootings, rw_footings_free)
