#pragma once

/* A form for each thing that the operator "setup" can add. Each is an operator with a few of that
 * one's parameters, so that it is previewed, applied and undone like any tool. */

#include "core/ops/rw-operator.h"

/* NULL past either end. */
const RwOperator *rw_setup_form (int index);
gboolean rw_is_setup_form (const RwOperator *op);

/* A form plans nothing itself: these are its values as those of `setup`, which a recipe knows. */
RwArgs *rw_setup_form_dup_args (const RwArgs *form);
