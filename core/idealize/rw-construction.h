#pragma once

/* The construction graph. A step takes off, together, all parts that nothing else stands on; read
 * backwards, the steps build the solid. Where either of two parts may stand on the other, the graph
 * branches. */

#include "core/idealize/rw-idealize.h"

/* As in RwIdealization: at most eight. */
GPtrArray *rw_find_constructions (const GArray *parts, const GArray *interfaces);
