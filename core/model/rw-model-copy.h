#pragma once

#include "core/model/rw-model.h"

/* A model to try edits on: an edit of either applies to both while they are in one state. It
 * borrows what the reader kept, so @model must outlive it. */
RwModel *rw_model_copy (const RwModel *model);
