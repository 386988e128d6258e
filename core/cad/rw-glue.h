#pragma once

#include "core/cad/rw-brep.h"

/* The same part, in which solids that touch share the faces between them. Faces are split along
 * each other's edges first. A solid for which that fails is left apart, with a warning. */
RwBrep *rw_brep_glue (RwBrep *brep, const RwTask *task, GError **error);
