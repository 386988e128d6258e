#pragma once

/* A selection as text, by the user's numbers: "4,9" for nodes or elements, "4-9,9-12" for edges,
 * "4-9-12" for a face. The corners of a face between two solids turn out of the one that is meant.
 */

#include "core/base/rw-error.h"
#include "core/ops/groups/rw-selection.h"

char *rw_member_list_format (const RwMesh *mesh, const RwSelection *selection);

/* Fails with RW_ERROR_USAGE, naming the first member that the mesh does not have. */
RwSelection *rw_member_list_parse (const RwMesh *mesh, RwSort sort, const char *text,
                                   GError **error);
