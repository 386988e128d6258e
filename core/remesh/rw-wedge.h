#pragma once

#include "core/remesh/rw-complex.h"

/* Whether a body lies in a knife edge: between two kept facets that share a vertex and close at so
 * small an angle that no element between them can meet the bar, however small it is. */
gboolean rw_is_in_knife_edge (const RwComplex *complex, int body);
