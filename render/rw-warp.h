#pragma once

/* A scene's drawing with some of its nodes shifted, for a drag. A frame rewrites the vertices that
 * move, and shares the pieces that stay. */

#include "render/rw-scene.h"

typedef struct RwWarp RwWarp;

/* @places (RwVec3) are those of the corner nodes that may shift. */
RwWarp *rw_warp_new (RwScene *scene, const GArray *places);
void rw_warp_free (RwWarp *warp);

const RwScene *rw_warp_scene (const RwWarp *warp);

/* @shifts has one for each place. */
RwDrawing *rw_warp_draw (const RwWarp *warp, const RwVec3 *shifts);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwWarp, rw_warp_free)
