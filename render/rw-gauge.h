#pragma once

/* Measures between two snaps. A plane and a line count as endless; all else as its point. */

#include "render/rw-snap.h"

/* What does not apply is NAN. */
typedef struct
{
  double distance; /* The shortest. There is none where a plane meets the other. */
  RwVec3 ends[2];  /* Of that distance. */
  double gap;      /* The distance less the radii, where that is from wall to wall. */
  double angle;    /* From 0 to 90 degrees, between lines and planes. */
} RwGauging;

RwGauging rw_gauge (const RwSnap *a, const RwSnap *b);
