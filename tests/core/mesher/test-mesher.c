#include "core/carry/rw-carry.h"
#include "core/geom/rw-simplex.h"
#include "core/mesh/rw-quality.h"
#include "core/mesh/rw-skin.h"
#include "core/mesher/rw-mesher.h"
#include "tests/core/mesher/polyhedra.h"
#include "tests/support/rw-test-snapshot.h"
#include "tests/support/rw-test-tools.h"
#include "tests/support/rw-test-zones.h"

#include <gio/gio.h>

static RwModel *
mesh_cad (RwCad *cad, const RwMeshSettings *settings)
{
  g_autoptr (GError) error = NULL;
  RwModel *model = rw_mesh_cad (cad, settings, NULL, NULL, &error);
  g_assert_no_error (error);
  rw_test_assert_valid (model);
  return model;
}

static RwEdit *
mesh_anew (RwModel *model, const RwMeshSettings *settings, RwAdaptation **adaptation)
{
  g_autoptr (GError) error = NULL;
  RwEdit *edit = rw_mesh_model (model, settings, adaptation, NULL, &error);
  g_assert_no_error (error);
  rw_model_apply (model, rw_test_carried (edit, model));
  rw_test_assert_valid (model);
  return edit;
}

static double
measure_of (const RwModel *model, int dimension)
{
  double sum = 0;
  for (guint i = 0; i < model->extents->len; i++)
    sum += g_array_index (model->extents, RwExtent, i).measures[dimension];
  return sum;
}

static RwQuality
skin_quality (const RwModel *model)
{
  g_autoptr (GArray) skin = rw_mesh_find_skin (model->mesh);
  const RwVec3 *xyz = model->mesh->xyz;
  RwQuality quality = { 0 };
  for (guint i = 0; i < skin->len; i++)
    {
      RwSide side = g_array_index (skin, RwSide, i);
      RwIndex nodes[RW_MAX_SIDE_NODES];
      rw_mesh_side (model->mesh, side.cell, side.side, nodes);
      rw_quality_add (&quality, rw_triangle_quality (xyz[nodes[0]], xyz[nodes[1]], xyz[nodes[2]]));
    }
  return quality;
}

static void
test_quality_formula (void)
{
  g_assert_cmpfloat_with_epsilon (
      rw_triangle_quality (rw_vec3 (0, 0, 0), rw_vec3 (3, 0, 0), rw_vec3 (0, 3, 0)), 0.717439,
      1e-6);
  g_assert_cmpfloat_with_epsilon (
      rw_triangle_quality (rw_vec3 (7, 0, 0), rw_vec3 (0, 7, 0), rw_vec3 (0, 0, 7)), 1, 1e-12);
}

static void
test_split_cube (void)
{
  g_autoptr (RwCad) cad = split_cube_new (1);
  g_autoptr (RwMeshSettings) settings = rw_mesh_settings_new (10);
  g_autoptr (RwModel) model = mesh_cad (cad, settings);
  g_assert_cmpfloat_with_epsilon (measure_of (model, 3), 1e6, 1e-3);
  g_assert_cmpfloat_with_epsilon (skin_quality (model).count, 1386, 0.15 * 1386);

  /* Its skin has nothing more to adapt, and the edit is undone exactly. */
  g_autofree char *before = rw_test_snapshot (model);
  g_autoptr (RwAdaptation) again = NULL;
  settings->size = 20;
  g_autoptr (RwAdaptation) preview = rw_adapt_model (model, settings, NULL, NULL);
  g_assert_cmpuint (preview->cad->edges->len, ==, 12);
  g_autoptr (RwEdit) edit = mesh_anew (model, settings, &again);
  const RwTopologyCount cube = { 6, 12, 8 };
  g_assert_cmpmem (&again->before, sizeof cube, &cube, sizeof cube);
  g_assert_cmpmem (&again->after, sizeof cube, &cube, sizeof cube);
  rw_model_revert (model, edit);
  rw_test_assert_snapshot (model, before);
}

static void
test_loads_arrive (void)
{
  g_autoptr (RwCad) cad = split_cube_new (2);
  int point = rw_groups_add (cad->groups, "POINT", RW_GROUP_NODES, 0);
  rw_cad_vertex (cad, polyhedron_vertex (cad, rw_vec3 (50, 50, 0)))->label =
      rw_label_with (cad->groups, 0, point);
  g_autoptr (RwMeshSettings) settings = rw_mesh_settings_new (20);
  RwFaceGroup *group = rw_mesh_settings_add_group (settings, "LOADED");
  g_array_append_vals (group->faces, &(RwCadPick){ RW_NONE, { 25, 25, 100 } }, 1);
  g_array_append_vals (group->conditions,
                       &(RwSetup){ .kind = RW_CONDITION_PRESSURE, .values = { 3 } }, 1);
  settings->order = 2;
  g_autoptr (RwModel) model = mesh_cad (cad, settings);

  RwResultant load = rw_condition_resultant (model, NULL, 0);
  g_assert_cmpfloat_with_epsilon (load.measure, 2500, 1e-9);
  rw_test_assert_near (load.force, rw_vec3 (0, 0, -7500), 1e-8);
  rw_test_assert_near (load.moment, rw_cross (rw_vec3 (25, 25, 100), load.force), 1e-6);
  g_autoptr (GArray) nodes = rw_test_group_nodes (model, "POINT");
  g_assert_cmpuint (nodes->len, ==, 1);
  rw_test_assert_near (model->mesh->xyz[rw_index_at (nodes, 0)], rw_vec3 (50, 50, 0), 0);
  g_assert_cmpint (rw_mesh_star (model->mesh, rw_index_at (nodes, 0))->count, >, 2);
}

static void
test_slivers_leave_no_trace (void)
{
  for (int i = 0; i < 6; i++)
    {
      double near = pow (10, g_test_rand_double_range (-3, 0.5)),
             far = pow (10, g_test_rand_double_range (-3, 1));
      g_autoptr (RwCad) cad =
          i == 0 ? hipped_roof_new (3)
                 : chamfered_box_new (100, near, far, g_test_rand_int_range (1, 9));
      g_autoptr (RwMeshSettings) settings =
          rw_mesh_settings_new (g_test_rand_double_range (15, 25));
      g_autoptr (RwModel) model = mesh_cad (cad, settings);
      g_assert_cmpfloat (skin_quality (model).worst, >, 0.25);
      g_assert_cmpfloat (rw_mesh_quality (model->mesh, 3).worst, >, 0.2);
      g_assert_cmpfloat_with_epsilon (measure_of (model, 3) / (i == 0 ? 268000 : 1e6), 1, 0.02);
    }
}

static void
test_any_number_of_threads (void)
{
  g_autoptr (RwCad) cad = chamfered_box_new (100, 1, 9, 3);
  g_autoptr (RwMeshSettings) settings = rw_mesh_settings_new (16);
  settings->n_threads = 1;
  g_autoptr (RwModel) alone = mesh_cad (cad, settings);
  g_autofree char *snapshot = rw_test_snapshot (alone);
  settings->n_threads = 5;
  g_autoptr (RwModel) together = mesh_cad (cad, settings);
  rw_test_assert_snapshot (together, snapshot);
}

static void
test_groups_of_a_mesh (gconstpointer order)
{
  g_autoptr (RwModel) model =
      rw_test_box_new (rw_vec3 (10, 8, 6), 4, 3, 3, GPOINTER_TO_INT (order));
  rw_test_add_condition (model, RW_CONDITION_PRESSURE, "TOP", 0, 2);
  g_autoptr (RwMeshSettings) settings = rw_mesh_settings_new (1.7);
  g_autoptr (RwEdit) edit = mesh_anew (model, settings, NULL);
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "ALL"), 480, 1e-9);
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "LEFT"), 240, 1e-9);
  g_assert_cmpfloat (rw_test_group_measure (model, "CORNER"), ==, 1);
  rw_test_assert_bottom_is_its_plane (model, 2);
  rw_test_assert_near (rw_condition_resultant (model, NULL, 0).force, rw_vec3 (0, 0, -160), 1e-9);
  g_assert_cmpint (model->mesh->cells[edit->first_cell].kind, ==,
                   GPOINTER_TO_INT (order) == 1 ? RW_CELL_TET4 : RW_CELL_TET10);
  /* The two halves conform: no skin lies between them. */
  g_assert_cmpfloat_with_epsilon (skin_quality (model).count, 376 / (0.433 * 1.7 * 1.7), 60);
}

static void
test_crack_stays_open (void)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (1);
  g_autoptr (RwEdit) crack =
      rw_test_apply_tool (model, "crack at=4.3,4,6 normal=1,0,0 radius=2.5 size=1");
  double area = rw_test_group_measure (model, "CRACK_PLUS");
  g_autoptr (RwMeshSettings) settings = rw_mesh_settings_new (1.2);
  g_autoptr (RwEdit) edit = mesh_anew (model, settings, NULL);
  rw_test_assert_lips_match (model, "CRACK");
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "CRACK_PLUS") / area, 1, 0.05);
}

static void
test_sheet (void)
{
  g_autoptr (RwModel) model = rw_test_sheet_new (10, 6, 4, 3, 1);
  g_autoptr (RwMeshSettings) settings = rw_mesh_settings_new (0.5);
  g_autoptr (RwEdit) edit = mesh_anew (model, settings, NULL);
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "LEFT"), 30, 1e-9);
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "TOP"), 10, 1e-9);
  rw_test_assert_bottom_is_its_plane (model, 1);
  g_assert_cmpfloat (rw_mesh_quality (model->mesh, 2).worst, >, 0.5);
}

static void
test_refusals (void)
{
  g_autoptr (RwCad) cad = hipped_roof_new (1);
  g_autoptr (RwMeshSettings) settings = rw_mesh_settings_new (0.01);
  g_autoptr (GError) error = NULL;
  g_assert_null (rw_mesh_cad (cad, settings, NULL, NULL, &error));
  g_assert_error (error, RW_ERROR, RW_ERROR_LIMIT);
  g_clear_error (&error);

  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_cancellable_cancel (cancellable);
  settings->size = 10;
  g_assert_null (
      rw_mesh_cad (cad, settings, NULL, &(RwTask){ .cancellable = cancellable }, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/mesher/quality-formula", test_quality_formula);
  g_test_add_func ("/mesher/split-cube", test_split_cube);
  g_test_add_func ("/mesher/loads-arrive", test_loads_arrive);
  g_test_add_func ("/mesher/slivers-leave-no-trace", test_slivers_leave_no_trace);
  g_test_add_func ("/mesher/any-number-of-threads", test_any_number_of_threads);
  g_test_add_data_func ("/mesher/groups-of-a-mesh/linear", GINT_TO_POINTER (1),
                        test_groups_of_a_mesh);
  g_test_add_data_func ("/mesher/groups-of-a-mesh/quadratic", GINT_TO_POINTER (2),
                        test_groups_of_a_mesh);
  g_test_add_func ("/mesher/crack-stays-open", test_crack_stays_open);
  g_test_add_func ("/mesher/sheet", test_sheet);
  g_test_add_func ("/mesher/refusals", test_refusals);
  return g_test_run ();
}
