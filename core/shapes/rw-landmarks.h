#pragma once

/* What a pick can snap to in a whole model: its surfaces, and the lines, circles and other curves
 * that bound them. Landmarks never read the model once they are made, and never change. */

#include "core/shapes/rw-chain.h"
#include "core/shapes/rw-outline.h"

/* A stretch of a sharp, free or tangent border that has one shape. */
typedef struct
{
  RwRunKind kind;
  GArray *segments; /* RwSegment, head to tail. */
  gboolean closed;  /* It has no corner. */
  RwCircle circle;  /* Of an arc. */
  double length;
} RwRim;

typedef struct
{
  double area;
  RwVec3 ends[2]; /* Of a cylinder's or cone's axis, as far as the patch goes. */
  gboolean wraps; /* It goes about half way round that axis, or further. */
} RwPatchExtent;

typedef struct RwGathering RwGathering;

typedef struct
{
  RwGathering *gathering; /* Until they are finished. */
  RwShapes *shapes;
  RwOutline *outline;
  GArray *rims;           /* RwRim */
  GHashTable *rim_of;     /* A pair table, by an edge's ends. */
  RwPatchExtent *extents; /* By patch. */
} RwLandmarks;

RwLandmarks *rw_landmarks_new (const RwModel *model);

/* The same in steps, so that other work need not wait. Each gathering is short and reads the model,
 * which must stand as it did at the beginning; the last returns TRUE. Finishing takes longest, and
 * does not read it. */
RwLandmarks *rw_landmarks_begin (const RwModel *model);
gboolean rw_landmarks_gather (RwLandmarks *landmarks);
void rw_landmarks_finish (RwLandmarks *landmarks);

RwLandmarks *rw_landmarks_ref (RwLandmarks *landmarks);
void rw_landmarks_unref (RwLandmarks *landmarks);

/* The patch of the facet that has these corners, or RW_NONE. */
int rw_landmarks_find_patch (const RwLandmarks *landmarks, const RwVec3 *corners, int n_corners);

/* The nearest rim and its point nearest to @p, or NULL where the model has none. */
const RwRim *rw_landmarks_nearest_rim (const RwLandmarks *landmarks, RwVec3 p, RwVec3 *nearest);

/* Where a rim starts (@end 0) or ends (1). */
RwVec3 rw_rim_end (const RwRim *rim, int end);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwLandmarks, rw_landmarks_unref)
