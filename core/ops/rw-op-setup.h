#pragma once

/* The edits of core/carry/rw-setup.h, one for each call. It is no tool of the window, which has its
 * own forms for them, and so is not in the table of operators. */

#include "core/ops/rw-operator.h"

extern const RwOperator rw_operator_setup;
