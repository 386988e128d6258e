#pragma once

/* The free-form fillet: rings of elements around sharp edges relax into a tangent blend. */

#include "core/ops/rw-operator.h"

/* Rounds the chains nearest to @edge_points. @args gives name, size and force. */
RwEdit *rw_plan_ring_fillet (const RwModel *model, const RwVec3 *edge_points, int n_points,
                             int rings, const RwArgs *args, const RwTask *task, GError **error);
