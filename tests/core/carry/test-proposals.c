#include "core/carry/rw-glyphs.h"
#include "tests/support/rw-test-models.h"
#include "tests/support/rw-test-snapshot.h"
#include "tests/support/rw-test-zones.h"

static const RwVec3 size = { 8, 6, 4 };
static const RwBox blind = { { 2, 2, 2 }, { 4, 4, 5 } };

static const RwProposal *
proposal (const RwEdit *edit, int id)
{
  return &g_array_index (edit->review->proposals, RwProposal, id - 1);
}

static void
choose (RwEdit *edit, const RwModel *model, const char *choice)
{
  g_autoptr (GError) error = NULL;
  rw_carry_choose (edit, model, choice, &error);
  g_assert_no_error (error);
}

static RwResultant
sum_step (const RwEdit *edit, int step)
{
  RwResultant sum = { 0 };
  for (guint i = 0; i < edit->analysis->conditions->len; i++)
    if (rw_analysis_condition (edit->analysis, i)->step == step)
      rw_resultant_add (&sum, &rw_test_balance (edit, (int) i)->after, 1);
  return sum;
}

/* A fluid in a blind hole pushes as it did on the mouth. */
static void
test_fluid_fills_the_hole (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (size, 4, 3, 2, 2);
  rw_test_add_condition (model, RW_CONDITION_PRESSURE, "TOP", 0, 2);
  rw_test_add_condition (model, RW_CONDITION_PRESSURE, "TOP", 0, -5)->step = 1;
  rw_test_add_condition (model, RW_CONDITION_FLUX, "TOP", 0, 3);
  rw_analysis_add_step (model->analysis, "Second", RW_STEP_STATIC);
  g_autofree char *snapshot = rw_test_snapshot (model);
  g_autoptr (RwEdit) edit = rw_test_carried (rw_test_dig (model, blind), model);
  g_assert_cmpuint (edit->review->proposals->len, ==, 2);
  g_assert_cmpstr (proposal (edit, 2)->text, ==, "Extend to HOLE: Heat flux 3 on TOP, step 1");
  rw_test_assert_near (sum_step (edit, 0).force, rw_vec3 (0, 0, -88), 1e-10);

  choose (edit, model, "2");
  g_assert_true (!proposal (edit, 1)->accepted && proposal (edit, 2)->accepted);
  g_assert_cmpfloat_with_epsilon (sum_step (edit, 0).heat, 3 * (44 + 20), 1e-10);
  choose (edit, model, "none");
  g_assert_cmpuint (edit->analysis->conditions->len, ==, 3);
  choose (edit, model, "1");
  g_assert_cmpfloat_with_epsilon (sum_step (edit, 0).heat, 3 * 44, 1e-10);
  rw_test_assert_near (sum_step (edit, 0).force, rw_vec3 (0, 0, -96), 1e-10);
  rw_test_assert_near (sum_step (edit, 0).moment, rw_test_balance (edit, 0)->before.moment, 1e-10);
  rw_test_assert_near (sum_step (edit, 1).force, rw_vec3 (0, 0, 240), 1e-10);

  g_autoptr (GArray) glyphs = rw_condition_glyphs (model, edit, 3, 100);
  g_assert_cmpuint (glyphs->len, ==, 10);
  for (guint i = 0; i < glyphs->len; i++)
    {
      RwGlyph glyph = g_array_index (glyphs, RwGlyph, i);
      g_assert_cmpfloat_with_epsilon (
          rw_dot (rw_sub (glyph.at, rw_vec3 (3, 3, 3)), glyph.direction), 1, 1e-12);
      g_assert_cmpfloat (glyph.magnitude, ==, 2);
    }

  rw_model_apply (model, edit);
  rw_test_assert_valid (model);
  rw_model_revert (model, edit);
  rw_test_assert_snapshot (model, snapshot);
  g_assert_cmpuint (model->analysis->conditions->len, ==, 3);
}

static void
test_wrong_choices (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (size, 4, 3, 2, 1);
  rw_test_add_condition (model, RW_CONDITION_PRESSURE, "TOP", 0, 2);
  g_autoptr (RwEdit) edit = rw_test_carried (rw_test_dig (model, blind), model);
  choose (edit, model, " 1 ,1");
  const char *const wrong[] = { "2", "0", "-1", "1,", "one", "all,1", "1.0" };
  for (gsize i = 0; i < G_N_ELEMENTS (wrong); i++)
    {
      g_autoptr (GError) error = NULL;
      g_assert_false (rw_carry_choose (edit, model, wrong[i], &error));
      g_assert_error (error, RW_ERROR, RW_ERROR_USAGE);
      g_assert_true (proposal (edit, 1)->accepted);
    }
}

static void
test_no_proposal_away_from_the_load (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (size, 4, 3, 2, 1);
  rw_test_add_condition (model, RW_CONDITION_PRESSURE, "TOP", 0, 2);
  g_autoptr (RwEdit) edit =
      rw_test_carried (rw_test_dig (model, (RwBox){ { 2, 2, 0 }, { 4, 4, 2 } }), model);
  g_assert_cmpuint (edit->review->proposals->len, ==, 0);
}

/* Faces at z = 0 that are elements of their own and point into the material, as a mesher's may. */
static void
add_floor (RwModel *model)
{
  RwMesh *mesh = model->mesh;
  RwLabel label =
      rw_label_with (model->groups, 0, rw_groups_add (model->groups, "FLOOR", RW_GROUP_CELLS, 2));
  for (RwIndex cell = mesh->n_cells - 1; rw_mesh_is_mark (mesh, cell); cell--)
    {
      RwIndex nodes[3];
      for (int i = 0; i < 3; i++)
        nodes[i] = rw_mesh_cell_nodes (mesh, cell)[i] - 2 * 5 * 4;
      rw_mesh_add_cell (
          mesh, (RwCell){ .kind = RW_CELL_TRI3, .number = mesh->highest_cell + 1, .label = label },
          nodes);
    }
  rw_model_finish (model);
}

static void
test_two_fluids_do_not_add_up (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (size, 4, 3, 2, 1);
  add_floor (model);
  rw_test_add_condition (model, RW_CONDITION_PRESSURE, "TOP", 0, 2);
  rw_test_add_condition (model, RW_CONDITION_PRESSURE, "FLOOR", 0, -7);
  g_autoptr (RwEdit) edit =
      rw_test_carried (rw_test_dig (model, (RwBox){ { 2, 2, 0 }, { 4, 4, 4 } }), model);
  choose (edit, model, "all");
  g_assert_cmpuint (edit->analysis->conditions->len, ==, 3);
  g_assert_cmpfloat (rw_analysis_condition (edit->analysis, 2)->values[0], ==, 2);
  g_assert_cmpint (rw_test_count_warnings (edit, "Proposal 2 is left out"), ==, 1);
  choose (edit, model, "2");
  g_assert_cmpfloat (rw_analysis_condition (edit->analysis, 2)->values[0], ==, 7);
  g_assert_cmpuint (edit->warnings->len, ==, 0);
}

static void
test_lips (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (size, 4, 3, 2, 2);
  rw_test_add_condition (model, RW_CONDITION_PRESSURE, "TOP", 0, 2);
  g_autoptr (RwEdit) edit = rw_test_carried (rw_test_part (model, 4), model);
  choose (edit, model, "all");
  rw_test_assert_near (rw_test_balance (edit, 1)->after.force, rw_vec3 (48, 0, 0), 1e-10);
  rw_test_assert_near (rw_test_balance (edit, 2)->after.force, rw_vec3 (-48, 0, 0), 1e-10);
  const RwCondition *contact = rw_analysis_condition (edit->analysis, 3);
  g_assert_cmpint (contact->kind, ==, RW_CONDITION_CONTACT);
  g_assert_cmpstr (rw_groups_get (edit->groups, contact->other_group)->name, ==, "MINUS");
}

/* A tetrahedron on the end x = 8, with one face in the plane z = 0. */
static RwEdit *
add_rib (const RwModel *model)
{
  RwEdit *edit = rw_edit_new (model);
  int skin = rw_edit_add_group (edit, "RIB", RW_GROUP_SIDES, 2, RW_ROLE_ADDED_SKIN);
  RwIndex tip = rw_edit_add_node (edit, rw_vec3 (10, 1, 0), 0);
  rw_edit_add_cell (edit,
                    (RwCell){ .kind = RW_CELL_TET4, .number = rw_edit_next_cell_number (edit) },
                    (RwIndex[]){ 4, 9, 29, tip });
  rw_edit_add_cell (
      edit, (RwCell){ .kind = RW_CELL_TRI3, .label = rw_label_with (edit->groups, 0, skin) },
      (RwIndex[]){ 4, 9, tip });
  return rw_test_carried (edit, model);
}

static void
test_symmetry_reaches_added_faces (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (size, 4, 3, 2, 1);
  rw_test_add_condition (model, RW_CONDITION_SUPPORT, "BOTTOM", RW_FREEDOM_Z, 0);
  rw_test_add_condition (model, RW_CONDITION_SUPPORT, "BOTTOM", RW_FREEDOM_X, 0);
  rw_test_add_condition (model, RW_CONDITION_SUPPORT, "BOTTOM", RW_FREEDOMS_MOVE, 0);
  g_autofree char *snapshot = rw_test_snapshot (model);
  g_autoptr (RwEdit) edit = add_rib (model);
  g_assert_cmpuint (edit->review->proposals->len, ==, 1);
  choose (edit, model, "1");
  choose (edit, model, "none");
  g_assert_cmpint (rw_groups_find (edit->groups, "SYMMETRY", 0), ==, RW_NONE);
  g_assert_cmpuint (edit->node_relabels->len + edit->added->nodes[0].label, ==, 0);

  choose (edit, model, "all");
  rw_model_apply (model, edit);
  rw_test_assert_valid (model);
  const RwCondition *support = rw_analysis_condition (model->analysis, 3);
  g_assert_cmpuint (support->freedoms, ==, RW_FREEDOM_Z);
  g_assert_true (
      rw_label_has (model->groups, model->mesh->nodes[edit->first_node].label, support->group));
  g_assert_cmpfloat (rw_test_group_measure (model, "SYMMETRY"), ==, 3);
  rw_model_revert (model, edit);
  rw_test_assert_snapshot (model, snapshot);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/proposals/fluid-fills-the-hole", test_fluid_fills_the_hole);
  g_test_add_func ("/proposals/wrong-choices", test_wrong_choices);
  g_test_add_func ("/proposals/no-proposal-away-from-the-load",
                   test_no_proposal_away_from_the_load);
  g_test_add_func ("/proposals/two-fluids-do-not-add-up", test_two_fluids_do_not_add_up);
  g_test_add_func ("/proposals/lips", test_lips);
  g_test_add_func ("/proposals/symmetry-reaches-added-faces", test_symmetry_reaches_added_faces);
  return g_test_run ();
}
