#pragma once

/* What a scene's pieces were drawn from, by which the next scene knows those that still hold. */

#include "render/rw-brush.h"
#include "render/rw-tint.h"
#include "render/rw-trail.h"

typedef struct RwCanvas RwCanvas;

/* Takes @trail. @tint, which may be NULL, and the brush's swatches must outlive the canvas. */
RwCanvas *rw_canvas_new (const RwBrush *brush, const RwTint *tint, RwTrail *trail);
void rw_canvas_free (RwCanvas *canvas);

const RwTrail *rw_canvas_trail (const RwCanvas *canvas);

/* Draws the pieces (RwPiece), which it lends. It shares what it can with @former, unless that is
 * NULL. */
const GPtrArray *rw_canvas_paint (RwCanvas *canvas, const RwBrush *brush, const RwCanvas *former);

/* Once it is painted: the origin of the pieces' drawings, and the bounds of the whole model. */
RwVec3 rw_canvas_origin (const RwCanvas *canvas);
RwBox rw_canvas_bounds (const RwCanvas *canvas);
