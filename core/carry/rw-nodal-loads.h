#pragma once

/* Forces and heat on nodes. On a region they stand for a spread load with a known total, so they
 * are spread anew and then brought back to that total and moment. */

#include "core/carry/rw-delta.h"

/* For a condition whose group gains or loses nodes. It gets an entry for each node. */
void rw_nodal_loads_carry (RwDelta *delta, RwCondition *condition);
