#pragma once

#include "core/geom/rw-surface.h"

typedef struct
{
  RwVec3 centre;
  RwVec3 axes[2]; /* Unit, and square to each other. */
  double radii[2];
} RwEllipse;

/* The surface that stands square on the ellipse's plane along it. Borrows @ellipse. */
RwSurface rw_ellipse_cylinder (const RwEllipse *ellipse);
