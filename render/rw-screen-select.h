#pragma once

/* Selections by a place in the picture. */

#include "core/ops/groups/rw-select.h"
#include "render/rw-pick.h"

/* The picture of the selector's model. */
typedef struct
{
  const RwScene *scene;
  RwCamera camera;
} RwPicture;

/* What has all its nodes between two corners: only what can be seen, unless @through. What a
 * section has cut away is never taken. */
RwSelection *rw_select_framed (RwSelector *selector, RwSort sort, const RwPicture *picture,
                               const RwPixel corners[2], gboolean through);

/* The one under @pixel; where no face is there, a node, edge or beam that passes close by. */
RwSelection *rw_select_clicked (RwSelector *selector, RwSort sort, const RwPicture *picture,
                                RwPixel pixel);

/* The outline of the frame. */
RwDrawing *rw_frame_draw (const RwCamera *camera, const RwPixel corners[2]);
