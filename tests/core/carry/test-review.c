#include "tests/support/rw-test-models.h"
#include "tests/support/rw-test-zones.h"

static const RwVec3 size = { 8, 6, 4 };
static const RwBox blind = { { 2, 2, 2 }, { 4, 4, 5 } };
static const RwBox far_half = { { 4, -1, -1 }, { 9, 9, 9 } };

static RwModel *
block_new (int order)
{
  RwModel *model = rw_test_box_new (size, 4, 3, 2, order);
  rw_test_add_node_group (model, "END", (RwBox){ { 8, 0, 0 }, size });
  return model;
}

static void
test_nothing_to_carry (void)
{
  g_autoptr (RwModel) model = block_new (1);
  g_autoptr (RwEdit) edit = rw_test_carried (rw_test_dig (model, blind), model);
  g_assert_true (edit->analysis == model->analysis);
  g_assert_cmpuint (edit->review->balances->len + edit->review->proposals->len, ==, 0);
  rw_model_apply (model, edit);
  rw_test_assert_valid (model);
}

static void
test_pressure_and_weight (void)
{
  for (int order = 1; order <= 2; order++)
    {
      g_autoptr (RwModel) model = block_new (order);
      rw_analysis_add_material (model->analysis, "Steel")->density = 3;
      rw_test_add_condition (model, RW_CONDITION_PRESSURE, "TOP", 0, 2);
      rw_test_add_condition (model, RW_CONDITION_GRAVITY, "ALL", 0, 10);
      rw_test_add_condition (model, RW_CONDITION_ROTATION, "ALL", 0, 5)->values[6] = 1;
      rw_test_add_condition (model, RW_CONDITION_SECTION, "ALL", 0, 0)->material = 0;
      rw_test_add_condition (model, RW_CONDITION_SUPPORT, "BOTTOM", RW_FREEDOMS_MOVE, 0);
      g_autoptr (RwEdit) edit = rw_test_carried (rw_test_dig (model, blind), model);

      const RwBalance *pressure = rw_test_balance (edit, 0);
      g_assert_cmpfloat_with_epsilon (pressure->before.measure, 48, 1e-10);
      g_assert_cmpfloat_with_epsilon (pressure->after.measure, 44, 1e-10);
      rw_test_assert_near (pressure->after.force, rw_vec3 (0, 0, -88), 1e-10);
      rw_test_assert_near (pressure->before.moment, rw_vec3 (-96 * 3, 96 * 4, 0), 1e-10);
      rw_test_assert_near (pressure->after.moment, rw_vec3 (-88 * 3, 96 * 4 - 8 * 3, 0), 1e-10);
      rw_test_assert_near (rw_test_balance (edit, 1)->after.force, rw_vec3 (30 * (192 - 8), 0, 0),
                           1e-8);
      rw_test_assert_near (rw_test_balance (edit, 2)->before.force,
                           rw_scale (rw_vec3 (4, 3, 0), 15 * 192), 1e-8);
      g_assert_cmpfloat_with_epsilon (rw_test_balance (edit, 3)->after.measure, 184, 1e-10);
      g_assert_false (rw_test_balance (edit, 4)->touched);
      rw_test_assert_near (rw_condition_resultant (model, edit, 0).moment, pressure->after.moment,
                           1e-10);
    }
}

static void
test_pressure_on_plane_edges (void)
{
  g_autoptr (RwModel) model = rw_test_sheet_new (8, 6, 4, 3, 2);
  rw_test_add_condition (model, RW_CONDITION_PRESSURE, "TOP", 0, 2);
  rw_test_add_condition (model, RW_CONDITION_SECTION, "ALL", 0, 0.5);
  rw_test_assert_near (rw_condition_resultant (model, NULL, 0).force, rw_vec3 (0, -8, 0), 1e-12);
}

static void
test_moves_change_the_resultant (void)
{
  g_autoptr (RwModel) model = block_new (1);
  rw_test_add_condition (model, RW_CONDITION_PRESSURE, "TOP", 0, 2);
  rw_test_add_condition (model, RW_CONDITION_FORCE, "END", RW_FREEDOM_Z, 1);
  g_autoptr (RwEdit) edit = rw_edit_new (model);
  RW_FOREACH_NODE (model->mesh, node)
    if (model->mesh->xyz[node].x == 8)
      {
        RwMove move = { node, model->mesh->xyz[node],
                        rw_add (model->mesh->xyz[node], rw_vec3 (1, 0, 0)) };
        g_array_append_val (edit->moves, move);
      }
  rw_test_carried (edit, model);
  rw_test_assert_near (rw_test_balance (edit, 0)->after.force, rw_vec3 (0, 0, -2 * 9 * 6), 1e-10);
  rw_test_assert_near (rw_test_balance (edit, 1)->after.moment, rw_vec3 (12 * 3, -12 * 9, 0),
                       1e-10);
  g_assert_false (rw_analysis_condition (edit->analysis, 1)->changed);
}

static void
test_lost_region (void)
{
  g_autoptr (RwModel) model = block_new (1);
  rw_test_add_condition (model, RW_CONDITION_FORCE, "END", RW_FREEDOM_X, 1)->place =
      g_strdup ("a.inp:7");
  rw_test_add_condition (model, RW_CONDITION_TIE, "TOP", 0, 0)->other_group =
      rw_test_group (model, "END");
  g_autoptr (RwEdit) edit = rw_test_carried (rw_test_dig (model, far_half), model);
  g_assert_cmpint (rw_test_count_warnings (edit, "a.inp:7: Force is dropped"), ==, 1);
  g_assert_cmpint (rw_test_count_warnings (edit, "Tie is dropped"), ==, 1);
  g_assert_true (rw_analysis_condition (edit->analysis, 0)->dropped);
  g_assert_cmpfloat (rw_test_balance (edit, 0)->before.force.x, ==, 12);
  g_assert_cmpfloat (rw_test_balance (edit, 0)->after.force.x, ==, 0);
}

static void
add_on_nodes (RwModel *model, RwConditionKind kind, const char *group, RwIndex first,
              RwIndex second)
{
  RwCondition *condition = rw_test_add_condition (model, kind, group, 0, 0);
  const RwEntry terms[] = { { first, { 1, 1 } }, { second, { 1, -1 } } };
  condition->entries = g_array_append_vals (g_array_new (FALSE, FALSE, sizeof (RwEntry)), terms, 2);
  condition->entries_on_nodes = TRUE;
  condition->place = g_strdup_printf ("a.inp:%u", model->analysis->conditions->len);
}

/* Nodes 0 to 4 run along x from the origin. */
static void
test_equations_and_unknown_cards (void)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (RwModel) model = block_new (1);
  rw_groups_get (model->groups,
                 rw_test_add_node_group (model, "TERMS", (RwBox){ { 0, 0, 0 }, { 8, 0, 0 } }))
      ->pinned = TRUE;
  add_on_nodes (model, RW_CONDITION_EQUATION, "TERMS", 0, 1);
  add_on_nodes (model, RW_CONDITION_EQUATION, "TERMS", 2, 4);
  add_on_nodes (model, RW_CONDITION_UNKNOWN, "CORNER", 0, 1);
  add_on_nodes (model, RW_CONDITION_UNKNOWN, "CORNER", 0, 3);

  g_autoptr (RwEdit) edit = rw_test_dig (model, far_half);
  g_assert_false (rw_carry (edit, model, FALSE, &error));
  g_assert_error (error, RW_ERROR, RW_ERROR_PINNED_NODE);
  g_assert_true (rw_carry (edit, model, TRUE, NULL));
  g_assert_false (rw_analysis_condition (edit->analysis, 0)->changed);
  g_assert_true (rw_analysis_condition (edit->analysis, 1)->dropped);
  g_assert_cmpint (
      rw_test_count_warnings (edit, "a.inp:2: Equation is dropped: it has a term on node 5"), ==,
      1);
  g_assert_cmpint (rw_test_count_warnings (
                       edit, "a.inp:4: Other card is kept as it is, but may refer to node 4"),
                   ==, 1);
  g_assert_cmpuint (edit->warnings->len, ==, 2);
}

static int
count_loose (const RwModel *model, RwEdit *planned, const char *text)
{
  g_autoptr (RwEdit) edit = rw_test_carried (planned, model);
  return rw_test_count_warnings (edit, text);
}

static void
test_loose_pieces (void)
{
  g_autoptr (RwModel) model = block_new (2);
  g_assert_cmpint (count_loose (model, rw_test_part (model, 2), "without support"), ==, 0);

  rw_test_add_condition (model, RW_CONDITION_SUPPORT, "END", RW_FREEDOMS_MOVE, 0);
  g_assert_cmpint (count_loose (model, rw_test_dig (model, blind), "without support"), ==, 0);
  g_assert_cmpint (count_loose (model, rw_test_part (model, 2),
                                "36 elements around (1, 3, 2) is left without support in x, y, z"),
                   ==, 1);
  g_assert_cmpint (count_loose (model, rw_test_dig (model, far_half), "72 elements"), ==, 1);

  rw_test_add_condition (model, RW_CONDITION_SUPPORT, "BOTTOM", RW_FREEDOM_Y | RW_FREEDOM_Z, 0);
  g_autoptr (RwEdit) edit = rw_test_carried (rw_test_part (model, 2), model);
  g_assert_true (g_str_has_suffix (g_ptr_array_index (edit->warnings, 0), "without support in x"));

  rw_test_add_condition (model, RW_CONDITION_TIE, "CORNER", 0, 0)->other_group =
      rw_test_group (model, "END");
  g_assert_cmpint (count_loose (model, rw_test_part (model, 2), "without support"), ==, 0);
}

static void
test_piece_that_was_loose_before (void)
{
  g_autoptr (RwModel) model = block_new (1);
  rw_test_add_condition (model, RW_CONDITION_SUPPORT, "END", RW_FREEDOMS_MOVE, 0);
  g_autoptr (RwEdit) first = rw_test_carried (rw_test_part (model, 6), model);
  rw_model_apply (model, first);
  g_assert_cmpint (rw_test_count_warnings (first, "without support"), ==, 1);
  g_assert_cmpint (count_loose (model, rw_test_part (model, 2), "without support"), ==, 0);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/review/nothing-to-carry", test_nothing_to_carry);
  g_test_add_func ("/review/pressure-and-weight", test_pressure_and_weight);
  g_test_add_func ("/review/pressure-on-plane-edges", test_pressure_on_plane_edges);
  g_test_add_func ("/review/moves-change-the-resultant", test_moves_change_the_resultant);
  g_test_add_func ("/review/lost-region", test_lost_region);
  g_test_add_func ("/review/equations-and-unknown-cards", test_equations_and_unknown_cards);
  g_test_add_func ("/review/loose-pieces", test_loose_pieces);
  g_test_add_func ("/review/piece-that-was-loose-before", test_piece_that_was_loose_before);
  return g_test_run ();
}
