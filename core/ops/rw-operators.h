#pragma once

/* The table of operators, and the one way to run them. */

#include "core/ops/rw-operator.h"
#include "core/ops/rw-report.h"

/* In the order of help and of the window's tools; ended by NULL. */
extern const RwOperator *const rw_operators[];

/* NULL where there is none. */
const RwOperator *rw_operator_find (const char *name);

/* Checks @args, plans with their operator, carries loads and accepts the proposals of "propagate".
 * The edit is sealed and not yet applied. rw_carry_choose accepts other proposals without planning
 * again. @report may be NULL. */
RwEdit *rw_operator_run (const RwModel *model, const RwArgs *args, const RwTask *task,
                         RwReport **report, GError **error);
