#pragma once

/* Bends the edges below a curved surface along with it, as thin layers of cells need. */

#include "core/base/rw-error.h"
#include "core/ops/convert/rw-middles.h"

/* Moves the new mid-side nodes of @cells (RwIndex, among the edit's added ones) within their
 * freedom, by force density. @movable gives those by new node, and NULL for the others. */
gboolean rw_spread_bulges (RwEdit *edit, const RwMesh *mesh, const GArray *cells,
                           const RwMiddle *const *movable, GError **error);
