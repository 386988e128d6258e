#pragma once

#include "core/model/rw-model.h"

/* Whether each index of a node, cell, group, label, material, step or condition, and each key of a
 * reader's, means the same in both. Wording and real numbers may differ. */
gboolean rw_models_are_numbered_alike (const RwModel *a, const RwModel *b);
