#include "core/mesher/rw-lattice.h"

#include "core/geom/rw-box-tree.h"
#include "core/geom/rw-simplex.h"

/* In sizes. This spacing gives about as many tetrahedra as other meshers make at one size. */
#define SPACING 1.45
#define CLEARANCE 0.6

/* Where a wall crosses a column of the lattice. Columns are half a spacing apart, and those whose
 * numbers are both even or both odd have nodes. */
typedef struct
{
  int x, y;
  double z;
  int entry;
} Crossing;

typedef struct
{
  const RwVec3 *points;
  const RwWall *walls;
  RwVec3 origin;
  double step, clearance;
  RwVec3 p;
} Lattice;

static void
wall_corners (const Lattice *lattice, int wall, RwVec3 corners[3])
{
  for (int i = 0; i < 3; i++)
    corners[i] = lattice->points[lattice->walls[wall].nodes[i]];
}

static void
add_crossings (const Lattice *lattice, int wall, GArray *crossings)
{
  RwVec3 p[3];
  wall_corners (lattice, wall, p);
  for (int i = 0; i < 3; i++)
    p[i] = rw_scale (rw_sub (p[i], lattice->origin), 1 / lattice->step);
  RwBox box = rw_box_around (p, 3);
  double area = rw_triangle_normal (p[0], p[1], p[2]).z;
  for (int x = (int) ceil (box.low.x); x <= box.high.x && area != 0; x++)
    for (int y = (int) ceil (box.low.y); y <= box.high.y; y++)
      {
        Crossing crossing = { x, y, 0, lattice->walls[wall].entry * (area > 0 ? 1 : -1) };
        gboolean inside = (x + y) % 2 == 0;
        for (int i = 0; i < 3 && inside; i++)
          {
            double weight =
                rw_triangle_normal (rw_vec3 (x, y, 0), p[(i + 1) % 3], p[(i + 2) % 3]).z;
            inside = weight / area >= 0;
            crossing.z += weight / area * p[i].z;
          }
        if (inside)
          g_array_append_val (crossings, crossing);
      }
}

static int
compare_crossings (gconstpointer first, gconstpointer second)
{
  const Crossing *a = first, *b = second;
  return a->x != b->x ? a->x - b->x : a->y != b->y ? a->y - b->y : (a->z > b->z) - (a->z < b->z);
}

static double
wall_distance (int wall, gpointer user_data)
{
  const Lattice *lattice = user_data;
  RwVec3 corners[3];
  wall_corners (lattice, wall, corners);
  return fmin (rw_distance (rw_triangle_closest (corners, lattice->p, NULL), lattice->p),
               lattice->clearance);
}

static void
fill_between (Lattice *lattice, const RwBoxTree *tree, const Crossing *low, GArray *found)
{
  for (int z = (int) ceil (low[0].z); z < low[1].z; z++)
    {
      lattice->p = rw_add_scaled (lattice->origin, rw_vec3 (low->x, low->y, z), lattice->step);
      if ((z + low->x) % 2 == 0
          && wall_distance (rw_box_tree_nearest (tree, lattice->p, wall_distance, lattice), lattice)
                 >= lattice->clearance)
        g_array_append_val (found, lattice->p);
    }
}

void
rw_lattice_fill (GArray *points, const RwWall *walls, int n_walls, double size)
{
  Lattice lattice = { .points = (const RwVec3 *) points->data,
                      .walls = walls,
                      .step = SPACING * size / 2,
                      .clearance = CLEARANCE * size };
  /* Off the centre by odd shares, so that no column runs through a wall's edge. */
  lattice.origin = rw_add_scaled (rw_box_centre (rw_box_around (lattice.points, (int) points->len)),
                                  rw_vec3 (0.0137035999, 0.0271828182, 0.0314159265), lattice.step);

  g_autoptr (GArray) crossings = g_array_new (FALSE, FALSE, sizeof (Crossing));
  g_autofree RwBox *boxes = g_new (RwBox, n_walls);
  for (int wall = 0; wall < n_walls; wall++)
    {
      RwVec3 corners[3];
      wall_corners (&lattice, wall, corners);
      boxes[wall] = rw_box_around (corners, 3);
      if (walls[wall].entry != 0)
        add_crossings (&lattice, wall, crossings);
    }
  g_array_sort (crossings, compare_crossings);

  g_autoptr (RwBoxTree) tree = rw_box_tree_new (boxes, n_walls);
  g_autoptr (GArray) found = g_array_new (FALSE, FALSE, sizeof (RwVec3));
  for (int i = 0, depth = 0; i + 1 < (int) crossings->len; i++)
    {
      const Crossing *low = &g_array_index (crossings, Crossing, i);
      depth = low[0].x == low[1].x && low[0].y == low[1].y ? depth + low->entry : 0;
      if (depth > 0)
        fill_between (&lattice, tree, low, found);
    }
  g_array_append_vals (points, found->data, found->len);
}
