#pragma once

#include "core/geom/rw-vec3.h"

/* A bounding volume hierarchy over items that the caller knows by index. */
typedef struct RwBoxTree RwBoxTree;

/* An item's distance from the query: from a point, or along a ray. INFINITY skips the item. */
typedef double (*RwItemDistance) (int item, gpointer user_data);

static inline RwBox
rw_box_around (const RwVec3 *points, int n_points)
{
  RwBox box = rw_box_empty ();
  for (int i = 0; i < n_points; i++)
    rw_box_add (&box, points[i]);
  return box;
}

RwBoxTree *rw_box_tree_new (const RwBox *boxes, int n_boxes);
void rw_box_tree_free (RwBoxTree *tree);

/* The item nearest to @p, or -1. @distance must be at least that to the item's box. */
int rw_box_tree_nearest (const RwBoxTree *tree, RwVec3 p, RwItemDistance distance,
                         gpointer user_data);

/* The first item on a ray, or -1. @distance is in lengths of @direction. */
int rw_box_tree_cast (const RwBoxTree *tree, RwVec3 origin, RwVec3 direction,
                      RwItemDistance distance, gpointer user_data);

/* Appends to @items (int) all whose boxes meet @box, and some that lie next to those. */
void rw_box_tree_gather (const RwBoxTree *tree, RwBox box, GArray *items);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwBoxTree, rw_box_tree_free)
