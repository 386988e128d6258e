#include "core/carry/rw-setup.h"
#include "tests/support/rw-test-models.h"
#include "tests/support/rw-test-zones.h"

#define N 12

/* Bricks of side 1, with FACE the nodes at z = 1. */
static RwModel *
plate_new (int order)
{
  RwModel *model = rw_test_box_new (rw_vec3 (N, N, 1), N, N, 1, order);
  rw_test_add_node_group (model, "FACE", (RwBox){ { 0, 0, 1 }, { N, N, 1 } });
  return model;
}

static RwBox
pit (double x, double y, double width)
{
  return (RwBox){ { x, y, -1 }, { x + width, y + width, 2 } };
}

static RwBox
point (double x, double y)
{
  return (RwBox){ { x, y, 1 }, { x, y, 1 } };
}

static double *
list_loads (const RwModel *model)
{
  const GArray *entries = rw_analysis_condition (model->analysis, 0)->entries;
  double *loads = g_new0 (double, model->mesh->n_nodes);
  for (guint i = 0; i < entries->len; i++)
    {
      const RwEntry *entry = &g_array_index (entries, RwEntry, i);
      g_assert_false (model->mesh->nodes[entry->item].removed);
      loads[entry->item] += entry->values[0];
    }
  return loads;
}

/* Applies and frees the edit. The loads must then have this total, acting through @centre. */
static double *
apply_and_check (RwModel *model, RwEdit *planned, double total, RwVec3 centre)
{
  g_autoptr (RwEdit) edit = rw_test_carried (planned, model);
  rw_model_apply (model, edit);
  double *loads = list_loads (model), sum = 0;
  RwVec3 mean = { 0 };
  RW_FOREACH_NODE (model->mesh, node)
    {
      sum += loads[node];
      mean = rw_add_scaled (mean, model->mesh->xyz[node], loads[node] / total);
    }
  g_assert_cmpfloat_with_epsilon (sum, total, 1e-10 * fabs (total));
  RwVec3 axis = rw_freedoms_axis (rw_analysis_condition (model->analysis, 0)->freedoms);
  rw_test_assert_near (rw_reject (mean, axis), rw_reject (centre, axis), 1e-9);
  g_assert_cmpint (rw_test_count_warnings (edit, ""), ==, 0);
  rw_test_assert_near (rw_test_balance (edit, 0)->after.moment,
                       rw_test_balance (edit, 0)->before.moment, 1e-8 * fabs (total));
  return loads;
}

static void
add_even_force (RwModel *model, const char *group, double total)
{
  RwSetup force = { .kind = RW_CONDITION_FORCE,
                    .group = rw_test_group (model, group),
                    .values = { 0, 0, total } };
  g_autoptr (RwEdit) edit = rw_setup_condition (model, &force, NULL);
  rw_model_apply (model, edit);
}

/* A triangle gives a third of its load to each corner, or else to each mid-side node. */
static void
test_even_load_stays_consistent (void)
{
  for (int order = 1; order <= 2; order++)
    {
      g_autoptr (RwModel) model = plate_new (order);
      const RwMesh *mesh = model->mesh;
      add_even_force (model, "FACE", -5 * N * N);
      g_autofree double *loads =
          apply_and_check (model, rw_test_refine (model, rw_vec3 (3, 4, 1), 3.5), -5 * N * N,
                           rw_vec3 (N / 2.0, N / 2.0, 1));
      g_autoptr (RwState) state = rw_state_new (model, NULL);
      RW_FOREACH_CELL (mesh, cell)
        for (int i = 0; i < 3 && rw_mesh_is_mark (mesh, cell); i++)
          loads[rw_mesh_cell_nodes (mesh, cell)[3 * (order - 1) + i]] +=
              5 * rw_length (rw_state_normal (state, cell)) / 6;
      RW_FOREACH_NODE (mesh, node)
        g_assert_cmpfloat_with_epsilon (loads[node], 0, 1e-9);
    }
}

/* Simpson's rule on each edge. */
static void
test_line_load_stays_consistent (void)
{
  g_autoptr (RwModel) model = rw_test_sheet_new (N, 2, N, 2, 2);
  const RwMesh *mesh = model->mesh;
  add_even_force (model, "TOP", 6 * N);
  g_autofree double *loads = apply_and_check (model, rw_test_refine (model, rw_vec3 (3, 2, 0), 2),
                                              6 * N, rw_vec3 (N / 2.0, 2, 0));
  RW_FOREACH_CELL (mesh, cell)
    for (int i = 0; i < 3 && rw_mesh_is_mark (mesh, cell); i++)
      loads[rw_mesh_cell_nodes (mesh, cell)[i]] -=
          (i == 2 ? 4 : 1) * rw_mesh_longest_edge (mesh, cell);
  RW_FOREACH_NODE (mesh, node)
    g_assert_cmpfloat_with_epsilon (loads[node], 0, 1e-9);
}

static void
test_holes_keep_total_and_moment (void)
{
  for (int trial = 0; trial < 8; trial++)
    {
      int order = 1 + trial % 2;
      g_autoptr (RwModel) model = plate_new (order);
      rw_test_add_condition (model, RW_CONDITION_FORCE, "FACE", RW_FREEDOM_Z, -10);
      RwBox hole = pit (g_test_rand_int_range (0, N - 4), g_test_rand_int_range (0, N - 4),
                        g_test_rand_int_range (1, 5));
      g_autofree double *loads =
          apply_and_check (model, rw_test_dig (model, hole), -10 * pow (order * N + 1, 2),
                           rw_vec3 (N / 2.0, N / 2.0, 1));
      RW_FOREACH_NODE (model->mesh, node)
        g_assert_cmpfloat (loads[node], <=, 0);
    }
}

static void
test_far_loads_stay (void)
{
  g_autoptr (RwModel) model = plate_new (2);
  rw_test_add_condition (model, RW_CONDITION_FORCE, "FACE", RW_FREEDOM_Z, -10);
  g_autofree double *loads =
      apply_and_check (model, rw_test_dig (model, pit (3, 3, 1)), -10 * pow (2 * N + 1, 2),
                       rw_vec3 (N / 2.0, N / 2.0, 1));
  RW_FOREACH_NODE (model->mesh, node)
    if (model->mesh->xyz[node].z == 1 && model->mesh->xyz[node].x > 7)
      g_assert_cmpfloat (loads[node], ==, -10);
}

static void
test_volume_and_chain (void)
{
  const RwBox regions[] = { { { 0, 0, 0 }, { N, N, 1 } }, { { 0, 4, 1 }, { N, 4, 1 } } };
  for (int i = 0; i < 2; i++)
    {
      g_autoptr (RwModel) model = plate_new (1);
      rw_test_add_node_group (model, "REGION", regions[i]);
      rw_test_add_condition (model, RW_CONDITION_FORCE, "REGION", RW_FREEDOM_Y, 1);
      double total = rw_test_group_measure (model, "REGION");
      g_free (apply_and_check (model, rw_test_refine (model, rw_vec3 (5, 4, 1), 5), total,
                               rw_box_centre (regions[i])));
    }
}

static void
test_crack_through_loaded_face (void)
{
  g_autoptr (RwModel) model = plate_new (2);
  add_even_force (model, "FACE", 3 * N * N);
  g_autofree double *loads =
      apply_and_check (model, rw_test_part (model, 4), 3 * N * N, rw_vec3 (N / 2.0, N / 2.0, 1));
  g_autoptr (RwState) state = rw_state_new (model, NULL);
  double behind = 0;
  RW_FOREACH_NODE (model->mesh, node)
    behind +=
        rw_state_centre (state, rw_mesh_around (model->mesh, node, 0)).x < 4 ? loads[node] : 0;
  g_assert_cmpfloat_with_epsilon (behind, 3 * 4 * N, 1e-9);
}

static void
test_lone_nodes (void)
{
  g_autoptr (RwModel) model = plate_new (1);
  rw_test_add_node_group (model, "POINTS", point (4, 4));
  rw_test_add_node_group (model, "POINTS", point (9, 4));
  rw_test_add_condition (model, RW_CONDITION_FORCE, "POINTS", RW_FREEDOM_Z, 8);

  g_autoptr (RwEdit) refined =
      rw_test_carried (rw_test_refine (model, rw_vec3 (4, 4, 1), 3), model);
  g_assert_false (rw_analysis_condition (refined->analysis, 0)->changed);

  g_autoptr (RwEdit) dug = rw_test_carried (rw_test_dig (model, pit (3, 3, 2)), model);
  g_assert_cmpint (rw_test_count_warnings (dug, "loses its load of 8 on node"), ==, 1);
  rw_test_assert_near (rw_test_balance (dug, 0)->after.force, rw_vec3 (0, 0, 8), 0);

  /* Twins share the load of their place. */
  g_autofree double *loads =
      apply_and_check (model, rw_test_part (model, 4), 16, rw_vec3 (6.5, 4, 1));
  RW_FOREACH_NODE (model->mesh, node)
    g_assert_true (loads[node] == 0 || loads[node] == (model->mesh->xyz[node].x == 4 ? 4 : 8));
}

/* Loads of one sign cannot act through a point beyond their region. */
static void
test_moment_out_of_reach (void)
{
  g_autoptr (RwModel) model = plate_new (1);
  rw_test_add_condition (model, RW_CONDITION_FORCE, "FACE", RW_FREEDOM_Z, 1);
  rw_test_add_condition (model, RW_CONDITION_NODE_HEAT, "FACE", RW_FREEDOM_TEMPERATURE, 2);
  g_autoptr (RwEdit) edit =
      rw_test_carried (rw_test_dig (model, (RwBox){ { 4, -1, -1 }, { 99, 99, 99 } }), model);
  g_assert_cmpint (rw_test_count_warnings (edit, "Force keeps its total but not its moment"), ==,
                   1);
  g_assert_cmpuint (edit->warnings->len, ==, 1);
  rw_test_assert_near (rw_test_balance (edit, 0)->after.force, rw_vec3 (0, 0, (N + 1) * (N + 1)),
                       1e-9);
  g_assert_cmpfloat_with_epsilon (rw_test_balance (edit, 1)->after.heat, 2 * (N + 1) * (N + 1),
                                  1e-9);
}

static double
bending (RwVec3 p)
{
  return p.x - N / 2.0;
}

static void
test_couple_stays_a_couple (void)
{
  g_autoptr (RwModel) model = plate_new (1);
  rw_test_fill_entries (
      model, rw_test_add_condition (model, RW_CONDITION_FORCE, "FACE", RW_FREEDOM_Z, 0), bending);
  g_autoptr (RwEdit) edit = rw_test_carried (rw_test_dig (model, pit (5, 2, 4)), model);
  rw_test_assert_near (rw_test_balance (edit, 0)->after.force, rw_vec3 (0, 0, 0), 1e-9);
  /* Thirteen rows, each with twice the squares from 1 to 6. */
  rw_test_assert_near (rw_test_balance (edit, 0)->after.moment, rw_vec3 (0, -13 * 2 * 91, 0), 1e-8);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/nodal-loads/even-load-stays-consistent", test_even_load_stays_consistent);
  g_test_add_func ("/nodal-loads/line-load-stays-consistent", test_line_load_stays_consistent);
  g_test_add_func ("/nodal-loads/holes-keep-total-and-moment", test_holes_keep_total_and_moment);
  g_test_add_func ("/nodal-loads/far-loads-stay", test_far_loads_stay);
  g_test_add_func ("/nodal-loads/volume-and-chain", test_volume_and_chain);
  g_test_add_func ("/nodal-loads/crack-through-loaded-face", test_crack_through_loaded_face);
  g_test_add_func ("/nodal-loads/lone-nodes", test_lone_nodes);
  g_test_add_func ("/nodal-loads/moment-out-of-reach", test_moment_out_of_reach);
  g_test_add_func ("/nodal-loads/couple-stays-a-couple", test_couple_stays_a_couple);
  return g_test_run ();
}
