#pragma once

#include "core/model/rw-model.h"

/* By node, a displacement that parts the lips in @lip_groups (int) as a loaded crack would, and
 * fades into the material behind them. It is for display: no mechanics is solved. */
RwVec3 *rw_opening_new (const RwModel *model, const GArray *lip_groups);
