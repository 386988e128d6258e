#pragma once

/* Drawing without a display, through EGL. The driver is loaded only when this is called. */

#include "render/rw-renderer.h"

/* Rows of RGBA from the top down. */
GBytes *rw_offscreen_draw (const RwFrame *frame, GError **error);
