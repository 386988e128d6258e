#pragma once

/* The one local engine behind drill, cut, incise, crack and remesh: zone, refine, imprint,
 * classify, improve, validate, and emit the difference. A poor result is tried again, wider and
 * finer. */

#include "core/base/rw-error.h"
#include "core/base/rw-task.h"
#include "core/model/rw-edit.h"
#include "core/remesh/rw-tool.h"

/* The edit is not yet sealed. @model is only read. */
RwEdit *rw_engine_run (const RwModel *model, const RwTool *tool, const RwTask *task,
                       GError **error);
