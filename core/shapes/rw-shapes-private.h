#pragma once

#include "core/shapes/rw-borders.h"
#include "core/shapes/rw-partition.h"

struct RwShapes
{
  RwFacets *facets;
  RwPartition *partition;
};

/* Gives each side of a crease its own patch, where one freeform patch goes round the crease's end.
 * @pairs holds the two facets on each of its edges, always with the same side first. */
void rw_shapes_part (RwShapes *shapes, const GArray *pairs);

/* Takes all the facets of a model, and does not read its mesh. */
RwShapes *rw_shapes_of_facets (RwFacets *facets, GHashTable *rulings);

/* FALSE where nothing changes across the side. */
gboolean rw_partition_find_border (const RwPartition *partition, int side, RwBorderKind *kind);

/* Halving a chord quarters its error, which gives the limit. */
static inline double
rw_curved_length (RwVec3 from, RwVec3 middle, RwVec3 to)
{
  double halved = rw_distance (from, middle) + rw_distance (middle, to);
  return halved + (halved - rw_distance (from, to)) / 3;
}
