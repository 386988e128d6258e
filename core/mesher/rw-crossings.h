#pragma once

/* Where coarse triangles on a thin or tightly curved wall pass through each other. */

#include "core/cad/rw-cad.h"
#include "core/mesher/rw-web.h"

/* The triangles (int) that cross another of the same solid, or are folded flat onto one.
 * Solids may interfere with each other in the part itself. */
GArray *rw_web_find_crossings (const RwWeb *web, const RwCad *cad);

/* Parts triangles that only touch, by moving their vertices a little off the true surface: out of
 * the material, or else into it. Returns whether no crossing is left. */
gboolean rw_web_part_contacts (RwWeb *web, const RwCad *cad);
