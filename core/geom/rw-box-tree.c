#include "core/geom/rw-box-tree.h"

enum
{
  LEAF_SIZE = 4,
  MAX_SPATIAL_DEPTH = 48,
  STACK_SIZE = MAX_SPATIAL_DEPTH + 34
};

typedef struct
{
  RwBox box;
  int first; /* A leaf's first item, or a branch's first of two children. */
  int count; /* 0 for a branch. */
} Branch;

struct RwBoxTree
{
  Branch *branches;
  int n_branches;
  int *items;
};

typedef struct
{
  RwVec3 origin;
  const RwVec3 *direction; /* NULL for a query by point. */
} Query;

static int
partition (int *items, int count, const RwBox *boxes, RwBox centres)
{
  RwVec3 span = rw_sub (centres.high, centres.low);
  int axis = span.x >= span.y && span.x >= span.z ? 0 : span.y >= span.z ? 1 : 2;
  double middle = rw_component (rw_box_centre (centres), axis);
  int below = 0;
  for (int i = 0; i < count; i++)
    if (rw_component (rw_box_centre (boxes[items[i]]), axis) < middle)
      {
        int item = items[i];
        items[i] = items[below];
        items[below++] = item;
      }
  return below;
}

static void
build (RwBoxTree *tree, int index, int first, int count, const RwBox *boxes, int depth)
{
  RwBox box = rw_box_empty (), centres = rw_box_empty ();
  for (int i = first; i < first + count; i++)
    {
      rw_box_add (&box, boxes[tree->items[i]].low);
      rw_box_add (&box, boxes[tree->items[i]].high);
      rw_box_add (&centres, rw_box_centre (boxes[tree->items[i]]));
    }
  if (count <= LEAF_SIZE)
    {
      tree->branches[index] = (Branch){ box, first, count };
      return;
    }

  /* Halving by count bounds the depth where halving in space makes no headway. */
  int below =
      depth < MAX_SPATIAL_DEPTH ? partition (tree->items + first, count, boxes, centres) : 0;
  if (below == 0 || below == count)
    below = count / 2;
  int child = tree->n_branches;
  tree->n_branches += 2;
  tree->branches[index] = (Branch){ box, child, 0 };
  build (tree, child, first, below, boxes, depth + 1);
  build (tree, child + 1, first + below, count - below, boxes, depth + 1);
}

RwBoxTree *
rw_box_tree_new (const RwBox *boxes, int n_boxes)
{
  RwBoxTree *tree = g_new0 (RwBoxTree, 1);
  if (n_boxes == 0)
    return tree;
  tree->items = g_new (int, n_boxes);
  for (int i = 0; i < n_boxes; i++)
    tree->items[i] = i;
  tree->branches = g_new (Branch, 2 * (gsize) n_boxes);
  tree->n_branches = 1;
  build (tree, 0, 0, n_boxes, boxes, 0);
  tree->branches = g_renew (Branch, tree->branches, tree->n_branches);
  return tree;
}

void
rw_box_tree_free (RwBoxTree *tree)
{
  if (tree == NULL)
    return;
  g_free (tree->branches);
  g_free (tree->items);
  g_free (tree);
}

static double
ray_entry (const RwBox *box, RwVec3 origin, RwVec3 direction)
{
  double enter = 0, leave = INFINITY;
  for (int axis = 0; axis < 3; axis++)
    {
      double low = rw_component (box->low, axis) - rw_component (origin, axis);
      double high = rw_component (box->high, axis) - rw_component (origin, axis);
      double step = rw_component (direction, axis);
      if (step != 0)
        {
          enter = fmax (enter, fmin (low / step, high / step));
          leave = fmin (leave, fmax (low / step, high / step));
        }
      else if (low > 0 || high < 0)
        return INFINITY;
    }
  return enter <= leave * (1 + 1e-12) ? enter : INFINITY;
}

static double
lower_bound (const RwBox *box, const Query *query)
{
  RwVec3 p = query->origin;
  if (query->direction != NULL)
    return ray_entry (box, p, *query->direction);
  return rw_distance (p, rw_vec3 (CLAMP (p.x, box->low.x, box->high.x),
                                  CLAMP (p.y, box->low.y, box->high.y),
                                  CLAMP (p.z, box->low.z, box->high.z)));
}

static int
search (const RwBoxTree *tree, Query query, RwItemDistance distance, gpointer user_data)
{
  struct
  {
    int branch;
    double bound;
  } stack[STACK_SIZE] = { { 0, 0 } };
  int depth = tree->n_branches > 0, best = -1;
  double least = INFINITY;
  while (depth > 0)
    {
      if (stack[--depth].bound >= least)
        continue;
      const Branch *branch = &tree->branches[stack[depth].branch];
      for (int i = branch->first; i < branch->first + branch->count; i++)
        {
          double found = distance (tree->items[i], user_data);
          if (found < least)
            {
              least = found;
              best = tree->items[i];
            }
        }
      if (branch->count > 0)
        continue;

      const double bounds[] = { lower_bound (&tree->branches[branch->first].box, &query),
                                lower_bound (&tree->branches[branch->first + 1].box, &query) };
      int nearer = bounds[1] < bounds[0];
      stack[depth].branch = branch->first + !nearer;
      stack[depth++].bound = bounds[!nearer];
      stack[depth].branch = branch->first + nearer;
      stack[depth++].bound = bounds[nearer];
    }
  return best;
}

int
rw_box_tree_nearest (const RwBoxTree *tree, RwVec3 p, RwItemDistance distance, gpointer user_data)
{
  return search (tree, (Query){ p, NULL }, distance, user_data);
}

int
rw_box_tree_cast (const RwBoxTree *tree, RwVec3 origin, RwVec3 direction, RwItemDistance distance,
                  gpointer user_data)
{
  return search (tree, (Query){ origin, &direction }, distance, user_data);
}

static void
gather (const RwBoxTree *tree, const Branch *branch, const RwBox *box, GArray *items)
{
  for (int axis = 0; axis < 3; axis++)
    if (rw_component (branch->box.low, axis) > rw_component (box->high, axis)
        || rw_component (branch->box.high, axis) < rw_component (box->low, axis))
      return;
  if (branch->count > 0)
    g_array_append_vals (items, tree->items + branch->first, branch->count);
  for (int child = 0; child < 2 && branch->count == 0; child++)
    gather (tree, &tree->branches[branch->first + child], box, items);
}

void
rw_box_tree_gather (const RwBoxTree *tree, RwBox box, GArray *items)
{
  if (tree->n_branches > 0)
    gather (tree, tree->branches, &box, items);
}
