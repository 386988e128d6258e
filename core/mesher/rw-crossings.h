#pragma once

/* Where coarse triangles on a thin or tightly curved wall pass through each other. */

#include "core/cad/rw-cad.h"
#include "core/mesher/rw-web.h"

/* The triangles (int) that cross another of the same solid, or are folded flat onto one. */
GArray *rw_web_find_crossings (const RwWeb *web, const RwCad *cad);
