#pragma once

/* The surfaces that a node must stay on when it moves. */

#include "core/deform/rw-force-density.h"
#include "core/geom/rw-surface.h"

#define RW_MAX_HOLDS 6

typedef struct
{
  int id;                   /* The surface's, in its footings. */
  const RwSurface *surface; /* Borrowed. */
  RwVec3 shift;             /* Of the surface. */
  double height;            /* The node's distance from it: an offset, or what rounding left. */
} RwHold;

/* A hold that is tangent to earlier ones, or comes after the third, has no say. */
typedef struct
{
  int count;
  RwHold items[RW_MAX_HOLDS];
} RwHolds;

/* Holds a node at its distance from @surface, unless that id holds it already. */
void rw_holds_add (RwHolds *holds, int id, const RwSurface *surface, RwVec3 node);
gboolean rw_holds_have (const RwHolds *holds, int id);

/* How far @p must go along the surface's normal. @normal may be NULL. */
double rw_hold_gap (const RwHold *hold, RwVec3 p, RwVec3 *normal);

/* The nearest place to @p that all holds allow. @freedom, which may be NULL, receives what they
 * leave free. */
RwVec3 rw_holds_settle (const RwHolds *holds, RwVec3 p, RwFreedom *freedom);

/* Two surfaces count as tangent where their normals are within 9 degrees. */
gboolean rw_are_tangent (const RwSurface *a, const RwSurface *b, RwVec3 p);
