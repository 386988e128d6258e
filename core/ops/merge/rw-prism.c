#include "core/ops/merge/rw-prism.h"

#include "core/geom/rw-simplex.h"

/* The height of a row of equal-sided triangles, in their sides. */
#define ROW_HEIGHT 0.866

/* Triangles are made between rows of points; every other row is shifted by half a step. */
typedef struct
{
  GArray *points;    /* RwVec3 */
  GArray *triangles; /* RwIndex: three each. */
  RwIndex previous;  /* The first point of the row before the latest. */
  gboolean closed;   /* The rows are rings. */
} Sheet;

static int
count_steps (double length, double size, int least)
{
  return MAX ((int) lround (length / size), least);
}

static RwVec3
point_at (const Sheet *sheet, RwIndex point)
{
  return g_array_index (sheet->points, RwVec3, point);
}

/* Joins the points from @first on to the row before, always by the shorter diagonal. */
static void
stitch (Sheet *sheet, RwIndex first)
{
  const RwIndex starts[] = { sheet->previous, first },
                counts[] = { first - sheet->previous, (RwIndex) sheet->points->len - first };
  RwIndex steps[] = { 0, 0 }, ends[2];
  sheet->previous = first;
  if (counts[0] == 0 || counts[1] == 0)
    return;
  for (int i = 0; i < 2; i++)
    ends[i] = sheet->closed && counts[i] > 1 ? counts[i] : counts[i] - 1;
  while (steps[0] < ends[0] || steps[1] < ends[1])
    {
      RwIndex here[2], next[2];
      for (int i = 0; i < 2; i++)
        {
          here[i] = starts[i] + steps[i] % counts[i];
          next[i] = starts[i] + (steps[i] + 1) % counts[i];
        }
      int row = steps[0] == ends[0]
                || (steps[1] < ends[1]
                    && rw_distance2 (point_at (sheet, here[0]), point_at (sheet, next[1]))
                           < rw_distance2 (point_at (sheet, here[1]), point_at (sheet, next[0])));
      g_array_append_vals (sheet->triangles, (const RwIndex[]){ here[0], next[row], here[1] }, 3);
      steps[row]++;
    }
}

static void
add_rectangle (Sheet *sheet, const RwPrism *prism, double size)
{
  int n_rows = count_steps (rw_length (prism->edges[1]), ROW_HEIGHT * size, 1),
      n_steps = count_steps (rw_length (prism->edges[0]), size, 1);
  for (int row = 0; row <= n_rows; row++)
    {
      RwIndex first = (RwIndex) sheet->points->len;
      RwVec3 start = rw_add_scaled (prism->origin, prism->edges[1], (double) row / n_rows);
      /* One point more, evenly spread, shifts the middle of a row and leaves its ends square. */
      int count = n_steps + (row % 2 == 1 && n_steps > 2);
      for (int i = 0; i <= count; i++)
        {
          double share = count == n_steps || i == 0 || i == count
                             ? (double) i / count
                             : (i - 0.3 - 0.4 * (i - 1) / (count - 2)) / n_steps;
          RwVec3 p = rw_add_scaled (start, prism->edges[0], share);
          g_array_append_val (sheet->points, p);
        }
      stitch (sheet, first);
    }
}

static void
add_ring (Sheet *sheet, const RwPrism *prism, RwVec3 centre, double share, int count, int rank)
{
  RwIndex first = (RwIndex) sheet->points->len;
  for (int i = 0; i < count; i++)
    {
      double angle = 2 * G_PI * (i + 0.5 * (rank % 2)) / count;
      RwVec3 p = rw_add_scaled (rw_add_scaled (centre, prism->edges[0], share * cos (angle)),
                                prism->edges[1], share * sin (angle));
      g_array_append_val (sheet->points, p);
    }
  stitch (sheet, first);
}

static void
add_round (Sheet *sheet, const RwPrism *prism, double size)
{
  gboolean is_tube = prism->kind == RW_PRISM_TUBE;
  int n_around = count_steps (2 * G_PI * rw_length (prism->edges[0]), size, 12),
      n_rings = count_steps (rw_length (prism->edges[is_tube ? 2 : 0]), ROW_HEIGHT * size, 1);
  sheet->closed = TRUE;
  for (int ring = 0; ring <= n_rings; ring++)
    {
      double share = (double) ring / n_rings;
      if (is_tube)
        add_ring (sheet, prism, rw_add_scaled (prism->origin, prism->edges[2], share), 1, n_around,
                  ring);
      else
        add_ring (sheet, prism, prism->origin, share, count_steps (n_around * share, 1, 1), ring);
    }
}

static void
add_cell (RwMesh *mesh, RwCellKind kind, RwLabel label, RwIndex *nodes)
{
  if (kind == RW_CELL_TET4
      && rw_tet_volume (mesh->xyz[nodes[0]], mesh->xyz[nodes[1]], mesh->xyz[nodes[2]],
                        mesh->xyz[nodes[3]])
             < 0)
    {
      RwIndex first = nodes[0];
      nodes[0] = nodes[1];
      nodes[1] = first;
    }
  rw_mesh_add_cell (
      mesh, (RwCell){ .number = mesh->highest_cell + 1, .label = label, .kind = kind }, nodes);
}

/* Corners in ascending order make neighbours split their common face alike. */
static void
add_wedge (RwMesh *mesh, RwLabel label, const RwIndex triangle[3], RwIndex below, RwIndex above)
{
  RwIndex low = MIN (triangle[0], MIN (triangle[1], triangle[2])),
          high = MAX (triangle[0], MAX (triangle[1], triangle[2])),
          middle = triangle[0] + triangle[1] + triangle[2] - low - high;
  const RwIndex path[] = { low + below, middle + below, high + below,
                           low + above, middle + above, high + above };
  for (int i = 0; i < 3; i++)
    add_cell (mesh, RW_CELL_TET4, label,
              (RwIndex[]){ path[i], path[i + 1], path[i + 2], path[i + 3] });
}

static gboolean
is_solid (const RwPrism *prism)
{
  return prism->kind == RW_PRISM_BOX || prism->kind == RW_PRISM_CYLINDER;
}

double
rw_prism_count_cells (const RwPrism *prism, double size)
{
  double steps[3];
  for (int i = 0; i < 3; i++)
    steps[i] = fmax (rw_length (prism->edges[i]) / size, 1);
  double area = prism->kind == RW_PRISM_TUBE       ? 2 * G_PI * steps[0] * steps[2]
                : prism->kind == RW_PRISM_CYLINDER ? G_PI * steps[0] * steps[1]
                                                   : steps[0] * steps[1];
  return 2 * area / ROW_HEIGHT * (is_solid (prism) ? 3 * steps[2] : 1);
}

RwModel *
rw_prism_mesh (const RwPrism *prism, double size, const char *group)
{
  g_autoptr (GArray) points = g_array_new (FALSE, FALSE, sizeof (RwVec3));
  g_autoptr (GArray) triangles = rw_indices_new ();
  Sheet sheet = { points, triangles, 0, FALSE };
  if (prism->kind == RW_PRISM_BOX || prism->kind == RW_PRISM_RECTANGLE)
    add_rectangle (&sheet, prism, size);
  else
    add_round (&sheet, prism, size);

  RwModel *model = rw_model_new ();
  RwMesh *mesh = model->mesh;
  RwLabel label = rw_label_with (
      model->groups, 0, rw_groups_add (model->groups, group, RW_GROUP_CELLS, 2 + is_solid (prism)));
  int n_layers = is_solid (prism) ? count_steps (rw_length (prism->edges[2]), 0.85 * size, 1) : 0;
  RwIndex n_points = (RwIndex) points->len;
  for (int layer = 0; layer <= n_layers; layer++)
    for (RwIndex point = 0; point < n_points; point++)
      rw_mesh_add_node (mesh,
                        rw_add_scaled (point_at (&sheet, point), prism->edges[2],
                                       (double) layer / MAX (n_layers, 1)),
                        mesh->highest_node + 1, 0);
  for (guint i = 0; i < triangles->len; i += 3)
    {
      RwIndex *triangle = &g_array_index (triangles, RwIndex, i);
      if (n_layers == 0)
        add_cell (mesh, RW_CELL_TRI3, label, triangle);
      for (int layer = 0; layer < n_layers; layer++)
        add_wedge (mesh, label, triangle, layer * n_points, (layer + 1) * n_points);
    }
  rw_model_finish (model);
  return model;
}
