#pragma once

#include "core/ops/rw-operator.h"

/* Changes the order of all cells, or splits them into tetrahedra and triangles, or both. */
extern const RwOperator rw_convert_operator;
