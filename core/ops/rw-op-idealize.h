#pragma once

#include "core/cad/rw-cad.h"
#include "core/idealize/rw-idealize.h"
#include "core/ops/rw-operator.h"

extern const RwOperator rw_operator_idealize;

/* A solid mesh of @cad that keeps every face, for the operator to start from. */
RwModel *rw_idealize_fill_cad (RwCad *cad, double size, const RwTask *task, GError **error);
