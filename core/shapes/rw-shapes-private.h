#pragma once

#include "core/shapes/rw-partition.h"
#include "core/shapes/rw-shapes.h"

struct RwShapes
{
  RwFacets *facets;
  RwPartition *partition;
};
