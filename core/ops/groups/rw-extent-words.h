#pragma once

/* How much a selection or a part of a model holds, for people. */

#include "core/model/rw-model.h"

/* "length", "area" or "volume", for a dimension from 1. */
const char *rw_measure_name (int dimension);

/* "12 faces, area 4.5; 3 nodes", or "none"; with a decimal point in every locale. */
char *rw_extent_describe (const RwExtent *extent);
