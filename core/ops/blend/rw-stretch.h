#pragma once

/* The stretches of sharp edge that picked points stand for. */

#include "core/base/rw-error.h"
#include "core/shapes/rw-outline.h"

typedef struct
{
  GArray *chain;     /* RwSegment */
  gboolean fades[2]; /* By end: the edge goes on, but too faintly to be blended. */
} RwStretch;

/* RwStretch: the chains nearest to @points (RwVec3), each once, and those that go on from them
 * nearly straight. A patch that lies on both sides of one is parted. */
GArray *rw_stretches_pick (RwShapes *shapes, const GArray *points, GError **error);
