#pragma once

#include "core/ops/rw-operator.h"

/* Makes, combines, renames, recolours or deletes a group. It is no tool, so it is not in the table.
 */
extern const RwOperator rw_operator_group;
