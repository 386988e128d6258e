#pragma once

/* A surface of cubic triangles, as a signed distance. Any number of threads may query it. */

#include "core/geom/rw-surface.h"

typedef struct
{
  RwVec3 corners[3];
  RwVec3 controls[3][2]; /* Bezier's, of the side from each corner to the next. */
  gboolean turned;       /* Against the surface's normal. */
  guint8 open_sides;     /* Bits: past these the surface continues by its tangent plane, */
  guint8 open_corners;   /* and past these. */
} RwCubicTriangle;

typedef struct RwFreeform RwFreeform;

RwFreeform *rw_freeform_new (const RwCubicTriangle *triangles, int n_triangles);
void rw_freeform_free (RwFreeform *freeform);

/* It borrows @freeform. */
RwSurface rw_freeform_surface (const RwFreeform *freeform);
