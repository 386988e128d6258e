#pragma once

/* Each condition's resultant before and after an edit. */

#include "core/carry/rw-delta.h"

/* Appends an RwBalance for each condition of the sealed edit's analysis from @first on. The sum
 * before takes the condition's region; the change takes only the zone. */
void rw_balances_append (GArray *balances, RwDelta *delta, guint first);
