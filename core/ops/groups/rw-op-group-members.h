#pragma once

#include "core/ops/groups/rw-selection.h"
#include "core/ops/rw-operator.h"

/* The members that the flags of rw_operator_group give a new group: what all its selecting flags
 * have in common, united with, intersected with and less other groups. It may be empty. */
RwSelection *rw_op_group_select (const RwModel *model, const RwArgs *args, GError **error);
