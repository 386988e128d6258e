#include "core/ops/simplify/rw-obstacles.h"

#include "core/geom/rw-box-tree.h"
#include "core/geom/rw-simplex.h"

/* Triangles nearer than this share of their size touch. */
#define TOUCH 1e-10
/* A shared corner is drawn back by this share, so that it does not count. */
#define RETREAT 1e-3

enum
{
  BATCH = 64
};

/* Box trees are built once, so new triangles get a tree of their own, and trees of like size are
 * joined. */
typedef struct
{
  GArray *triangles;
  RwBoxTree *tree;
} Shelf;

struct RwObstacles
{
  const RwComplex *complex;
  int n_seen;      /* Simplices. */
  GArray *shelves; /* Shelf, largest first. */
  GArray *recent;  /* int: triangles on no shelf yet. */
  GArray *found, *near;
};

static void
clear_shelf (gpointer data)
{
  Shelf *shelf = data;
  g_array_unref (shelf->triangles);
  rw_box_tree_free (shelf->tree);
}

RwObstacles *
rw_obstacles_new (const RwComplex *complex)
{
  RwObstacles *obstacles = g_new (RwObstacles, 1);
  *obstacles = (RwObstacles){ complex,
                              0,
                              g_array_new (FALSE, FALSE, sizeof (Shelf)),
                              rw_indices_new (),
                              rw_indices_new (),
                              rw_indices_new () };
  g_array_set_clear_func (obstacles->shelves, clear_shelf);
  return obstacles;
}

void
rw_obstacles_free (RwObstacles *obstacles)
{
  g_array_unref (obstacles->shelves);
  g_array_unref (obstacles->recent);
  g_array_unref (obstacles->found);
  g_array_unref (obstacles->near);
  g_free (obstacles);
}

static void
add_to_box (const RwComplex *complex, const RwSimplex *simplex, RwBox *box)
{
  for (int i = 0; i <= simplex->dimension; i++)
    rw_box_add (box, rw_position (complex, simplex->v[i]));
}

static RwBox
box_of (const RwComplex *complex, const RwSimplex *simplex)
{
  RwBox box = rw_box_empty ();
  add_to_box (complex, simplex, &box);
  return box;
}

static void
append_remaining (const RwComplex *complex, const GArray *from, GArray *to)
{
  RW_FOREACH_INDEX (from, s)
    if (!complex->simplices[s].removed)
      g_array_append_val (to, s);
}

static void
catch_up (RwObstacles *obstacles)
{
  const RwComplex *complex = obstacles->complex;
  RW_FOREACH_SIMPLEX (complex, obstacles->n_seen, s)
    if (complex->simplices[s].dimension == 2)
      g_array_append_val (obstacles->recent, s);
  obstacles->n_seen = complex->n_simplices;
  if (obstacles->recent->len < BATCH)
    return;

  Shelf shelf = { .triangles = rw_indices_new () };
  append_remaining (complex, obstacles->recent, shelf.triangles);
  g_array_set_size (obstacles->recent, 0);
  for (guint i = obstacles->shelves->len; i-- > 0;)
    {
      const GArray *older = g_array_index (obstacles->shelves, Shelf, i).triangles;
      if (older->len > 3 * shelf.triangles->len)
        break;
      append_remaining (complex, older, shelf.triangles);
      g_array_remove_index (obstacles->shelves, i);
    }
  g_autofree RwBox *boxes = g_new (RwBox, shelf.triangles->len + 1);
  RW_FOREACH_INDEX (shelf.triangles, s)
    boxes[s_rank] = box_of (complex, &complex->simplices[s]);
  shelf.tree = rw_box_tree_new (boxes, (int) shelf.triangles->len);
  g_array_append_val (obstacles->shelves, shelf);
}

static gboolean
boxes_meet (const RwBox *a, const RwBox *b)
{
  return a->low.x <= b->high.x && b->low.x <= a->high.x && a->low.y <= b->high.y
         && b->low.y <= a->high.y && a->low.z <= b->high.z && b->low.z <= a->high.z;
}

static void
consider (RwObstacles *obstacles, const RwChange *change, const RwBox *reach, int s)
{
  const RwSimplex *triangle = &obstacles->complex->simplices[s];
  if (triangle->removed)
    return;
  RwBox box = box_of (obstacles->complex, triangle);
  if (!boxes_meet (&box, reach))
    return;
  for (int i = 0; i < change->removed.count; i++)
    if (change->removed.items[i] == s)
      return;
  g_array_append_val (obstacles->near, s);
}

static void
gather_near (RwObstacles *obstacles, const RwChange *change)
{
  RwBox reach = rw_box_empty ();
  for (int i = 0; i < change->n_added; i++)
    add_to_box (obstacles->complex, &change->added[i], &reach);
  g_array_set_size (obstacles->near, 0);
  RW_FOREACH_INDEX (obstacles->recent, s)
    consider (obstacles, change, &reach, s);
  for (guint i = 0; i < obstacles->shelves->len; i++)
    {
      const Shelf *shelf = &g_array_index (obstacles->shelves, Shelf, i);
      rw_box_tree_gather (shelf->tree, reach, g_array_set_size (obstacles->found, 0));
      RW_FOREACH_INDEX (obstacles->found, item)
        consider (obstacles, change, &reach, rw_index_at (shelf->triangles, item));
    }
}

static gboolean
separates (RwVec3 axis, RwVec3 corners[2][3], double tolerance)
{
  double low[] = { INFINITY, INFINITY }, high[] = { -INFINITY, -INFINITY };
  for (int i = 0; i < 6; i++)
    {
      double height = rw_dot (axis, corners[i / 3][i % 3]);
      low[i / 3] = MIN (low[i / 3], height);
      high[i / 3] = MAX (high[i / 3], height);
    }
  double gap = MAX (low[0] - high[1], low[1] - high[0]);
  return gap > 0 && gap * gap > tolerance * tolerance * rw_dot (axis, axis);
}

/* Two triangles that do not meet are apart along a normal, the normal of a side, or the product of
 * two sides. */
static gboolean
are_apart (RwVec3 corners[2][3])
{
  RwVec3 sides[2][3];
  for (int i = 0; i < 6; i++)
    sides[i / 3][i % 3] = rw_sub (corners[i / 3][(i + 1) % 3], corners[i / 3][i % 3]);
  double tolerance = TOUCH * (rw_length (sides[0][0]) + rw_length (sides[1][0]));
  for (int k = 0; k < 2; k++)
    {
      RwVec3 normal = rw_cross (sides[k][0], sides[k][1]);
      for (int i = 0; i < 4; i++)
        if (separates (i < 3 ? rw_cross (normal, sides[k][i]) : normal, corners, tolerance))
          return TRUE;
    }
  for (int i = 0; i < 9; i++)
    if (separates (rw_cross (sides[0][i / 3], sides[1][i % 3]), corners, tolerance))
      return TRUE;
  return FALSE;
}

static gboolean
meet (const RwComplex *complex, const RwSimplex *a, const RwSimplex *b)
{
  const RwSimplex *pair[] = { a, b };
  if (b->dimension != 2
      || rw_simplex_has (b, a->v[0]) + rw_simplex_has (b, a->v[1]) + rw_simplex_has (b, a->v[2])
             > 1)
    return FALSE;
  RwVec3 corners[2][3];
  for (int k = 0; k < 2; k++)
    {
      for (int i = 0; i < 3; i++)
        corners[k][i] =
            rw_sub (rw_position (complex, pair[k]->v[i]), rw_position (complex, a->v[0]));
      for (int i = 0; i < 3; i++)
        if (rw_simplex_has (pair[!k], pair[k]->v[i]))
          corners[k][i] =
              rw_lerp (corners[k][i],
                       rw_lerp (corners[k][(i + 1) % 3], corners[k][(i + 2) % 3], 0.5), RETREAT);
    }
  return !are_apart (corners);
}

gboolean
rw_obstacles_block (RwObstacles *obstacles, const RwChange *change)
{
  const RwComplex *complex = obstacles->complex;
  catch_up (obstacles);
  gather_near (obstacles, change);
  for (int i = 0; i < change->n_added; i++)
    {
      const RwSimplex *added = &change->added[i];
      if (added->dimension != 2)
        continue;
      for (int j = 0; j < i; j++)
        if (meet (complex, added, &change->added[j]))
          return TRUE;
      RW_FOREACH_INDEX (obstacles->near, s)
        if (meet (complex, added, &complex->simplices[s]))
          return TRUE;
    }
  return FALSE;
}
