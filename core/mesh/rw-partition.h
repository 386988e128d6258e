#pragma once

/* Disjoint sets of indices in a zeroed array, so that only the indices that are joined cost
 * anything. An item holds its parent plus one, or 0 at a root. */

#include "core/mesh/rw-mesh.h"

static inline RwIndex
rw_partition_root (RwIndex *parents, RwIndex item)
{
  while (parents[item] != 0)
    {
      RwIndex parent = parents[item] - 1;
      if (parents[parent] != 0)
        parents[item] = parents[parent];
      item = parents[item] - 1;
    }
  return item;
}

static inline void
rw_partition_join (RwIndex *parents, RwIndex a, RwIndex b)
{
  a = rw_partition_root (parents, a);
  b = rw_partition_root (parents, b);
  if (a != b)
    parents[MAX (a, b)] = MIN (a, b) + 1;
}
