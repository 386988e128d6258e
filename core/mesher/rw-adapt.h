#pragma once

/* The criteria that say what a size has no use for, and the loop that removes it. */

#include "core/mesher/rw-mct.h"
#include "core/mesher/rw-size-map.h"

typedef struct
{
  RwMct *mct;
  RwSizeMap *sizes;
  double over_density;
  double angle; /* Radians. */
} RwAdapter;

/* Deletes vertices and edges until none scores. */
void rw_adapt_delete (const RwAdapter *adapter);

/* These come after it, in this order, and return how many they made. */
int rw_adapt_collapse (const RwAdapter *adapter);
int rw_adapt_pinch (const RwAdapter *adapter);

/* Makes the size finer where a narrow face or a short edge had to stay. */
void rw_adapt_refine_leftovers (const RwAdapter *adapter);

/* The least width or length that is worth an element at @p. */
static inline double
rw_adapt_least (const RwAdapter *adapter, RwVec3 p)
{
  return rw_size_map_at (adapter->sizes, p) / adapter->over_density;
}
