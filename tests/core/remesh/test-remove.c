#include "tests/support/rw-test-snapshot.h"
#include "tests/support/rw-test-tools.h"

#include <gio/gio.h>

/* A polygon of 24 edges falls 1.1 % short of its circle's area, and edges vary. */
#define FACETS 0.02

#define assert_measure(model, name, expected, tolerance)                                           \
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, name), expected, tolerance)

static void
assert_on_surface (const RwModel *model, const char *name, RwSurface surface)
{
  g_autoptr (GArray) nodes = rw_test_group_nodes (model, name);
  g_assert_cmpuint (nodes->len, >, 0);
  for (guint i = 0; i < nodes->len; i++)
    g_assert_cmpfloat (fabs (rw_surface_distance (
                           &surface, model->mesh->xyz[g_array_index (nodes, RwIndex, i)], NULL)),
                       <, 1e-8);
}

static void
test_through_two_materials (gconstpointer order)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (GPOINTER_TO_INT (order));
  g_autoptr (RwEdit) edit = rw_test_apply_tool (model, "drill at=5,4.1,6 axis=0,0,-1 radius=1.5");
  const double disc = G_PI * 1.5 * 1.5;
  assert_measure (model, "ALL", 480 - 6 * disc, 6 * disc * FACETS);
  assert_measure (model, "LEFT", 240 - 3 * disc, 3 * disc * FACETS);
  assert_measure (model, "TOP", 80 - disc, disc * FACETS);
  assert_measure (model, "HOLE", 6 * 3 * G_PI, 6 * 3 * G_PI * FACETS);
  assert_on_surface (model, "HOLE",
                     rw_surface_cylinder (rw_vec3 (5, 4.1, 0), rw_vec3 (0, 0, 1), 1.5));
  rw_test_assert_bottom_is_its_plane (model, 2);
  g_assert_cmpfloat (rw_test_worst_new_quality (model, edit), >=, 0.2);
}

static void
test_oblique_blind_hole_opens_cleanly (void)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (1);
  g_autoptr (RwEdit) edit =
      rw_test_apply_tool (model, "drill at=6.8,4,6 axis=3,0,-4 radius=1 depth=2");
  /* What the hole gains behind the point, it loses on the other side. */
  assert_measure (model, "ALL", 480 - 2 * G_PI, 2 * G_PI * FACETS);
  assert_measure (model, "TOP", 80 - G_PI / 0.8, G_PI / 0.8 * FACETS);
  g_assert_cmpfloat (rw_test_worst_new_quality (model, edit), >=, 0.2);
}

static void
test_blind_hole_spares_what_stands_behind (void)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (1);
  g_autoptr (RwEdit) gap =
      rw_test_apply_tool (model, "incise at=10,4,3.5 normal=0,0,1 toward=-1,0,0 width=1 depth=4.5");
  assert_measure (model, "ALL", 480 - 36, 1e-9);
  g_autoptr (RwEdit) hole =
      rw_test_apply_tool (model, "drill at=8,4,3 axis=0,0,-1 radius=1 depth=1.5");
  assert_measure (model, "ALL", 480 - 36 - 1.5 * G_PI, 1.5 * G_PI * FACETS);
  assert_measure (model, "TOP", 80, 1e-9);
}

static void
test_hole_between_nodes (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (4, 4, 1), 4, 4, 1, 1);
  g_autoptr (RwEdit) edit = rw_test_apply_tool (model, "drill at=2.7,1.35,1 axis=0,0,1 radius=0.1");
  assert_measure (model, "TOP", 16 - 0.01 * G_PI, 0.01 * G_PI * FACETS);
  g_assert_cmpfloat (rw_test_worst_new_quality (model, edit), >=, 0.2);
}

static void
test_new_nodes_lie_on_an_earlier_hole (void)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (2);
  g_autoptr (RwEdit) bore = rw_test_apply_tool (model, "drill at=5,4,0 axis=0,0,1 radius=2");
  g_autoptr (RwEdit) cross = rw_test_apply_tool (model, "drill at=0,4.2,3 axis=1,0,0 radius=1");
  assert_on_surface (model, "HOLE", rw_surface_cylinder (rw_vec3 (5, 4, 0), rw_vec3 (0, 0, 1), 2));
  assert_on_surface (model, "HOLE_2",
                     rw_surface_cylinder (rw_vec3 (0, 4.2, 3), rw_vec3 (1, 0, 0), 1));
}

static void
test_far_cells_stay (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (24, 4, 3), 24, 4, 3, 1);
  RwNumber highest = model->mesh->highest_cell;
  g_autoptr (RwEdit) edit =
      rw_test_apply_tool (model, "drill at=20.3,2.1,3 axis=0,0,-1 radius=0.8");
  for (guint i = 0; i < edit->removed_cells->len; i++)
    g_assert_cmpfloat (model->mesh
                           ->xyz[rw_mesh_cell_nodes (
                               model->mesh, g_array_index (edit->removed_cells, RwIndex, i))[0]]
                           .x,
                       >, 19.5 - 4 * sqrt (3));
  g_assert_cmpuint (edit->moves->len, ==, 0);
  RW_FOREACH_CELL (edit->added, cell)
    g_assert_true (rw_mesh_is_mark (edit->added, cell)
                   || edit->added->cells[cell].number > highest);
}

static void
test_small_and_far_from_the_origin (void)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (1);
  RW_FOREACH_NODE (model->mesh, node)
    model->mesh->xyz[node] = rw_add_scaled (rw_vec3 (0.5, 0.25, 2), model->mesh->xyz[node], 1e-6);
  rw_model_finish (model);
  g_autoptr (RwEdit) edit =
      rw_test_apply_tool (model, "drill at=0.5000072,0.250004,2 axis=0,0,1 radius=1.5e-6");
  assert_measure (model, "TOP", (80 - 2.25 * G_PI) * 1e-12, 2.25e-12 * G_PI * FACETS);
  g_assert_cmpfloat (rw_test_worst_new_quality (model, edit), >=, 0.2);
}

static void
test_cuts (void)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (1);
  g_autoptr (RwEdit) plane = rw_test_apply_tool (model, "cut at=8,4,3 normal=1,0.2,0.1");
  assert_measure (model, "ALL", 8 * 48, 1e-9);
  assert_measure (model, "CUT", 48 * sqrt (1.05), 1e-9);
  g_autoptr (RwEdit) ball = rw_test_apply_tool (model, "cut at=2.5,4,6 sphere=1.5");
  assert_measure (model, "LEFT", 240 - 2.25 * G_PI, 2.25 * G_PI * 2 * FACETS);
  assert_on_surface (model, "CUT_2", rw_surface_sphere (rw_vec3 (2.5, 4, 6), 1.5));
  g_assert_cmpfloat (rw_test_worst_new_quality (model, ball), >=, 0.2);
}

static void
test_cut_along_old_faces_remeshes_nothing (void)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (2);
  g_autoptr (RwEdit) edit = rw_test_apply_tool (model, "cut at=5,0,0 normal=1,0,0");
  assert_measure (model, "ALL", 240, 1e-9);
  assert_measure (model, "CUT", 48, 1e-9);
  g_assert_cmpint (edit->added->n_nodes, ==, 0);
}

static void
test_narrow_slot (void)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (1);
  g_autoptr (RwEdit) edit = rw_test_apply_tool (
      model, "incise at=7.4,0,6 normal=1,0,0 toward=0,0,-1 width=0.1 depth=2.5");
  assert_measure (model, "ALL", 480 - 0.1 * 2.5 * 8, 1e-9);
  assert_measure (model, "INCISION", (2 * 2.5 + 0.1) * 8, 1e-9);
  g_assert_cmpfloat (rw_test_worst_new_quality (model, edit), >=, 0.2);
}

static void
test_shell (gconstpointer order)
{
  g_autoptr (RwModel) model = rw_test_sheet_new (20, 12, 20, 12, GPOINTER_TO_INT (order));
  g_autoptr (RwEdit) hole = rw_test_apply_tool (model, "drill at=10,0,0 axis=0,0,1 radius=2.3");
  assert_measure (model, "HOLE", 2.3 * G_PI, 2.3 * G_PI * 0.005);
  assert_on_surface (model, "HOLE",
                     rw_surface_cylinder (rw_vec3 (10, 0, 0), rw_vec3 (0, 0, 1), 2.3));
  g_assert_cmpfloat (rw_test_worst_new_quality (model, hole), >=, 0.4);
  double area = rw_test_group_measure (model, "ALL");
  g_autoptr (RwEdit) slot =
      rw_test_apply_tool (model, "incise at=4.4,12,0 normal=1,0,0 toward=0,-1,0 width=0.3 depth=5");
  g_autoptr (RwEdit) cut = rw_test_apply_tool (model, "cut at=17.2,6,0 normal=1,0.1,0");
  assert_measure (model, "ALL", area - 1.5 - 2.8 * 12, 1e-9);
  assert_measure (model, "TOP", 16.6 - 0.3, 1e-9);
  rw_test_assert_bottom_is_its_plane (model, 1);
}

static double
mean_edge_near (const RwMesh *mesh, RwVec3 centre, double radius)
{
  double sum = 0;
  int count = 0;
  RW_FOREACH_CELL (mesh, cell)
    {
      const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
      const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
      for (int i = 0; i < shape->n_edges && shape->dimension == 3
                      && rw_distance (mesh->xyz[nodes[0]], centre) < radius;
           i++, count++)
        sum += rw_distance (mesh->xyz[nodes[shape->edges[i][0]]],
                            mesh->xyz[nodes[shape->edges[i][1]]]);
    }
  return sum / count;
}

static void
test_remesh_finer_and_back (void)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (1);
  g_autoptr (RwEdit) finer = rw_test_apply_tool (model, "remesh at=5,4,0 radius=2 size=0.3");
  g_assert_cmpfloat_with_epsilon (mean_edge_near (model->mesh, rw_vec3 (5, 4, 0), 1.5), 0.3, 0.06);
  g_assert_cmpfloat (rw_test_worst_new_quality (model, finer), >=, 0.2);
  g_autoptr (RwEdit) coarser = rw_test_apply_tool (model, "remesh at=5,4,0 radius=3 size=1");
  g_assert_cmpfloat_with_epsilon (mean_edge_near (model->mesh, rw_vec3 (5, 4, 0), 1.5), 1, 0.25);
  assert_measure (model, "LEFT", 240, 1e-9);
  assert_measure (model, "ALL", 480, 1e-9);
  rw_test_assert_bottom_is_its_plane (model, 2);
}

static void
test_lone_node_is_pinned (void)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (1);
  rw_test_assert_refused (model, "cut at=0,0,0 sphere=1.5", RW_ERROR_PINNED_NODE, "CORNER");
  g_autoptr (RwEdit) edit = rw_test_apply_tool (model, "cut at=0,0,0 sphere=1.5 force");
  assert_measure (model, "CORNER", 0, 0.5);
}

static void
test_frozen_cells (void)
{
  g_autoptr (RwModel) model = rw_model_new ();
  RwVec3 points[RW_MAX_CELL_NODES];
  RwIndex nodes[8];
  rw_test_regular_cell (RW_CELL_HEX8, points);
  for (int i = 0; i < 8; i++)
    nodes[i] = rw_mesh_add_node (model->mesh, rw_sub (points[i], points[0]), i + 1, 0);
  rw_mesh_add_cell (model->mesh, (RwCell){ .number = 7, .kind = RW_CELL_HEX8 }, nodes);
  rw_model_finish (model);
  rw_test_assert_refused (model, "drill at=0.3,0.6,0 axis=0,0,1 radius=0.02", RW_ERROR_FROZEN_CELLS,
                          "element 7, a hex8");
  rw_test_assert_refused (model, "crack at=0.5,0.5,0.5 normal=0,0,1 radius=0.1",
                          RW_ERROR_FROZEN_CELLS, "--tets");
  rw_test_assert_refused (model, "remesh at=0.5,0.5,0.5 radius=1 size=0.2", RW_ERROR_FROZEN_CELLS,
                          "--tets");
}

static void
test_refusals (void)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (1);
  g_autofree char *before = rw_test_snapshot (model);
  rw_test_assert_refused (model, "drill at=50,0,0 axis=0,0,1 radius=1", RW_ERROR_MISSED, "misses");
  rw_test_assert_refused (model, "drill at=11.2,4,0 axis=0,0,1 radius=1", RW_ERROR_MISSED,
                          "misses");
  rw_test_assert_refused (model, "drill at=5,4,0 axis=0,0,1 radius=100", RW_ERROR_MISSED, "whole");
  rw_test_assert_refused (model, "cut at=5,4,6 normal=0,0,-1", RW_ERROR_MISSED, "whole");
  rw_test_assert_refused (model, "cut at=5,4,6 normal=0,0,1", RW_ERROR_MISSED, "misses");
  rw_test_assert_refused (model, "drill at=5.3,4.4,0 axis=0,0,1 radius=1e-4", RW_ERROR_LIMIT,
                          "too small");
  rw_test_assert_refused (model, "cut at=5,4,3", RW_ERROR_USAGE, "--normal");
  rw_test_assert_refused (model, "incise at=5,4,6 normal=1,0,0 toward=2,0,0 width=1 depth=1",
                          RW_ERROR_USAGE, "parallel");
  rw_test_assert_snapshot (model, before);
  rw_mesh_add_node (model->mesh, rw_vec3 (20, 0, 0), G_MAXINT32, 0);
  rw_model_finish (model);
  rw_test_assert_refused (model, "cut at=7,4,6 sphere=1", RW_ERROR_LIMIT, "2147483647");
}

static void
cancel_when_improving (double fraction G_GNUC_UNUSED, const char *stage, gpointer cancellable)
{
  if (g_str_equal (stage, "Improving"))
    g_cancellable_cancel (cancellable);
}

static void
test_cancel (void)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (1);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;
  g_autoptr (RwArgs) args = rw_args_new (rw_operator_find ("cut"));
  rw_args_set (args, "at", "7,4,6", NULL);
  rw_args_set (args, "sphere", "1", NULL);
  g_assert_null (rw_operator_run (
      model, args, &(RwTask){ cancellable, cancel_when_improving, cancellable }, NULL, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_data_func ("/drill/through-two-materials/linear", GINT_TO_POINTER (1),
                        test_through_two_materials);
  g_test_add_data_func ("/drill/through-two-materials/quadratic", GINT_TO_POINTER (2),
                        test_through_two_materials);
  g_test_add_func ("/drill/oblique-blind-hole-opens-cleanly",
                   test_oblique_blind_hole_opens_cleanly);
  g_test_add_func ("/drill/blind-hole-spares-what-stands-behind",
                   test_blind_hole_spares_what_stands_behind);
  g_test_add_func ("/drill/hole-between-nodes", test_hole_between_nodes);
  g_test_add_func ("/drill/new-nodes-lie-on-an-earlier-hole",
                   test_new_nodes_lie_on_an_earlier_hole);
  g_test_add_func ("/drill/far-cells-stay", test_far_cells_stay);
  g_test_add_func ("/drill/small-and-far-from-the-origin", test_small_and_far_from_the_origin);
  g_test_add_func ("/cut/plane-and-ball", test_cuts);
  g_test_add_func ("/cut/along-old-faces-remeshes-nothing",
                   test_cut_along_old_faces_remeshes_nothing);
  g_test_add_func ("/incise/narrow-slot", test_narrow_slot);
  g_test_add_data_func ("/shell/linear", GINT_TO_POINTER (1), test_shell);
  g_test_add_data_func ("/shell/quadratic", GINT_TO_POINTER (2), test_shell);
  g_test_add_func ("/remesh/finer-and-back", test_remesh_finer_and_back);
  g_test_add_func ("/refuse/lone-node-is-pinned", test_lone_node_is_pinned);
  g_test_add_func ("/refuse/frozen-cells", test_frozen_cells);
  g_test_add_func ("/refuse/with-the-cause", test_refusals);
  g_test_add_func ("/refuse/cancel", test_cancel);
  return g_test_run ();
}
