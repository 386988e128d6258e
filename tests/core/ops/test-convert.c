#include "core/mesh/rw-measure.h"
#include "core/mesh/rw-quality.h"
#include "core/mesh/rw-skin.h"
#include "core/ops/convert/rw-curved-cell.h"
#include "core/ops/rw-operators.h"
#include "tests/support/rw-test-models.h"
#include "tests/support/rw-test-snapshot.h"

#include <string.h>

#define N 4
#define N_NODES ((N + 1) * (N + 1) * (N + 1))

/* How a brick is filled. All but the wedges have quadrilaterals on every side. */
typedef enum
{
  HEXAHEDRON,
  PYRAMIDS,
  COLLAPSED_PYRAMIDS,
  WEDGES,
  COLLAPSED_WEDGES,
  N_FILLINGS,
  MIXED = N_FILLINGS,
} Filling;

static void
add_element (RwModel *model, RwCellKind kind, const RwIndex *brick, const char *corners)
{
  RwIndex nodes[8];
  for (int i = 0; corners[i] != '\0'; i++)
    nodes[i] = brick[corners[i] - '0'];
  RwCell cell = { .kind = kind,
                  .number = model->mesh->highest_cell + 1,
                  .label = rw_label_with (model->groups, 0, rw_test_group (model, "ALL")) };
  rw_mesh_add_cell (model->mesh, cell, nodes);
}

static void
fill_brick (RwModel *model, RwIndex brick[9], Filling filling)
{
  static const char *const pyramids[] = { "01238888", "76548888", "04518888",
                                          "15628888", "26738888", "37408888" };
  RwMesh *mesh = model->mesh;
  if (filling == HEXAHEDRON)
    add_element (model, RW_CELL_HEX8, brick, "01234567");
  else if (filling >= WEDGES)
    for (int i = 0; i < 2; i++)
      if (filling == WEDGES)
        add_element (model, RW_CELL_WEDGE6, brick, i == 0 ? "012456" : "023467");
      else
        add_element (model, RW_CELL_HEX8, brick, i == 0 ? "01224566" : "00234467");
  else
    {
      brick[8] = rw_mesh_add_node (mesh, rw_lerp (mesh->xyz[brick[0]], mesh->xyz[brick[6]], 0.5),
                                   mesh->highest_node + 1, 0);
      for (int i = 0; i < 6; i++)
        add_element (model, filling == PYRAMIDS ? RW_CELL_PYR5 : RW_CELL_HEX8, brick, pyramids[i]);
    }
}

static void
mark_top (RwModel *model)
{
  RwMesh *mesh = model->mesh;
  rw_mesh_build_adjacency (mesh);
  g_autoptr (GArray) skin = rw_mesh_find_skin (mesh);
  RwLabel label =
      rw_label_with (model->groups, 0, rw_groups_add (model->groups, "TOP", RW_GROUP_SIDES, 2));
  for (guint i = 0; i < skin->len; i++)
    {
      RwIndex nodes[RW_MAX_SIDE_NODES];
      RwCellKind kind = rw_mesh_side (mesh, g_array_index (skin, RwSide, i).cell,
                                      g_array_index (skin, RwSide, i).side, nodes);
      if (mesh->xyz[nodes[0]].z + mesh->xyz[nodes[1]].z + mesh->xyz[nodes[2]].z == 3 * N)
        rw_mesh_add_cell (mesh, (RwCell){ .kind = kind, .label = label }, nodes);
    }
}

static double
shake (int at, double reach)
{
  return at + (at % N != 0 ? g_test_rand_double_range (-1, 1) * reach : 0);
}

/* A cube of unit bricks with its nodes in random order, each shaken within its faces. It has the
 * cells ALL, the sides TOP and the nodes BOTTOM. */
static RwModel *
cube_new (Filling filling, double reach)
{
  RwModel *model = rw_model_new ();
  rw_groups_add (model->groups, "ALL", RW_GROUP_CELLS, 3);
  RwLabel bottom =
      rw_label_with (model->groups, 0, rw_groups_add (model->groups, "BOTTOM", RW_GROUP_NODES, 0));
  RwIndex lattice[N_NODES] = { 0 };
  for (int i = 0; i < N_NODES; i++)
    {
      int other = g_test_rand_int_range (0, i + 1);
      lattice[i] = lattice[other];
      lattice[other] = i;
      rw_mesh_add_node (model->mesh, rw_vec3 (0, 0, 0), i + 1, 0);
    }
  const int row = N + 1, layer = row * row;
  for (int i = 0; i < N_NODES; i++)
    {
      model->mesh->xyz[lattice[i]] =
          rw_vec3 (shake (i % row, reach), shake (i / row % row, reach), shake (i / layer, reach));
      model->mesh->nodes[lattice[i]].label = i < layer ? bottom : 0;
    }

  const int offsets[8] = { 0, 1, row + 1, row, layer, layer + 1, layer + row + 1, layer + row };
  for (int column = 0; column < N * N; column++)
    for (int z = 0; z < N; z++)
      {
        RwIndex brick[9];
        for (int i = 0; i < 8; i++)
          brick[i] = lattice[column % N + column / N * row + z * layer + offsets[i]];
        /* A column is of wedges throughout, or not at all. */
        int mixed = column % 3 == 0 ? g_test_rand_int_range (WEDGES, N_FILLINGS)
                                    : g_test_rand_int_range (0, WEDGES);
        fill_brick (model, brick, filling == MIXED ? (Filling) mixed : filling);
      }
  mark_top (model);
  rw_model_finish (model);
  return model;
}

/* @words are such as "tets order=2". */
static RwEdit *
plan (const RwModel *model, const char *words, GError **error)
{
  g_autoptr (RwArgs) args = rw_args_new (rw_operator_find ("convert"));
  g_auto (GStrv) settings = g_strsplit (words, " ", -1);
  for (char **setting = settings; *setting != NULL; setting++)
    {
      g_auto (GStrv) parts = g_strsplit (*setting, "=", 2);
      g_assert_true (rw_args_set (args, parts[0], parts[1] != NULL ? parts[1] : "true", NULL));
    }
  return rw_operator_run (model, args, NULL, NULL, error);
}

static void
convert (RwModel *model, const char *words)
{
  g_autofree char *before = rw_test_snapshot (model);
  g_autoptr (GError) error = NULL;
  g_autoptr (RwEdit) edit = plan (model, words, &error);
  g_assert_no_error (error);
  rw_model_apply (model, edit);
  rw_model_revert (model, edit);
  rw_test_assert_snapshot (model, before);
  rw_model_apply (model, edit);
  rw_test_assert_valid (model);
}

static void
assert_refused (const RwModel *model, const char *words, RwError code, const char *cause)
{
  g_autoptr (GError) error = NULL;
  g_assert_null (plan (model, words, &error));
  g_assert_error (error, RW_ERROR, (int) code);
  g_assert_nonnull (strstr (error->message, cause));
}

/* Faces that did not match would add to it. */
static double
skin_area (const RwMesh *mesh)
{
  g_autoptr (GArray) skin = rw_mesh_find_skin (mesh);
  double area = 0;
  for (guint i = 0; i < skin->len; i++)
    {
      RwIndex nodes[RW_MAX_SIDE_NODES];
      RwVec3 points[4];
      RwCellKind kind = rw_mesh_side (mesh, g_array_index (skin, RwSide, i).cell,
                                      g_array_index (skin, RwSide, i).side, nodes);
      for (int j = 0; j < rw_cell_shapes[kind].n_corners; j++)
        points[j] = mesh->xyz[nodes[j]];
      area += rw_cell_measure (kind, points);
    }
  return area;
}

static void
assert_split_cube (const RwModel *model, RwCellKind solid, RwCellKind face)
{
  const RwMesh *mesh = model->mesh;
  RW_FOREACH_CELL (mesh, cell)
    {
      const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
      const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
      g_assert_cmpint (mesh->cells[cell].kind, ==, rw_mesh_is_mark (mesh, cell) ? face : solid);
      if (rw_mesh_is_mark (mesh, cell))
        g_assert_true (rw_mesh_find_owner (mesh, cell).outward);
      for (int i = 0; solid == RW_CELL_TET10 && i < shape->n_edges; i++)
        g_assert_cmpint (
            nodes[shape->n_corners + i], ==,
            rw_mesh_find_middle (mesh, nodes[shape->edges[i][0]], nodes[shape->edges[i][1]]));
    }
  RW_FOREACH_NODE (mesh, node)
    {
      g_assert_cmpuint (rw_mesh_star (mesh, node)->count, >, 0);
      g_assert_cmpint (
          rw_label_has (model->groups, mesh->nodes[node].label, rw_test_group (model, "BOTTOM")),
          ==, fabs (mesh->xyz[node].z) < 1e-12);
    }
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "ALL"), N * N * N, 1e-10);
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "TOP"), N * N, 1e-10);
  g_assert_cmpfloat_with_epsilon (skin_area (mesh), 6 * N * N, 1e-10);
}

static void
test_regular_split (void)
{
  for (Filling filling = 0; filling <= MIXED; filling++)
    {
      g_autoptr (RwModel) model = cube_new (filling, 0);
      RwIndex n_nodes = model->mesh->n_nodes;
      convert (model, "tets");
      assert_split_cube (model, RW_CELL_TET4, RW_CELL_TRI3);
      g_assert_cmpint (model->mesh->n_nodes, ==, n_nodes);
      g_assert_cmpfloat (rw_mesh_quality (model->mesh, 3).worst, >, 0.5);
    }
}

static void
test_shaken_split (void)
{
  for (int trial = 0; trial < 12; trial++)
    {
      gboolean hexahedra = trial % 2 == 0;
      g_autoptr (RwModel) model =
          cube_new (hexahedra ? HEXAHEDRON : MIXED, hexahedra ? 0.35 : 0.15);
      gboolean raises_first = trial % 3 == 1, raises = trial % 3 > 0;
      if (raises_first)
        convert (model, "order=2");
      convert (model, raises && !raises_first ? "tets order=2" : "tets");
      assert_split_cube (model, raises ? RW_CELL_TET10 : RW_CELL_TET4,
                         raises ? RW_CELL_TRI6 : RW_CELL_TRI3);
      g_test_message ("Worst quality %.3f", rw_mesh_quality (model->mesh, 3).worst);
      g_assert_cmpfloat (rw_mesh_quality (model->mesh, 3).worst, >, 0.15);
    }
}

/* The triangles on its sides all lean one way round, so no corner sees the whole wedge. */
static void
test_centre_node (void)
{
  g_autoptr (RwModel) model = rw_model_new ();
  rw_groups_add (model->groups, "ALL", RW_GROUP_CELLS, 3);
  RwLabel every =
      rw_label_with (model->groups, 0, rw_groups_add (model->groups, "NALL", RW_GROUP_NODES, 0));
  RwVec3 points[RW_MAX_CELL_NODES];
  RwIndex nodes[6];
  rw_test_regular_cell (RW_CELL_WEDGE6, points);
  for (int i = 0; i < 6; i++)
    nodes[i] = rw_mesh_add_node (model->mesh, points[i], i + 1, every);
  add_element (model, RW_CELL_WEDGE6, nodes, "012345");
  add_element (model, RW_CELL_TRI3, nodes, "014");
  add_element (model, RW_CELL_TRI3, nodes, "125");
  add_element (model, RW_CELL_TRI3, nodes, "203");
  rw_model_finish (model);

  convert (model, "tets order=2");
  g_assert_cmpint (rw_mesh_quality (model->mesh, 3).count, ==, 8);
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "ALL"), sqrt (3) / 4, 1e-12);
  g_assert_cmpfloat (rw_test_group_measure (model, "NALL"), ==, 7 + 9 + 3 + 6);
  RW_FOREACH_CELL (model->mesh, cell)
    if (model->mesh->cells[cell].kind == RW_CELL_TRI6)
      g_assert_cmpint (rw_mesh_find_owner (model->mesh, cell).cell, !=, RW_NONE);
}

static void
test_dart (void)
{
  const RwVec3 points[] = { { 0, 0, 0 }, { 1, 0.8, 0 }, { 2, 0, 0 }, { 1, 4, 0 } };
  g_autoptr (RwModel) model = rw_model_new ();
  rw_groups_add (model->groups, "ALL", RW_GROUP_CELLS, 2);
  for (int i = 0; i < 4; i++)
    rw_mesh_add_node (model->mesh, points[i], i + 1, 0);
  add_element (model, RW_CELL_QUAD4, (RwIndex[]){ 0, 1, 2, 3 }, "0123");
  rw_model_finish (model);
  convert (model, "tets");
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "ALL"), 4 - 0.8, 1e-12);
}

static void
test_there_and_back (void)
{
  g_autoptr (RwModel) model = cube_new (MIXED, 0);
  const RwMesh *mesh = model->mesh;
  RwIndex n_nodes = mesh->n_nodes, n_cells = mesh->n_cells;
  assert_refused (model, "order=1", RW_ERROR_MISSED, "already");
  convert (model, "order=2");
  g_assert_cmpfloat (rw_test_group_measure (model, "BOTTOM"), >=, (N + 1) * (3 * N + 1));
  convert (model, "order=1");

  RW_FOREACH_NODE (mesh, node)
    g_assert_cmpint (node, <, n_nodes);
  g_assert_cmpint (mesh->n_cells, ==, 3L * n_cells);
  RW_FOREACH_CELL (mesh, cell)
    {
      RwIndex old = cell - 2 * n_cells;
      g_assert_cmpuint (mesh->cells[cell].number, ==, mesh->cells[old].number);
      g_assert_cmpmem (rw_mesh_cell_nodes (mesh, cell),
                       mesh->cells[cell].n_nodes * sizeof (RwIndex), rw_mesh_cell_nodes (mesh, old),
                       mesh->cells[old].n_nodes * sizeof (RwIndex));
    }
}

/* A quarter of a tube's wall, in @n_layers from radius 1 to 1 + @thickness. */
static RwModel *
wall_new (double thickness, int n_layers, int n_around)
{
  RwModel *model = rw_test_box_new (rw_vec3 (thickness, G_PI / 2, 1), n_layers, n_around, 4, 1);
  RW_FOREACH_NODE (model->mesh, node)
    {
      RwVec3 p = model->mesh->xyz[node];
      model->mesh->xyz[node] =
          rw_vec3 ((1 + p.x) * cos (p.y - G_PI / 4), (1 + p.x) * sin (p.y - G_PI / 4), p.z);
    }
  rw_model_finish (model);
  return model;
}

static double
radius (const RwMesh *mesh, RwIndex node)
{
  return hypot (mesh->xyz[node].x, mesh->xyz[node].y);
}

/* The greatest distance of a mid-side node from the cylinder that the ends of its edge are on. */
static double
gap_from_cylinder (const RwMesh *mesh, double wanted)
{
  double gap = -1;
  RW_FOREACH_CELL (mesh, cell)
    for (int i = 0; i < rw_mesh_cell_shape (mesh, cell)->n_edges; i++)
      {
        const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
        const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
        if (fabs (radius (mesh, nodes[shape->edges[i][0]]) - wanted)
                + fabs (radius (mesh, nodes[shape->edges[i][1]]) - wanted)
            < 1e-12)
          gap = fmax (gap, fabs (radius (mesh, nodes[shape->n_corners + i]) - wanted));
      }
  g_assert_cmpfloat (gap, >=, 0);
  return gap;
}

static void
test_on_cylinders (void)
{
  /* The thin wall's sag exceeds its layers, so the nodes inside must give way. */
  const double thicknesses[] = { 0.5, 0.01 };
  for (int i = 0; i < 2; i++)
    {
      g_autoptr (RwModel) model = wall_new (thicknesses[i], 2, 6);
      convert (model, "order=2");
      g_assert_cmpfloat (gap_from_cylinder (model->mesh, 1), <, 1e-9);
      g_assert_cmpfloat (gap_from_cylinder (model->mesh, 1 + thicknesses[i]), <, 1e-9);
    }
}

/* The outside is planed off so far that the bore, were it round, would break through. */
static void
test_pulled_back (void)
{
  const double flat = 0.995, chord = cos (G_PI / 20);
  g_autoptr (RwModel) model = wall_new (0.5, 1, 5);
  RwMesh *mesh = model->mesh;
  for (RwIndex outer = 1; outer < mesh->n_nodes; outer += 2)
    mesh->xyz[outer] = rw_vec3 (flat, mesh->xyz[outer - 1].y, mesh->xyz[outer].z);
  rw_model_finish (model);
  g_autoptr (RwEdit) edit = plan (model, "order=2", NULL);
  g_assert_nonnull (strstr (g_ptr_array_index (edit->warnings, 0), "pulled back"));

  convert (model, "order=2");
  g_assert_cmpfloat (radius (mesh, rw_mesh_find_middle (mesh, 4, 6)), <, flat);
  g_assert_cmpfloat (radius (mesh, rw_mesh_find_middle (mesh, 4, 6)), >, chord - 1e-12);
  g_assert_cmpfloat_with_epsilon (radius (mesh, rw_mesh_find_middle (mesh, 0, 2)), 1, 1e-9);
}

/* A mid-side node moved a share s along its edge leaves a Jacobian of 1 - 4 s at the corner. */
static void
test_distortion (void)
{
  const RwCellKind kinds[] = { RW_CELL_TRI6,  RW_CELL_QUAD8,   RW_CELL_TET10,
                               RW_CELL_PYR13, RW_CELL_WEDGE15, RW_CELL_HEX20 };
  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
    for (int edge = 0; edge < rw_cell_shapes[kinds[i]].n_edges; edge++)
      {
        const RwCellShape *shape = &rw_cell_shapes[kinds[i]];
        double share = g_test_rand_double_range (0, 0.4);
        RwVec3 points[RW_MAX_CELL_NODES];
        rw_test_regular_cell (kinds[i], points);
        points[shape->n_corners + edge] =
            rw_lerp (points[shape->edges[edge][0]], points[shape->edges[edge][1]], 0.5 - share);
        g_assert_cmpfloat_with_epsilon (rw_curved_cell_distortion (kinds[i], points), 1 - 4 * share,
                                        0.01);
      }
}

static void
test_pinned (void)
{
  for (int variant = 0; variant < 3; variant++)
    {
      g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (1, 1, 1), 2, 2, 2, 2);
      RwMesh *mesh = model->mesh;
      const RwIndex middle = 1;
      if (variant == 0)
        rw_groups_get (model->groups, rw_test_group (model, "BOTTOM"))->pinned = TRUE;
      else if (variant == 1)
        mesh->nodes[middle].label =
            rw_label_with (model->groups, mesh->nodes[middle].label,
                           rw_groups_add (model->groups, "PROBE", RW_GROUP_NODES, 0));
      else
        rw_mesh_add_cell (mesh,
                          (RwCell){ .kind = RW_CELL_POINT,
                                    .number = 99,
                                    .type = g_quark_from_static_string ("MASS") },
                          &middle);
      rw_model_finish (model);
      assert_refused (model, "order=1", RW_ERROR_PINNED_NODE,
                      (const char *[]){ "BOTTOM", "Node 2 of PROBE", "Element 99" }[variant]);
      convert (model, "order=1 force");
      g_assert_cmpfloat (rw_test_group_measure (model, "BOTTOM"), ==, 9 + (variant == 2));
    }
}

static void
test_refusals (void)
{
  g_autoptr (RwModel) model = cube_new (HEXAHEDRON, 0);
  model->mesh->cells[4].type = g_quark_from_static_string ("COH3D8");
  assert_refused (model, "tets", RW_ERROR_UNSUPPORTED, "Element 5 is a COH3D8");
  model->mesh->cells[4].type = 0;

  model->mesh->highest_node = G_MAXINT32 - 10;
  assert_refused (model, "order=2", RW_ERROR_LIMIT, "2147483647");

  RW_FOREACH_NODE (model->mesh, node)
    model->mesh->xyz[node].x *= -1;
  assert_refused (model, "tets", RW_ERROR_INVALID_MESH, "Element 1 is flat, inverted");

  g_autoptr (RwModel) sliver = rw_test_box_new (rw_vec3 (1, 1, 1), 1, 1, 1, 2);
  sliver->mesh->xyz[2].y = 1.01;
  assert_refused (sliver, "order=1", RW_ERROR_INVALID_MESH, "without its mid-side nodes");
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/convert/regular-split", test_regular_split);
  g_test_add_func ("/convert/shaken-split", test_shaken_split);
  g_test_add_func ("/convert/centre-node", test_centre_node);
  g_test_add_func ("/convert/dart", test_dart);
  g_test_add_func ("/convert/there-and-back", test_there_and_back);
  g_test_add_func ("/convert/on-cylinders", test_on_cylinders);
  g_test_add_func ("/convert/pulled-back", test_pulled_back);
  g_test_add_func ("/convert/distortion", test_distortion);
  g_test_add_func ("/convert/pinned", test_pinned);
  g_test_add_func ("/convert/refusals", test_refusals);
  return g_test_run ();
}
