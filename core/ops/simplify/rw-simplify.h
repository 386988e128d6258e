#pragma once

/* Removes vertices from shells, skin and interfaces, as far as an envelope round the old ones
 * allows. */

#include "core/ops/rw-operator.h"

extern const RwOperator rw_simplify_operator;
