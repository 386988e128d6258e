#pragma once

/* The adaptive loop: remove, solve, rate, spare the details that matter most, and again. */

#include "core/details/rw-removal.h"

/* As rw_details_remove, but what is removed has an influence of at most @limit in each step of
 * statics or conduction. The edit comes carried, and its removal has the influences. */
RwEdit *rw_details_remove_within (const RwDetails *details, const gboolean *chosen, double limit,
                                  RwRemovalOptions options, const RwTask *task, GError **error);
