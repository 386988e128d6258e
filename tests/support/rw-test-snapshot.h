#pragma once

/* All that an edit may change, as text with every bit of each number: for exact undo and
 * repeatable results. */

#include "core/model/rw-model.h"

char *rw_test_snapshot (const RwModel *model);

/* Names the first line that differs. */
void rw_test_assert_snapshot (const RwModel *model, const char *snapshot);
