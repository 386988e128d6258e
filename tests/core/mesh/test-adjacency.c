#include "tests/support/rw-test-models.h"

/* Every side is found from its corners: once on the border, twice inside. */
static int
count_border_sides (const RwMesh *mesh)
{
  int n_border = 0;
  RW_FOREACH_CELL (mesh, cell)
    for (int side = 0;
         side < rw_mesh_cell_shape (mesh, cell)->n_sides && !rw_mesh_is_mark (mesh, cell); side++)
      {
        RwIndex nodes[RW_MAX_SIDE_NODES];
        RwSide found[2];
        int n_corners = rw_cell_shapes[rw_mesh_side (mesh, cell, side, nodes)].n_corners;
        int count = rw_mesh_find_sides (mesh, nodes, n_corners, found, 2);
        g_assert_true (count == 1 || count == 2);
        for (int i = 0; i < count; i++)
          g_assert_cmpint (found[i].outward, ==, found[i].cell == cell && found[i].side == side);
        n_border += count == 1;
      }
  return n_border;
}

static void
test_sides (void)
{
  g_autoptr (RwModel) box = rw_test_box_new (rw_vec3 (3, 2, 1), 3, 2, 1, 2);
  g_autoptr (RwModel) sheet = rw_test_sheet_new (3, 2, 3, 2, 1);
  g_assert_cmpint (count_border_sides (box->mesh), ==, 44);
  g_assert_cmpint (count_border_sides (sheet->mesh), ==, 10);
}

static void
test_owner_is_behind_the_mark (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (2, 1, 1), 2, 1, 1, 1);
  RwMesh *mesh = model->mesh;
  const RwCell face = { .kind = RW_CELL_TRI3 };
  RwIndex facing_right = rw_mesh_add_cell (mesh, face, (RwIndex[]){ 1, 4, 10 });
  RwIndex facing_left = rw_mesh_add_cell (mesh, face, (RwIndex[]){ 1, 10, 4 });
  RwIndex astray = rw_mesh_add_cell (mesh, face, (RwIndex[]){ 0, 2, 4 });
  int left = rw_test_group (model, "LEFT");
  g_assert_true (rw_label_has (
      model->groups, mesh->cells[rw_mesh_find_owner (mesh, facing_right).cell].label, left));
  g_assert_false (rw_label_has (
      model->groups, mesh->cells[rw_mesh_find_owner (mesh, facing_left).cell].label, left));
  g_assert_cmpint (rw_mesh_find_owner (mesh, astray).cell, ==, RW_NONE);
}

static void
test_middles (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (2, 2, 2), 2, 2, 2, 2);
  const RwMesh *mesh = model->mesh;
  RW_FOREACH_CELL (mesh, cell)
    {
      RwIndex a = rw_mesh_cell_nodes (mesh, cell)[0], b = rw_mesh_cell_nodes (mesh, cell)[2];
      rw_test_assert_near (mesh->xyz[rw_mesh_find_middle (mesh, a, b)],
                           rw_lerp (mesh->xyz[a], mesh->xyz[b], 0.5), 0);
    }
  g_assert_cmpint (rw_mesh_find_middle (mesh, 0, mesh->n_nodes - 1), ==, RW_NONE);
}

static void
test_reach (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (4, 6, 12), 2, 2, 2, 1);
  RW_FOREACH_NODE (model->mesh, node)
    g_assert_cmpfloat (rw_mesh_star (model->mesh, node)->reach, ==, 7);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/adjacency/sides", test_sides);
  g_test_add_func ("/adjacency/owner-is-behind-the-mark", test_owner_is_behind_the_mark);
  g_test_add_func ("/adjacency/middles", test_middles);
  g_test_add_func ("/adjacency/reach", test_reach);
  return g_test_run ();
}
