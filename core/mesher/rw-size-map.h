#pragma once

/* The element size wanted at each place: one size, less near the *sources* that ask for less. */

#include "core/mesher/rw-part.h"
#include "core/mesher/rw-web.h"

typedef struct RwSizeMap RwSizeMap;

typedef struct
{
  RwVec3 corners[3];
  double size;
} RwSizeSource;

RwSizeMap *rw_size_map_new (double size, double least_size);
void rw_size_map_free (RwSizeMap *map);

/* Sources count from the next update. One of @size under the least is raised to it, unless forced.
 * These return whether it asks for clearly less than the map gives there now. */
gboolean rw_size_map_add_triangle (RwSizeMap *map, const RwVec3 corners[3], double size,
                                   gboolean force);
gboolean rw_size_map_add_segment (RwSizeMap *map, RwVec3 a, RwVec3 b, double size);
void rw_size_map_update (RwSizeMap *map);

/* Adds the sizes that the curvature asks for. @web is the part's own. */
void rw_size_map_add_curvature (RwSizeMap *map, const RwPart *part, const RwWeb *web,
                                double per_circle);

/* Any number of threads may ask. */
double rw_size_map_at (const RwSizeMap *map, RwVec3 p);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwSizeMap, rw_size_map_free)
