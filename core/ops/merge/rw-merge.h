#pragma once

#include "core/ops/rw-operator.h"

/* Joins the model of another file to this one. */
extern const RwOperator rw_merge_operator;

/* These make the second part from dimensions: of solids on a solid, and of shells on a shell. */
extern const RwOperator rw_rib_operator;
extern const RwOperator rw_boss_operator;
extern const RwOperator rw_plate_operator;
