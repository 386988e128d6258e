#pragma once

#include "core/mesh/rw-measure.h"

/* As rw_cell_distortion, for shells and solids of every quadratic kind. Nodes at the centres of
 * faces and bodies are left aside. */
double rw_curved_cell_distortion (RwCellKind kind, const RwVec3 *points);
