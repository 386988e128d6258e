#pragma once

/* What a pick near a corner, node, edge, centre or axis means, and the sign that shows it. */

#include "core/shapes/rw-landmarks.h"
#include "render/rw-pick.h"

typedef enum
{
  RW_SNAP_NONE,    /* Just the point under the pointer. */
  RW_SNAP_SURFACE, /* That point, with the normal of a curved analytic surface. */
  RW_SNAP_PLANE,
  RW_SNAP_AXIS, /* Of a cylinder or cone; the point is its end towards the viewer. */
  RW_SNAP_EDGE,
  RW_SNAP_NODE,
  RW_SNAP_CORNER,
  RW_SNAP_CENTRE, /* Of a circle or sphere. */
} RwSnapKind;

/* Each snaps to more than the one before. */
typedef enum
{
  RW_AIM_FREELY,
  RW_AIM_TO_PLACE,   /* At what is under the pointer or next to it in the picture. */
  RW_AIM_TO_DRILL,   /* Also at a circle's centre from its rim, and a bore's axis from its wall. */
  RW_AIM_TO_MEASURE, /* Also at the axis or centre of any round face. */
} RwAim;

typedef struct
{
  RwSnapKind kind;
  RwVec3 point;
  RwVec3 normal;    /* On the viewer's side: the face's, or along the axis of what is round. */
  RwVec3 direction; /* Of an axis or a straight edge; else zero. */
  RwVec3 far_end;   /* Of an axis. */
  double radius;    /* Of a circle, cylinder or sphere; else 0. */
  const RwRim *rim; /* Of an edge or a circle, borrowed from the landmarks; else NULL. */
  int patch;        /* Of a face or its axis or centre; else RW_NONE. */
} RwSnap;

/* FALSE where the pointer is near nothing. Without @landmarks, it aims freely. */
gboolean rw_snap_find (const RwScene *scene, const RwLandmarks *landmarks, const RwCamera *camera,
                       RwPixel pixel, RwAim aim, RwSnap *snap);

/* The skin under @pixel, or else within reach of it. */
gboolean rw_scene_pick_near (const RwScene *scene, const RwCamera *camera, RwPixel pixel,
                             RwHit *hit);

/* "corner", "axis"; NULL for RW_SNAP_NONE. */
const char *rw_snap_name (RwSnapKind kind);
