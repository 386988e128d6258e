#pragma once

/* The envelope's radius at each node, from the parameters of simplify. */

#include "core/ops/rw-operator.h"

/* By node. It is 0 at those that are to stay as they are. NULL with @error set. */
double *rw_radii_find (const RwModel *model, const RwArgs *args, GError **error);
