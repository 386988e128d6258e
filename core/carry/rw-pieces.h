#pragma once

/* Finds the pieces of a model that an edit sets loose. */

#include "core/carry/rw-delta.h"

/* Warns of each piece that lacks a support which the piece that it came from had. The whole model
 * is looked at only where the zone itself falls apart or loses a support. */
void rw_pieces_warn_of_loose (RwDelta *delta);
