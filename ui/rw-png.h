#pragma once

#include "render/rw-renderer.h"

/* Encodes the @pixels that were drawn of @frame. It needs no display. */
GBytes *rw_png_encode (const RwFrame *frame, GBytes *pixels);
