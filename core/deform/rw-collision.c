#include "core/deform/rw-collision.h"

#include "core/geom/rw-box-tree.h"
#include "core/geom/rw-pair.h"
#include "core/geom/rw-simplex.h"

/* An edge crosses a facet if both its ends are this share of its length away from it. */
#define CLEARANCE 1e-3

static gboolean
crosses_triangle (RwVec3 from, RwVec3 to, const RwVec3 corners[3], RwVec3 *place)
{
  RwVec3 normal = rw_unit (rw_triangle_normal (corners[0], corners[1], corners[2]));
  double first = rw_dot (rw_sub (from, corners[0]), normal),
         second = rw_dot (rw_sub (to, corners[0]), normal),
         clearance = CLEARANCE * rw_distance (from, to);
  if (fmin (first, second) > -clearance || fmax (first, second) < clearance || clearance == 0)
    return FALSE;
  *place = rw_lerp (from, to, first / (first - second));
  return rw_distance (rw_triangle_closest (corners, *place, NULL), *place) < 1e-6 * clearance;
}

static gboolean
pierces (const RwFooting *a, const RwFooting *b, const RwVec3 *xyz, RwVec3 *place)
{
  int n = rw_cell_shapes[a->kind].n_corners;
  for (int i = 2; i < rw_cell_shapes[b->kind].n_corners; i++)
    {
      const RwVec3 corners[] = { xyz[b->nodes[0]], xyz[b->nodes[i - 1]], xyz[b->nodes[i]] };
      for (int j = 0; j < n; j++)
        if (crosses_triangle (xyz[a->nodes[j]], xyz[a->nodes[(j + 1) % n]], corners, place))
          return TRUE;
    }
  return FALSE;
}

static gboolean
share_a_place (const RwFooting *a, const RwFooting *b, const RwVec3 *xyz)
{
  for (int i = 0; i < rw_cell_shapes[a->kind].n_corners; i++)
    for (int j = 0; j < rw_cell_shapes[b->kind].n_corners; j++)
      if (rw_equal (xyz[a->nodes[i]], xyz[b->nodes[j]]))
        return TRUE;
  return FALSE;
}

static RwBox
box_of (const RwFooting *facet, const RwVec3 *xyz)
{
  RwBox box = rw_box_empty ();
  for (int i = 0; i < rw_cell_shapes[facet->kind].n_corners; i++)
    rw_box_add (&box, xyz[facet->nodes[i]]);
  return box;
}

/* Adds to @pairs the patches of the @moved facets and of those that they cross at @xyz. Returns
 * whether any pair is new. */
static gboolean
add_crossings (const RwFootings *footings, const GArray *moved, const RwVec3 *xyz,
               GHashTable *pairs, RwVec3 *place)
{
  int n_facets = rw_footings_count_facets (footings);
  g_autofree RwBox *boxes = g_new0 (RwBox, n_facets);
  for (int i = 0; i < n_facets; i++)
    boxes[i] = box_of (rw_footings_facet (footings, i), xyz);
  g_autoptr (RwBoxTree) tree = rw_box_tree_new (boxes, n_facets);
  g_autoptr (GArray) near = rw_indices_new ();
  gboolean found = FALSE;
  RW_FOREACH_INDEX (moved, i)
    {
      rw_box_tree_gather (tree, boxes[i], g_array_set_size (near, 0));
      RW_FOREACH_INDEX (near, j)
        {
          const RwFooting *a = rw_footings_facet (footings, i),
                          *b = rw_footings_facet (footings, j);
          RwVec3 p;
          if (b->outer && !share_a_place (a, b, xyz)
              && (pierces (a, b, xyz, &p) || pierces (b, a, xyz, &p))
              && g_hash_table_add (pairs, rw_pair_key (a->patch, b->patch)))
            {
              *place = p;
              found = TRUE;
            }
        }
    }
  return found;
}

gboolean
rw_find_collision (const RwFootings *footings, const RwVec3 *after, RwVec3 *place)
{
  const RwVec3 *before = rw_footings_mesh (footings)->xyz;
  g_autoptr (GArray) moved = rw_indices_new ();
  for (int i = 0; i < rw_footings_count_facets (footings); i++)
    {
      const RwFooting *facet = rw_footings_facet (footings, i);
      if (facet->outer
          && !rw_equal (rw_footing_centre (facet, before), rw_footing_centre (facet, after)))
        g_array_append_val (moved, i);
    }
  g_autoptr (GHashTable) pairs = rw_pair_table_new ();
  if (moved->len == 0 || !add_crossings (footings, moved, after, pairs, place))
    return FALSE;
  g_hash_table_remove_all (pairs);
  add_crossings (footings, moved, before, pairs, place);
  return add_crossings (footings, moved, after, pairs, place);
}
