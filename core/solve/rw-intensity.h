#pragma once

#include "core/solve/rw-results.h"

/* Fills `crack` from the static solution. */
void rw_results_add_intensities (RwResults *results, const RwModel *model);
