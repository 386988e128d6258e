#include "core/mesh/rw-quality.h"
#include "tests/support/rw-test-models.h"

static RwModel *
box_new (int order)
{
  return rw_test_box_new (rw_vec3 (2, 2, 2), 2, 2, 2, order);
}

/* One cell numbered 7, on nodes numbered from 1. */
static RwMesh *
lone_cell_new (RwCellKind kind)
{
  RwMesh *mesh = rw_mesh_new ();
  RwVec3 points[RW_MAX_CELL_NODES];
  RwIndex nodes[RW_MAX_CELL_NODES];
  rw_test_regular_cell (kind, points);
  for (int i = 0; i < rw_cell_shapes[kind].n_nodes; i++)
    nodes[i] = rw_mesh_add_node (mesh, points[i], i + 1, 0);
  rw_mesh_add_cell (mesh, (RwCell){ .kind = kind, .number = 7 }, nodes);
  return mesh;
}

static void
add_tet_on_base (RwMesh *mesh, double height)
{
  RwIndex apex = rw_mesh_add_node (mesh, rw_vec3 (0.4, 0.3, height), mesh->highest_node + 1, 0);
  rw_mesh_add_cell (mesh, (RwCell){ .kind = RW_CELL_TET4, .number = mesh->highest_cell + 1 },
                    (RwIndex[]){ height > 0 ? 0 : 1, height > 0 ? 1 : 0, 2, apex });
}

/* @expected is the sentence of the only fault, or NULL for none. */
static void
assert_fault (RwMesh *mesh, const char *expected)
{
  g_autoptr (GError) error = NULL;
  rw_mesh_build_adjacency (mesh);
  g_assert_cmpint (rw_mesh_validate (mesh, &error), ==, expected == NULL);
  if (expected == NULL)
    return;
  g_autofree char *message = g_strconcat ("The mesh is invalid. ", expected, NULL);
  g_assert_error (error, RW_ERROR, RW_ERROR_INVALID_MESH);
  g_assert_cmpstr (error->message, ==, message);
}

static void
test_inverted (void)
{
  for (RwCellKind kind = RW_CELL_POINT; kind < RW_CELL_OTHER; kind++)
    {
      g_autoptr (RwMesh) mesh = lone_cell_new (kind);
      assert_fault (mesh, NULL);
      RW_FOREACH_NODE (mesh, node)
        mesh->xyz[node].x *= -1;
      assert_fault (mesh, rw_cell_shapes[kind].dimension == 3 ? "Inverted elements: 7" : NULL);
    }
}

static void
test_flat (void)
{
  for (RwCellKind kind = RW_CELL_TRI3; kind < RW_CELL_OTHER; kind++)
    {
      g_autoptr (RwMesh) mesh = lone_cell_new (kind);
      RW_FOREACH_NODE (mesh, node)
        mesh->xyz[node] =
            rw_vec3 (mesh->xyz[node].x * 1e-9, mesh->xyz[node].y * 1e-13, mesh->xyz[node].z * 1e-9);
      assert_fault (mesh, NULL);
      RW_FOREACH_NODE (mesh, node)
        mesh->xyz[node].y = 0;
      assert_fault (mesh, "Flat elements: 7");
      mesh->cells[0].type = g_quark_from_static_string ("COH3D8");
      assert_fault (mesh, NULL);
    }
}

static void
test_quarter_points_are_not_folds (void)
{
  g_autoptr (RwMesh) mesh = lone_cell_new (RW_CELL_TET10);
  for (int corner = 1; corner < 4; corner++)
    mesh->xyz[rw_cell_middle (RW_CELL_TET10, 0, corner)] =
        rw_lerp (mesh->xyz[0], mesh->xyz[corner], 0.25);
  assert_fault (mesh, NULL);
  mesh->xyz[4] = rw_lerp (mesh->xyz[0], mesh->xyz[1], 0.2);
  assert_fault (mesh, "Elements folded by their mid-side nodes: 7");
}

static void
test_folded_across_the_cell (void)
{
  g_autoptr (RwMesh) mesh = lone_cell_new (RW_CELL_TRI6);
  mesh->xyz[3].y = -0.3;
  assert_fault (mesh, NULL);
  mesh->xyz[3].y = 0.5;
  assert_fault (mesh, "Elements folded by their mid-side nodes: 7");
}

/* Lifting each node by the square of x is a shear, which leaves the Jacobian as it was. */
static void
test_curved_sliver_with_inverted_corners (void)
{
  const RwVec3 corners[] = { { -1, 0, 0 }, { 1, 0, 0 }, { 0, 1, 0.1 }, { 0, -1, 0.1 } };
  g_autoptr (RwMesh) mesh = lone_cell_new (RW_CELL_TET10);
  const RwCellShape *shape = &rw_cell_shapes[RW_CELL_TET10];
  RW_FOREACH_NODE (mesh, node)
    {
      RwVec3 p = node < 4 ? corners[node]
                          : rw_lerp (corners[shape->edges[node - 4][0]],
                                     corners[shape->edges[node - 4][1]], 0.5);
      mesh->xyz[node] = rw_vec3 (p.x, p.y, p.z + p.x * p.x);
    }
  g_assert_cmpfloat (rw_mesh_cell_quality (mesh, 0), <, 0);
  assert_fault (mesh, NULL);
}

static void
test_not_finite (void)
{
  g_autoptr (RwModel) model = box_new (2);
  model->mesh->xyz[12].y = NAN;
  assert_fault (model->mesh, "Nodes whose coordinates are not finite: 13");
}

static void
test_repeated_numbers (void)
{
  g_autoptr (RwModel) model = box_new (1);
  model->mesh->nodes[20].number = 3;
  assert_fault (model->mesh, "Node numbers used more than once: 3");
  model->mesh->nodes[20].number = G_MAXUINT32;
  model->mesh->cells[40].number = model->mesh->cells[9].number = 2;
  assert_fault (model->mesh, "Element numbers used more than once: 2");
}

static void
test_twin_solids (void)
{
  g_autoptr (RwModel) model = box_new (1);
  const RwIndex *nodes = rw_mesh_cell_nodes (model->mesh, 4);
  rw_mesh_add_cell (model->mesh, (RwCell){ .kind = RW_CELL_TET4, .number = 99 },
                    (RwIndex[]){ nodes[1], nodes[2], nodes[0], nodes[3] });
  assert_fault (model->mesh, "Elements with the same nodes as another: 5, 99");
}

static void
test_twin_shells (void)
{
  g_autoptr (RwMesh) mesh = lone_cell_new (RW_CELL_TRI3);
  rw_mesh_add_cell (mesh, (RwCell){ .kind = RW_CELL_TRI3, .number = 9 }, (RwIndex[]){ 2, 1, 0 });
  assert_fault (mesh, "Elements with the same nodes as another: 7, 9");
  mesh->cells[1].type = g_quark_from_static_string ("M3D3");
  assert_fault (mesh, NULL);
}

static void
test_overlap_and_crowding (void)
{
  g_autoptr (RwMesh) mesh = lone_cell_new (RW_CELL_TET4);
  add_tet_on_base (mesh, 2);
  assert_fault (mesh, "Elements that overlap a neighbour: 7, 8");
  add_tet_on_base (mesh, -1);
  assert_fault (mesh, "Elements at a face that more than two solids share: 7, 8, 9");
  mesh->cells[1].removed = TRUE;
  assert_fault (mesh, NULL);
}

static void
test_stray_mark (void)
{
  g_autoptr (RwModel) model = box_new (1);
  rw_mesh_add_cell (model->mesh, (RwCell){ .kind = RW_CELL_TRI3 }, (RwIndex[]){ 0, 1, 26 });
  assert_fault (model->mesh, "Nodes of a group's face or edge that no element has: 1, 2, 27");
}

static void
test_mark_on_a_diagonal (void)
{
  g_autoptr (RwMesh) mesh = lone_cell_new (RW_CELL_HEX8);
  rw_mesh_add_cell (mesh, (RwCell){ .kind = RW_CELL_LINE2 }, (RwIndex[]){ 5, 1 });
  assert_fault (mesh, NULL);
  rw_mesh_add_cell (mesh, (RwCell){ .kind = RW_CELL_LINE2 }, (RwIndex[]){ 0, 6 });
  assert_fault (mesh, "Nodes of a group's face or edge that no element has: 1, 7");
}

static void
test_coincident_nodes_are_legal (void)
{
  g_autoptr (RwMesh) mesh = lone_cell_new (RW_CELL_TET4);
  RwIndex twin = rw_mesh_add_node (mesh, mesh->xyz[2], 5, 0);
  RwIndex below = rw_mesh_add_node (mesh, rw_vec3 (0, 0, -1), 6, 0);
  rw_mesh_add_cell (mesh, (RwCell){ .kind = RW_CELL_TET4, .number = 8 },
                    (RwIndex[]){ 1, 0, twin, below });
  assert_fault (mesh, NULL);
}

static void
test_long_lists_are_cut (void)
{
  g_autoptr (RwModel) model = box_new (1);
  RW_FOREACH_NODE (model->mesh, node)
    model->mesh->xyz[node].z *= -1;
  assert_fault (model->mesh, "Inverted elements: 1, 2, 3, 4, 5, 6, 7, 8, 9, 10 and 38 more");
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/validate/inverted", test_inverted);
  g_test_add_func ("/validate/flat", test_flat);
  g_test_add_func ("/validate/quarter-points-are-not-folds", test_quarter_points_are_not_folds);
  g_test_add_func ("/validate/folded-across-the-cell", test_folded_across_the_cell);
  g_test_add_func ("/validate/curved-sliver", test_curved_sliver_with_inverted_corners);
  g_test_add_func ("/validate/not-finite", test_not_finite);
  g_test_add_func ("/validate/repeated-numbers", test_repeated_numbers);
  g_test_add_func ("/validate/twin-solids", test_twin_solids);
  g_test_add_func ("/validate/twin-shells", test_twin_shells);
  g_test_add_func ("/validate/overlap-and-crowding", test_overlap_and_crowding);
  g_test_add_func ("/validate/stray-mark", test_stray_mark);
  g_test_add_func ("/validate/mark-on-a-diagonal", test_mark_on_a_diagonal);
  g_test_add_func ("/validate/coincident-nodes-are-legal", test_coincident_nodes_are_legal);
  g_test_add_func ("/validate/long-lists-are-cut", test_long_lists_are_cut);
  return g_test_run ();
}
