#pragma once

/* What becomes of each condition in an edit. Regions follow by their labels; this does the rest. */

#include "core/carry/rw-delta.h"

/* Gives the sealed edit an analysis of its own, with entries carried and lost conditions dropped.
 */
void rw_conditions_carry (RwDelta *delta);
