#pragma once

/* CalculiX's results, in text or binary. */

#include "core/solve/rw-results.h"

/* Reads the last increment of a step (from 0), or with RW_NONE the file's last. Refuses a file
 * whose nodes are not the model's. */
RwResults *rw_results_read_frd (const RwModel *model, const char *path, int step,
                                const RwTask *task, GError **error);
