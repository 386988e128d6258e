#pragma once

#include "core/shapes/rw-patches.h"
#include "core/shapes/rw-shapes.h"

struct RwShapes
{
  RwFacets *facets;
  RwPatches *patches;
};
