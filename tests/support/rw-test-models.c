#include "tests/support/rw-test-models.h"

#include "core/mesh/rw-measure.h"

enum
{
  ALL,
  LEFT,
  TOP,
  BOTTOM,
  CORNER
};

/* Nodes on a lattice. Quadratic cells use every point of one twice as fine. */
typedef struct
{
  RwModel *model;
  int dimension, order;
  int steps[3];
} Lattice;

static RwIndex
lattice_node (const Lattice *lattice, const int at[3])
{
  return at[0] + (lattice->steps[0] + 1) * (at[1] + (lattice->steps[1] + 1) * at[2]);
}

static void
add_nodes (const Lattice *lattice, RwVec3 size)
{
  RwModel *model = lattice->model;
  const int *steps = lattice->steps;
  for (int k = 0; k <= steps[2]; k++)
    for (int j = 0; j <= steps[1]; j++)
      for (int i = 0; i <= steps[0]; i++)
        {
          RwLabel label = 0;
          if ((lattice->dimension == 3 ? k : j) == 0)
            label = rw_label_with (model->groups, label, BOTTOM);
          if (i + j + k == 0)
            label = rw_label_with (model->groups, label, CORNER);
          RwVec3 xyz = { size.x * ((double) i / steps[0]), size.y * ((double) j / steps[1]),
                         size.z * ((double) k / MAX (steps[2], 1)) };
          rw_mesh_add_node (model->mesh, xyz, model->mesh->highest_node + 1, label);
        }
}

/* The simplex along a brick's edges from its first corner to its last, one axis at a time. */
static void
add_simplex (const Lattice *lattice, const int brick[3], const int axes[3], gboolean mirrored)
{
  RwModel *model = lattice->model;
  RwCellKind kind = lattice->dimension == 3 ? RW_CELL_TET4 : RW_CELL_TRI3;
  const RwCellShape *shape = &rw_cell_shapes[kind];
  int at[3] = { brick[0] * lattice->order, brick[1] * lattice->order, brick[2] * lattice->order };
  RwIndex nodes[10] = { lattice_node (lattice, at) };
  for (int i = 0; i < lattice->dimension; i++)
    {
      at[axes[i]] += lattice->order;
      nodes[mirrored && i < 2 ? 2 - i : 1 + i] = lattice_node (lattice, at);
    }
  for (int i = 0; i < shape->n_edges; i++)
    nodes[shape->n_corners + i] = (nodes[shape->edges[i][0]] + nodes[shape->edges[i][1]]) / 2;

  RwCell cell = { .kind = lattice->order == 2 ? shape->quadratic : kind,
                  .number = model->mesh->highest_cell + 1,
                  .label = rw_label_with (model->groups, 0, ALL) };
  if (brick[0] < lattice->steps[0] / lattice->order / 2)
    cell.label = rw_label_with (model->groups, cell.label, LEFT);
  rw_mesh_add_cell (model->mesh, cell, nodes);
}

static void
mark_top (const Lattice *lattice, double height)
{
  RwMesh *mesh = lattice->model->mesh;
  const RwIndex n_elements = mesh->n_cells;
  for (RwIndex cell = 0; cell < n_elements; cell++)
    for (int side = 0; side <= lattice->dimension; side++)
      {
        RwIndex nodes[RW_MAX_SIDE_NODES];
        RwCell mark = { .kind = rw_mesh_side (mesh, cell, side, nodes),
                        .label = rw_label_with (lattice->model->groups, 0, TOP) };
        gboolean on_top = TRUE;
        for (int i = 0; i < lattice->dimension; i++)
          on_top &= rw_component (mesh->xyz[nodes[i]], lattice->dimension - 1) == height;
        if (on_top)
          rw_mesh_add_cell (mesh, mark, nodes);
      }
}

static RwModel *
lattice_model_new (RwVec3 size, int nx, int ny, int nz, int order)
{
  /* Even and odd permutations alternate. */
  static const int paths[6][3] = { { 0, 1, 2 }, { 1, 0, 2 }, { 1, 2, 0 },
                                   { 2, 1, 0 }, { 2, 0, 1 }, { 0, 2, 1 } };
  RwModel *model = rw_model_new ();
  int dimension = nz > 0 ? 3 : 2;
  Lattice lattice = { model, dimension, order, { nx * order, ny * order, nz * order } };
  rw_groups_add (model->groups, "ALL", RW_GROUP_CELLS, dimension);
  rw_groups_add (model->groups, "LEFT", RW_GROUP_CELLS, dimension);
  rw_groups_add (model->groups, "TOP", RW_GROUP_SIDES, dimension - 1);
  rw_groups_add (model->groups, "BOTTOM", RW_GROUP_NODES, 0);
  rw_groups_add (model->groups, "CORNER", RW_GROUP_NODES, 0);

  add_nodes (&lattice, size);
  for (int brick = 0; brick < nx * ny * MAX (nz, 1); brick++)
    for (int path = 0; path < (dimension == 3 ? 6 : 2); path++)
      add_simplex (&lattice, (int[]){ brick % nx, brick / nx % ny, brick / nx / ny }, paths[path],
                   path % 2);
  mark_top (&lattice, rw_component (size, dimension - 1));
  rw_model_finish (model);
  return model;
}

RwModel *
rw_test_box_new (RwVec3 size, int nx, int ny, int nz, int order)
{
  return lattice_model_new (size, nx, ny, nz, order);
}

RwModel *
rw_test_sheet_new (double width, double height, int nx, int ny, int order)
{
  return lattice_model_new (rw_vec3 (width, height, 0), nx, ny, 0, order);
}

static void
regular_corners (RwCellKind kind, RwVec3 *points)
{
  const RwVec3 triangle[] = { { 0, 0, 0 }, { 1, 0, 0 }, { 0.5, sqrt (0.75), 0 } };
  const RwVec3 square[] = { { 0, 0, 0 }, { 1, 0, 0 }, { 1, 1, 0 }, { 0, 1, 0 } };
  gboolean on_square = kind == RW_CELL_QUAD4 || kind == RW_CELL_PYR5 || kind == RW_CELL_HEX8;
  int n_base = on_square ? 4 : 3;
  for (int i = 0; i < n_base; i++)
    {
      points[i] = on_square ? square[i] : triangle[i];
      points[n_base + i] = rw_add (points[i], rw_vec3 (0, 0, 1));
    }
  if (kind == RW_CELL_TET4)
    points[3] = rw_vec3 (0.5, sqrt (1.0 / 12), sqrt (2.0 / 3));
  if (kind == RW_CELL_PYR5)
    points[4] = rw_vec3 (0.5, 0.5, sqrt (0.5));
}

void
rw_test_regular_cell (RwCellKind kind, RwVec3 points[RW_MAX_CELL_NODES])
{
  static const RwVec3 hex_centres[] = { { 0, 0.5, 0.5 },  { 1, 0.5, 0.5 }, { 0.5, 0, 0.5 },
                                        { 0.5, 1, 0.5 },  { 0.5, 0.5, 0 }, { 0.5, 0.5, 1 },
                                        { 0.5, 0.5, 0.5 } };
  const RwCellShape *shape = &rw_cell_shapes[kind];
  regular_corners (shape->linear, points);
  for (int i = 0; i < shape->n_edges; i++)
    points[shape->n_corners + i] =
        rw_lerp (points[shape->edges[i][0]], points[shape->edges[i][1]], 0.5);
  if (kind == RW_CELL_QUAD9)
    points[8] = rw_vec3 (0.5, 0.5, 0);
  for (int i = 20; i < shape->n_nodes; i++)
    points[i] = hex_centres[i - 20];
}

int
rw_test_group (const RwModel *model, const char *name)
{
  int group = rw_groups_find (model->groups, name, 0);
  if (group == RW_NONE)
    g_error ("There is no group %s", name);
  return group;
}

static RwExtent *
count_extents (const RwModel *model)
{
  const RwMesh *mesh = model->mesh;
  RwExtent *extents = g_new0 (RwExtent, rw_groups_count_labels (model->groups));
  RW_FOREACH_NODE (mesh, node)
    extents[mesh->nodes[node].label].n_nodes++;
  RW_FOREACH_CELL (mesh, cell)
    {
      RwVec3 points[G_MAXUINT8];
      RwExtent *extent = &extents[mesh->cells[cell].label];
      int dimension = rw_mesh_cell_shape (mesh, cell)->dimension;
      rw_mesh_cell_points (mesh, cell, points);
      extent->n_cells[dimension]++;
      extent->measures[dimension] += rw_cell_measure (mesh->cells[cell].kind, points);
    }
  return extents;
}

double
rw_test_group_measure (const RwModel *model, const char *name)
{
  int index = rw_test_group (model, name);
  const RwGroup *group = rw_groups_get (model->groups, index);
  g_autofree RwExtent *extents = count_extents (model);
  double sum = 0;
  for (RwLabel label = 0; label < rw_groups_count_labels (model->groups); label++)
    if (rw_label_has (model->groups, label, index))
      sum += group->kind == RW_GROUP_NODES ? (double) extents[label].n_nodes
                                           : extents[label].measures[group->dimension];
  return sum;
}

RwVec3
rw_test_random_point (double reach)
{
  double x = g_test_rand_double_range (-reach, reach);
  double y = g_test_rand_double_range (-reach, reach);
  return rw_vec3 (x, y, g_test_rand_double_range (-reach, reach));
}

void
rw_test_init (int *argc, char ***argv)
{
  /* GLib keeps pointers into the words, and takes the last seed among them. */
  static char *words[64] = { NULL, "--seed=R02S00000001000000020000000300000004" };
  g_assert_cmpint (*argc + 1, <, G_N_ELEMENTS (words));
  words[0] = (*argv)[0];
  for (int i = 1; i < *argc; i++)
    words[i + 1] = (*argv)[i];
  ++*argc;
  *argv = words;
  g_test_init (argc, argv, NULL);
}

static void
assert_adjacency (const RwMesh *mesh)
{
  g_autofree guint32 *seen = g_new0 (guint32, mesh->n_nodes + 1);
  RW_FOREACH_CELL (mesh, cell)
    for (int i = 0; i < mesh->cells[cell].n_nodes; i++)
      {
        RwIndex node = rw_mesh_cell_nodes (mesh, cell)[i];
        g_assert_false (mesh->nodes[node].removed);
        if (rw_mesh_find_in_cell (mesh, cell, node) == i)
          g_assert_cmpint (rw_mesh_around (mesh, node, (RwIndex) seen[node]++), ==, cell);
      }
  RW_FOREACH_NODE (mesh, node)
    g_assert_cmpuint (rw_mesh_star (mesh, node)->count, ==, seen[node]);
}

static void
assert_extents (const RwModel *model)
{
  g_autofree RwExtent *counted = count_extents (model);
  double diagonal = rw_box_diagonal (rw_mesh_bounds (model->mesh));
  for (guint label = 0; label < model->extents->len; label++)
    {
      const RwExtent *kept = &g_array_index (model->extents, RwExtent, label);
      g_assert_cmpint (kept->n_nodes, ==, counted[label].n_nodes);
      for (int dimension = 0; dimension < 4; dimension++)
        {
          g_assert_cmpint (kept->n_cells[dimension], ==, counted[label].n_cells[dimension]);
          g_assert_cmpfloat (fabs (kept->measures[dimension] - counted[label].measures[dimension]),
                             <=, 1e-9 * pow (diagonal, dimension));
        }
    }
}

void
rw_test_assert_valid (const RwModel *model)
{
  g_autoptr (GError) error = NULL;
  assert_adjacency (model->mesh);
  rw_mesh_validate (model->mesh, &error);
  g_assert_no_error (error);
  assert_extents (model);
}
