#pragma once

#include "core/ops/rw-operator.h"

extern const RwOperator rw_fillet_operator;
extern const RwOperator rw_chamfer_operator;
