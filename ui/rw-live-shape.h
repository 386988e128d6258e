#pragma once

/* The model as it follows the deform tool's knobs. The equations are factored off the main thread
 * once the tool has its point; each frame then only back-substitutes, and shifts the picture. The
 * true preview takes over when it is ready.
 *
 * The signal "prepared" tells that the knobs have changed. */

#include "render/rw-handles.h"
#include "ui/rw-tool.h"
#include "ui/rw-view.h"
#include "ui/rw-viewport.h"

#define RW_TYPE_LIVE_SHAPE (rw_live_shape_get_type ())
G_DECLARE_FINAL_TYPE (RwLiveShape, rw_live_shape, RW, LIVE_SHAPE, GObject)

RwLiveShape *rw_live_shape_new (RwViewport *viewport, RwView *view, RwTool *tool);

/* Turns the knob of the deform tool's point into those of its motion. */
void rw_live_shape_adapt_handles (RwLiveShape *self, RwHandles *handles);
