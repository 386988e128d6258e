#include "core/io/inp/rw-inp-types.h"
#include "core/io/rw-format.h"
#include "tests/support/rw-test-edits.h"
#include "tests/support/rw-test-models.h"

#include <glib/gstdio.h>

#define TWO_TETRAHEDRA                                                                             \
  "*NODE, NSET=N\n1,0,0,0\n2,1,0,0\n3,0,1,0\n4,0,0,1\n5,1,1,1\n"                                   \
  "*ELEMENT, TYPE=C3D4, ELSET=E\n1,1,2,3,4\n2,2,3,4,5\n"

static RwModel *
read_text (const char *text)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GBytes) bytes = g_bytes_new (text, strlen (text));
  g_autoptr (RwInput) input = rw_input_new ("deck.inp", bytes, NULL, &error);
  RwModel *model = rw_model_read (input, NULL, &error);
  g_assert_no_error (error);
  return model;
}

static char *
write_text (const RwModel *model)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *folder = g_dir_make_tmp (NULL, &error);
  g_autofree char *path = g_build_filename (folder, "deck.inp", NULL);
  char *text = NULL;
  g_assert_true (rw_model_save (model, path, NULL, NULL, NULL, &error));
  g_assert_true (g_file_get_contents (path, &text, NULL, &error));
  g_unlink (path);
  g_rmdir (folder);
  return text;
}

static RwCondition *
condition_at (const RwModel *model, guint index, RwConditionKind kind)
{
  g_assert_cmpuint (index, <, model->analysis->conditions->len);
  g_assert_cmpint (rw_analysis_condition (model->analysis, index)->kind, ==, kind);
  return rw_analysis_condition (model->analysis, index);
}

static RwExtent
extent_of (const RwModel *model, int group)
{
  return rw_group_extent (model->groups, model->extents, group);
}

static void
test_cards_become_the_analysis (void)
{
  g_autoptr (RwModel) model = read_text (
      TWO_TETRAHEDRA
      "*SOLID SECTION, ELSET=e, MATERIAL=steel\n*MATERIAL, NAME=Steel\n*ELASTIC\n2D5, .3\n"
      "*BOUNDARY\n1,1\n1,3\n2,1\n2,3\n*STEP, NAME=Pull\n*STATIC\n*BOUNDARY\nN, YSYMM\n"
      "*CLOAD\n4,2,1.5\n5,2,1\n4,2,1\n*DLOAD\nE, GRAV, 10, 0, 3, -4\n1, P1, 7\n1, P3, 8\n*END "
      "STEP\n");
  g_assert_cmpuint (model->analysis->conditions->len, ==, 7);
  const RwMaterial *steel = &g_array_index (model->analysis->materials, RwMaterial, 0);
  g_assert_true (steel->young == 2e5 && steel->poisson == 0.3 && isnan (steel->density));
  g_assert_cmpint (g_array_index (model->analysis->steps, RwStep, 0).kind, ==, RW_STEP_STATIC);
  g_assert_cmpint (condition_at (model, 0, RW_CONDITION_SECTION)->material, ==, 0);

  const RwCondition *listed = condition_at (model, 1, RW_CONDITION_SUPPORT);
  g_assert_true (listed->freedoms == (RW_FREEDOM_X | RW_FREEDOM_Z) && listed->step == RW_NONE);
  g_assert_true (rw_groups_get (model->groups, listed->group)->hidden);
  g_assert_cmpint (extent_of (model, listed->group).n_nodes, ==, 2);
  g_assert_cmpstr (listed->place, ==, "deck.inp:15");
  g_assert_cmpuint (condition_at (model, 2, RW_CONDITION_SUPPORT)->freedoms, ==,
                    RW_FREEDOM_Y | RW_FREEDOM_RX | RW_FREEDOM_RZ);

  const GArray *forces = condition_at (model, 3, RW_CONDITION_FORCE)->entries;
  g_assert_cmpuint (forces->len, ==, 2);
  g_assert_cmpfloat (g_array_index (forces, RwEntry, 0).values[0], ==, 2.5);
  const double *gravity = condition_at (model, 4, RW_CONDITION_GRAVITY)->values;
  rw_test_assert_near (rw_vec3 (gravity[0], gravity[1], gravity[2]), rw_vec3 (0, 6, -8), 1e-14);
  const RwCondition *slanted = condition_at (model, 6, RW_CONDITION_PRESSURE);
  g_assert_cmpfloat (slanted->values[0], ==, 8);
  g_assert_cmpfloat_with_epsilon (extent_of (model, slanted->group).measures[2], sqrt (3) / 2,
                                  1e-14);
}

static void
test_links_pin_their_nodes (void)
{
  g_autoptr (RwModel) model =
      read_text (TWO_TETRAHEDRA "*EQUATION\n2\n1,1,1.,\n2,3,-.5\n*RIGID BODY, ELSET=E, REF NODE=5\n"
                                "*FUTURE CARD\n2, 4, 3.0, 77\n");
  const RwCondition *equation = condition_at (model, 0, RW_CONDITION_EQUATION);
  const RwEntry *term = &g_array_index (equation->entries, RwEntry, 1);
  g_assert_true (term->item == 1 && term->values[0] == 3 && term->values[1] == -0.5);
  g_assert_true (rw_groups_get (model->groups, equation->group)->pinned);
  int reference = condition_at (model, 1, RW_CONDITION_RIGID_BODY)->other_group;
  g_assert_true (rw_groups_get (model->groups, reference)->pinned);
  g_assert_true (rw_label_has (model->groups, model->mesh->nodes[4].label, reference));

  const RwCondition *by_node = condition_at (model, 2, RW_CONDITION_UNKNOWN);
  const RwCondition *by_element = condition_at (model, 3, RW_CONDITION_UNKNOWN);
  g_assert_true (by_node->entries_on_nodes && by_node->entries->len == 2);
  g_assert_true (!by_element->entries_on_nodes && by_element->entries->len == 1);
  g_assert_cmpstr (by_node->place, ==, "deck.inp:15");
}

static void
test_only_changed_rows_are_written_anew (void)
{
  g_autoptr (RwModel) model =
      read_text (TWO_TETRAHEDRA "*SURFACE, NAME=S\n2, S3\n*STEP\n*STATIC\n*CLOAD, OP=NEW\n** "
                                "a\n4,1,1.50\n** b\n5,1,2.50\n,\n3,1,2.50\nN,2,1\n"
                                "*DLOAD, AMPLITUDE=A\n1,P1,7.00\n*END STEP\n");
  RwCondition *second = condition_at (model, 1, RW_CONDITION_FORCE);
  second->values[0] = 0.25;
  second->changed = TRUE;
  condition_at (model, 2, RW_CONDITION_FORCE)->dropped = TRUE;
  RwCondition pressure = *condition_at (model, 3, RW_CONDITION_PRESSURE);
  rw_analysis_add_copy (model->analysis, &pressure)->group = rw_test_group (model, "S");
  RwCondition *made = rw_analysis_add_condition (model->analysis, RW_CONDITION_SUPPORT, "Clamp",
                                                 rw_test_group (model, "S"));
  made->freedoms = RW_FREEDOM_X | RW_FREEDOM_Y | RW_FREEDOM_RX;

  g_autofree char *text = write_text (model);
  g_assert_nonnull (strstr (text, "*NSET, NSET=S_N\n3, 4, 5\n"));
  g_assert_cmpstr (strstr (text, "*CLOAD"), ==,
                   "*CLOAD, OP=NEW\n** a\n4,1,1.50\n** b\n3, 1, 0.25\n5, 1, 0.25\n,\n** N,2,1\n"
                   "*DLOAD, AMPLITUDE=A\n1,P1,7.00\n2, P3, 7.\n"
                   "** Clamp\n*BOUNDARY\nS_N, 1, 2\n*END STEP\n");
}

static void
test_sets_keep_their_order (void)
{
  g_autoptr (RwModel) model = read_text (
      TWO_TETRAHEDRA "*NSET, NSET=ORDERED\n4,5,1,3\n*ELSET, ELSET=WIDE, GENERATE\n2,99\n");
  g_autoptr (RwEdit) edit = rw_edit_new (model);
  rw_test_split_cell (edit, model->mesh, 0);
  g_array_append_vals (edit->removed_cells, &(RwIndex){ 1 }, 1);
  g_array_append_vals (edit->removed_nodes, &(RwIndex){ 4 }, 1);
  rw_edit_seal (edit, model);
  rw_model_apply (model, edit);

  g_autofree char *text = write_text (model);
  g_assert_nonnull (strstr (text, "\n*NSET, NSET=ORDERED\n4, 1, 3\n"));
  /* The new elements' numbers are within the old range. */
  g_autoptr (RwModel) saved = read_text (text);
  g_assert_cmpint (rw_groups_find (saved->groups, "WIDE", 0), ==, RW_NONE);
  g_assert_cmpint (extent_of (saved, rw_test_group (saved, "E")).n_cells[3], ==, 4);
}

static void
test_traction_becomes_consistent_forces (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (3, 2, 1), 3, 2, 1, 2);
  RwCondition *traction = rw_analysis_add_condition (model->analysis, RW_CONDITION_TRACTION, "Drag",
                                                     rw_test_group (model, "TOP"));
  traction->values[0] = 5;
  g_autofree char *text = write_text (model);
  g_autoptr (RwModel) saved = read_text (text);

  const GArray *forces = condition_at (saved, 0, RW_CONDITION_FORCE)->entries;
  double total = 0, second_moment = 0;
  for (guint i = 0; i < forces->len; i++)
    {
      const RwEntry *force = &g_array_index (forces, RwEntry, i);
      total += force->values[0];
      second_moment += force->values[0] * pow (saved->mesh->xyz[force->item].x, 2);
    }
  g_assert_cmpfloat_with_epsilon (total, 5 * 3 * 2, 1e-12);
  g_assert_cmpfloat_with_epsilon (second_moment, 5 * 2 * 27 / 3.0, 1e-12);
}

static void
assert_groups_survive_saving (const RwModel *model)
{
  g_autofree char *text = write_text (model);
  g_autoptr (RwModel) saved = read_text (text);
  rw_test_assert_valid (saved);
  for (int i = 0; i < rw_groups_count (model->groups); i++)
    {
      const char *name = rw_groups_get (model->groups, i)->name;
      double measure = rw_test_group_measure (model, name);
      if (measure > 0)
        g_assert_cmpfloat_with_epsilon (rw_test_group_measure (saved, name), measure, 1e-12);
    }
}

static void
test_groups_follow_random_edits (void)
{
  g_autoptr (RwModel) box = rw_test_box_new (rw_vec3 (4, 3, 2), 4, 3, 2, 1);
  g_autofree char *text = write_text (box);
  g_autoptr (RwModel) model = read_text (text);
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "TOP"), 12, 1e-12);
  for (int i = 0; i < 30; i++)
    {
      g_autoptr (RwEdit) edit = rw_test_random_edit (model);
      rw_model_apply (model, edit);
      assert_groups_survive_saving (model);
    }
}

static void
test_edges_of_shells_survive (void)
{
  g_autoptr (RwModel) sheet = rw_test_sheet_new (3, 2, 3, 2, 2);
  assert_groups_survive_saving (sheet);
}

static const char *
type_for (const char *type, RwCellKind kind)
{
  return g_quark_to_string (rw_inp_type_for (g_quark_from_string (type), kind));
}

static void
test_types_keep_their_physics (void)
{
  g_assert_cmpstr (type_for ("C3D8RHT", RW_CELL_TET4), ==, "C3D4HT");
  g_assert_cmpstr (type_for ("CPE8P", RW_CELL_TRI6), ==, "CPE6P");
  g_assert_cmpstr (type_for ("CHEXA", RW_CELL_HEX20), ==, "C3D20");
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/inp/cards-become-the-analysis", test_cards_become_the_analysis);
  g_test_add_func ("/inp/links-pin-their-nodes", test_links_pin_their_nodes);
  g_test_add_func ("/inp/only-changed-rows-are-written-anew",
                   test_only_changed_rows_are_written_anew);
  g_test_add_func ("/inp/sets-keep-their-order", test_sets_keep_their_order);
  g_test_add_func ("/inp/traction-becomes-consistent-forces",
                   test_traction_becomes_consistent_forces);
  g_test_add_func ("/inp/groups-follow-random-edits", test_groups_follow_random_edits);
  g_test_add_func ("/inp/edges-of-shells-survive", test_edges_of_shells_survive);
  g_test_add_func ("/inp/types-keep-their-physics", test_types_keep_their_physics);
  return g_test_run ();
}
