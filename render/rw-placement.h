#pragma once

/* How clicks on the model give a tool its point and directions. */

#include "core/ops/rw-operator.h"
#include "render/rw-snap.h"

typedef enum
{
  RW_PLANE_ACROSS_FACE,
  RW_PLANE_ALONG_FACE,
  RW_PLANE_THREE_POINTS,
} RwPlaneMode;

typedef struct
{
  RwPlaneMode mode; /* Counts only for a tool with a plane. */
  int n_points;     /* Of three, so far. */
  RwVec3 points[2];
} RwPlacement;

/* The parameter that is the normal of the tool's plane, or NULL. */
const RwParam *rw_plane_param (const RwOperator *op);

/* Starts in the mode that the operator declares. */
RwPlacement rw_placement_for (const RwOperator *op);

/* Takes a click. Returns whether it completes a placement, and so has changed @args. A point that
 * would leave the plane undefined is passed over. */
gboolean rw_placement_click (RwPlacement *placement, const RwHit *hit, const RwCamera *camera,
                             RwArgs *args);

/* What a click snaps to for this operator. */
RwAim rw_placement_aim (const RwOperator *op);

/* The parameter whose points stand for sharp chains, or NULL. */
const RwParam *rw_chains_param (const RwOperator *op);

/* RwSegment: the sharp chain nearest to @p, which may be empty. */
GArray *rw_chain_near (const RwOutline *outline, RwVec3 p);

/* Adds a point for that chain to @args, or takes away those that it has. FALSE where there is none.
 */
gboolean rw_placement_toggle_chain (const RwOutline *outline, RwVec3 p, RwArgs *args);

/* The parameter whose points are plain places on the model, or NULL. */
const RwParam *rw_spots_param (const RwOperator *op);

/* Adds @p to those in @args, or takes away one that is seen next to it. */
void rw_placement_toggle_spot (const RwCamera *camera, RwVec3 p, RwArgs *args);
