#pragma once

#include "core/details/rw-details.h"
#include "core/ops/rw-operator.h"

/* Their `store` is for the command line, which reads or writes that file around the edit. */
extern const RwOperator rw_operator_defeature, rw_operator_restore;

/* Flags in @chosen the details that defeature's @args name. */
gboolean rw_defeature_choose (const RwDetails *details, const RwArgs *args, gboolean *chosen,
                              GError **error);
