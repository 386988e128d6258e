#include "core/mesh/rw-skin.h"
#include "tests/support/rw-test-models.h"

/* By the divergence theorem, only a closed skin that faces outward gives the volume. */
static void
measure_skin (const RwMesh *mesh, const GArray *skin, double *area, double *volume)
{
  *area = *volume = 0;
  for (guint i = 0; i < skin->len; i++)
    {
      RwSide side = g_array_index (skin, RwSide, i);
      RwIndex nodes[RW_MAX_SIDE_NODES];
      int n = rw_cell_shapes[rw_mesh_side (mesh, side.cell, side.side, nodes)].n_corners;
      RwVec3 normal = rw_cross (rw_sub (mesh->xyz[nodes[2]], mesh->xyz[nodes[0]]),
                                rw_sub (mesh->xyz[nodes[n - 1]], mesh->xyz[nodes[1]]));
      *area += rw_length (normal) / 2;
      *volume += rw_dot (normal, rw_sub (mesh->xyz[nodes[0]], rw_vec3 (7, 8, 9))) / 6;
    }
}

static void
test_box (void)
{
  for (int order = 1; order <= 2; order++)
    {
      g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (4, 3, 2), 4, 5, 3, order);
      rw_test_assert_valid (model);
      g_autoptr (GArray) skin = rw_mesh_find_skin (model->mesh);
      double area, volume;
      measure_skin (model->mesh, skin, &area, &volume);
      g_assert_cmpuint (skin->len, ==, 188);
      g_assert_cmpfloat_with_epsilon (area, 52, 1e-11);
      g_assert_cmpfloat_with_epsilon (volume, 24, 1e-11);
    }
}

static void
test_sheet_has_none (void)
{
  g_autoptr (RwModel) model = rw_test_sheet_new (4, 3, 4, 3, 2);
  rw_test_assert_valid (model);
  g_autoptr (GArray) skin = rw_mesh_find_skin (model->mesh);
  g_assert_cmpuint (skin->len, ==, 0);
}

/* A cube under a pyramid, beside a hexahedron collapsed to a wedge, which carries a tetrahedron. */
static void
test_mixed_cells (void)
{
  static const RwVec3 others[] = { { 0.5, 0.5, 2 }, { 2, 0, 0 }, { 2, 0, 1 }, { 1.2, 0.2, 2 } };
  static const RwIndex cells[][8] = {
    { 0, 1, 2, 3, 4, 5, 6, 7 }, { 4, 5, 6, 7, 8 }, { 1, 9, 2, 2, 5, 10, 6, 6 }, { 5, 10, 6, 11 }
  };
  static const RwCellKind kinds[] = { RW_CELL_HEX8, RW_CELL_PYR5, RW_CELL_HEX8, RW_CELL_TET4 };
  g_autoptr (RwMesh) mesh = rw_mesh_new ();
  RwVec3 cube[RW_MAX_CELL_NODES];
  rw_test_regular_cell (RW_CELL_HEX8, cube);
  for (RwNumber i = 0; i < 12; i++)
    rw_mesh_add_node (mesh, i < 8 ? cube[i] : others[i - 8], i + 1, 0);
  for (RwNumber i = 0; i < 4; i++)
    rw_mesh_add_cell (mesh, (RwCell){ .kind = kinds[i], .number = i + 1 }, cells[i]);
  rw_mesh_build_adjacency (mesh);

  g_autoptr (GArray) skin = rw_mesh_find_skin (mesh);
  double area, volume;
  measure_skin (mesh, skin, &area, &volume);
  g_assert_cmpuint (skin->len, ==, 4 + 4 + 3 + 3);
  g_assert_cmpfloat_with_epsilon (volume, 1 + 1.0 / 3 + 0.5 + 1.0 / 6, 1e-12);
  g_assert_true (rw_mesh_validate (mesh, NULL));
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/skin/box", test_box);
  g_test_add_func ("/skin/sheet-has-none", test_sheet_has_none);
  g_test_add_func ("/skin/mixed-cells", test_mixed_cells);
  return g_test_run ();
}
