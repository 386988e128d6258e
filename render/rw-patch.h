#pragma once

/* One face as a surface, straight or curved, and the triangles that stand for it. */

#include "core/geom/rw-vec3.h"
#include "core/mesh/rw-cell.h"

#define RW_MAX_PATCH_DIVISIONS 4
#define RW_MAX_PATCH_PLACES ((RW_MAX_PATCH_DIVISIONS + 1) * (RW_MAX_PATCH_DIVISIONS + 1))
#define RW_MAX_PATCH_TRIANGLES (2 * RW_MAX_PATCH_DIVISIONS * RW_MAX_PATCH_DIVISIONS)

typedef struct
{
  RwCellKind kind; /* A triangle or a quadrilateral. */
  RwVec3 points[RW_MAX_SIDE_NODES];
} RwFacePatch;

/* From 0 to 1: u towards the second corner, v towards the last. */
typedef struct
{
  double u, v;
} RwFacePlace;

typedef struct
{
  int n_places, n_triangles;
  RwFacePlace places[RW_MAX_PATCH_PLACES];
  guint8 triangles[RW_MAX_PATCH_TRIANGLES][3];
} RwPatchGrid;

RwVec3 rw_patch_point (const RwFacePatch *patch, RwFacePlace place);
RwVec3 rw_patch_normal (const RwFacePatch *patch, RwFacePlace place);

/* The place at @along, from 0 to 1, on an edge. */
RwFacePlace rw_patch_on_edge (RwCellKind kind, int edge, double along);

/* Each falls to 0 on one edge of the face. */
void rw_patch_edge_distances (RwCellKind kind, RwFacePlace place, double distances[4]);

/* Whether any mid-side node is visibly off its chord. */
gboolean rw_patch_is_curved (const RwFacePatch *patch);

void rw_patch_grid (RwCellKind kind, int divisions, RwPatchGrid *grid);
