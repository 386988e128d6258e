#pragma once

/* Meshes a model anew. Its parameters also serve for CAD files, which are no model yet. */

#include "core/mesher/rw-mesher.h"
#include "core/ops/rw-operator.h"

extern const RwOperator rw_operator_mesh;

RwMeshSettings *rw_mesh_settings_from_args (const RwArgs *args, GError **error);

/* What the operator did to the topology; NULL for another's edit. */
const RwAdaptation *rw_edit_adaptation (RwEdit *edit);
