#include "core/carry/rw-regions.h"
#include "tests/support/rw-test-models.h"
#include "tests/support/rw-test-snapshot.h"
#include "tests/support/rw-test-zones.h"

static const RwVec3 size = { 8, 6, 4 };

static double
linear (RwVec3 p)
{
  return 7 + 2 * p.x - 3 * p.y + 0.5 * p.z;
}

static double
quadratic (RwVec3 p)
{
  return linear (p) + p.x * p.y - p.z * p.z;
}

static double
step (RwVec3 p)
{
  return p.y < 3 ? 1 : 2;
}

static RwVec3
place_of (const RwState *state, gboolean is_node, RwIndex item)
{
  return is_node ? rw_state_xyz (state, item) : rw_state_centre (state, item);
}

static RwField *
add_field (RwModel *model, gboolean on_nodes, double (*value) (RwVec3 p))
{
  g_autoptr (RwState) state = rw_state_new (model, NULL);
  RwField *field = rw_model_add_field (model, "field", on_nodes, 2);
  for (guint i = 0; i < field->values->len; i++)
    g_array_index (field->values, double, i) =
        value (place_of (state, on_nodes, (RwIndex) i / 2)) * (i % 2 ? -1 : 1);
  return field;
}

static void
assert_field (const RwModel *model, const RwField *field, double (*value) (RwVec3 p))
{
  g_autoptr (RwState) state = rw_state_new (model, NULL);
  for (RwIndex item = 0; item < (field->on_nodes ? state->n_nodes : state->n_cells); item++)
    if (field->on_nodes || !rw_mesh_is_mark (model->mesh, item))
      {
        double expected = value (place_of (state, field->on_nodes, item));
        g_assert_cmpfloat_with_epsilon (g_array_index (field->values, double, 2 * item), expected,
                                        1e-9);
        g_assert_cmpfloat_with_epsilon (g_array_index (field->values, double, 2 * item + 1),
                                        -expected, 1e-9);
      }
}

static void
assert_entries (const RwModel *model, int index, double (*value) (RwVec3 p))
{
  g_autoptr (RwState) state = rw_state_new (model, NULL);
  const RwCondition *condition = rw_analysis_condition (model->analysis, index);
  g_autoptr (GArray) members = rw_region_list (state, condition->group);
  g_assert_true (condition->changed);
  g_assert_cmpuint (condition->entries->len, ==, members->len);
  for (guint i = 0; i < members->len; i++)
    {
      const RwEntry *entry = &g_array_index (condition->entries, RwEntry, i);
      g_assert_cmpint (entry->item, ==, g_array_index (members, RwIndex, i));
      g_assert_cmpfloat_with_epsilon (
          entry->values[0], value (place_of (state, condition->entries_on_nodes, entry->item)),
          1e-9);
    }
}

static void
refine_all (RwModel *model)
{
  g_autoptr (RwEdit) edit = rw_test_carried (rw_test_refine (model, rw_vec3 (0, 0, 0), 99), model);
  rw_model_apply (model, edit);
  rw_test_assert_valid (model);
}

static void
test_fields_are_exact (void)
{
  for (int trial = 0; trial < 4; trial++)
    {
      int order = 1 + trial % 2;
      g_autoptr (RwModel) model = trial < 2 ? rw_test_box_new (size, 4, 4, 2, order)
                                            : rw_test_sheet_new (8, 6, 6, 4, order);
      const RwField *on_nodes = add_field (model, TRUE, order == 2 ? quadratic : linear);
      const RwField *on_cells = add_field (model, FALSE, linear);
      const RwField *stepped = add_field (model, FALSE, step);
      refine_all (model);
      assert_field (model, on_nodes, order == 2 ? quadratic : linear);
      assert_field (model, on_cells, linear);
      assert_field (model, stepped, step);
    }
}

static void
test_entries_are_exact (void)
{
  for (int order = 1; order <= 2; order++)
    {
      g_autoptr (RwModel) model = rw_test_box_new (size, 4, 4, 2, order);
      rw_test_fill_entries (
          model, rw_test_add_condition (model, RW_CONDITION_SUPPORT, "BOTTOM", RW_FREEDOM_Z, 0),
          linear);
      rw_test_fill_entries (
          model, rw_test_add_condition (model, RW_CONDITION_PRESSURE, "TOP", 0, 0), linear);
      rw_test_fill_entries (
          model, rw_test_add_condition (model, RW_CONDITION_BODY_HEAT, "LEFT", 0, 0), linear);
      refine_all (model);
      for (int i = 0; i < 3; i++)
        assert_entries (model, i, linear);
    }
}

/* As on curved skin, where new nodes lie outside the old facets. */
static void
test_nodes_just_outside (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (size, 4, 3, 2, 2);
  const RwField *field = add_field (model, TRUE, quadratic);
  g_autoptr (RwEdit) edit = rw_test_refine (model, rw_vec3 (4, 3, 4), 3);
  RW_FOREACH_NODE (edit->added, node)
    edit->added->xyz[node].z += edit->added->xyz[node].z == size.z ? 0.05 : 0;
  rw_model_apply (model, rw_test_carried (edit, model));
  assert_field (model, field, quadratic);
}

static void
bend (RwMesh *mesh)
{
  RW_FOREACH_NODE (mesh, node)
    mesh->xyz[node].z = 0.05 * mesh->xyz[node].x * mesh->xyz[node].x;
}

static void
test_curved_shell (void)
{
  g_autoptr (RwModel) model = rw_test_sheet_new (8, 6, 8, 6, 1);
  bend (model->mesh);
  rw_model_finish (model);
  const RwField *field = add_field (model, TRUE, linear);
  g_autoptr (RwEdit) edit = rw_test_refine (model, rw_vec3 (4, 3, 1), 2.5);
  bend (edit->added);
  rw_model_apply (model, rw_test_carried (edit, model));
  assert_field (model, field, linear);
}

static void
test_each_lip_keeps_its_values (void)
{
  for (int order = 1; order <= 2; order++)
    {
      g_autoptr (RwModel) model = rw_test_box_new (size, 4, 3, 2, order);
      const RwMesh *mesh = model->mesh;
      g_autoptr (RwEdit) crack = rw_test_carried (rw_test_part (model, 6), model);
      rw_model_apply (model, crack);
      RwField *side = rw_model_add_field (model, "side", TRUE, 1);
      RW_FOREACH_NODE (mesh, node)
        g_array_index (side->values, double, node) =
            mesh->xyz[node].x > 6 || node >= crack->first_node;

      refine_all (model);
      g_autoptr (RwState) state = rw_state_new (model, NULL);
      RW_FOREACH_NODE (mesh, node)
        RW_FOREACH_AROUND (mesh, node, cell)
          if (!rw_mesh_is_mark (mesh, cell))
            g_assert_cmpfloat (g_array_index (side->values, double, node), ==,
                               rw_state_centre (state, cell).x > 6);
    }
}

static double
left_only (RwVec3 p)
{
  return p.x <= 2 ? linear (p) : NAN;
}

static void
test_gaps_stay_gaps (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (size, 4, 3, 2, 1);
  const RwField *field = add_field (model, TRUE, left_only);
  refine_all (model);
  RW_FOREACH_NODE (model->mesh, node)
    {
      RwVec3 p = model->mesh->xyz[node];
      if (p.x <= 2)
        g_assert_cmpfloat_with_epsilon (g_array_index (field->values, double, 2 * node), linear (p),
                                        1e-9);
      else if (p.x >= 4)
        g_assert_true (isnan (g_array_index (field->values, double, 2 * node)));
    }
}

static void
test_undo_is_exact (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (size, 4, 3, 2, 2);
  add_field (model, TRUE, linear);
  rw_test_fill_entries (model, rw_test_add_condition (model, RW_CONDITION_PRESSURE, "TOP", 0, 0),
                        linear);
  g_autofree char *snapshot = rw_test_snapshot (model);
  g_autoptr (RwEdit) edit = rw_test_carried (rw_test_refine (model, size, 5), model);
  rw_model_apply (model, edit);
  rw_model_revert (model, edit);
  rw_test_assert_snapshot (model, snapshot);
  g_assert_false (rw_analysis_condition (model->analysis, 0)->changed);
  g_assert_cmpuint (rw_analysis_condition (model->analysis, 0)->entries->len, ==, 2 * 4 * 3);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/interpolate/fields-are-exact", test_fields_are_exact);
  g_test_add_func ("/interpolate/entries-are-exact", test_entries_are_exact);
  g_test_add_func ("/interpolate/nodes-just-outside", test_nodes_just_outside);
  g_test_add_func ("/interpolate/curved-shell", test_curved_shell);
  g_test_add_func ("/interpolate/each-lip-keeps-its-values", test_each_lip_keeps_its_values);
  g_test_add_func ("/interpolate/gaps-stay-gaps", test_gaps_stay_gaps);
  g_test_add_func ("/interpolate/undo-is-exact", test_undo_is_exact);
  return g_test_run ();
}
