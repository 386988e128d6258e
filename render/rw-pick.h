#pragma once

/* What lies under the pointer, in double precision. */

#include "render/rw-camera.h"
#include "render/rw-scene.h"

typedef struct
{
  RwVec3 point;
  RwVec3 normal; /* The face's, on the viewer's side; on a section, the section's. */
  RwFacePatch patch;
  RwNumber element;
  int group; /* The one that colours the face, or RW_NONE. */
  int shape; /* Its patch in the shapes of the scene's tint, or RW_NONE. */
} RwHit;

gboolean rw_scene_pick (const RwScene *scene, RwRay ray, RwHit *hit);

/* The direction in the hit face that follows an axis of the model, and of those the one that runs
 * most nearly across the picture. */
RwVec3 rw_hit_tangent (const RwHit *hit, const RwCamera *camera);

/* The highlight of the face. */
RwDrawing *rw_hit_draw (const RwHit *hit);
