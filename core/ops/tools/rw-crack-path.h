#pragma once

/* Cracks that are not flat: along facets of the mesh, or along a file of triangles. */

#include "core/base/rw-error.h"
#include "core/base/rw-task.h"
#include "core/model/rw-model.h"
#include "core/remesh/rw-tool.h"

/* The inner facets of the group @along; or with @against, the border between those two groups.
 * Fills @path, which borrows the result. */
RwSheet *rw_crack_path_from_groups (const RwModel *model, const char *along, const char *against,
                                    RwCrackPath *path, GError **error);

/* The triangles of a file in any format. */
RwSheet *rw_crack_path_from_file (const char *file, const RwTask *task, GError **error);
