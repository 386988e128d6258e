#pragma once

/* Makes the tool's surfaces part of the complex. */

#include "core/base/rw-error.h"
#include "core/remesh/rw-complex.h"

/* Flags as `taken` the bodies that the tool may reach. */
void rw_take_candidates (RwComplex *complex);

/* Cuts the taken simplices along one surface of the tool and lets go of those on its positive side.
 * Vertices near it are moved onto it, edges that still cross it are split, and the facets between
 * become simplices. */
gboolean rw_imprint (RwComplex *complex, int tool_surface, GError **error);

/* The same for a crack's own surface: what is taken afterwards is the facets on it. */
gboolean rw_imprint_sheet (RwComplex *complex, GError **error);

/* Values of a facet's `taken` for a crack: which of its sides is the minus side. */
enum
{
  RW_MINUS_BEHIND = 1,
  RW_MINUS_AHEAD = 2
};
