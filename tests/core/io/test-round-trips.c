/* Random models come back whole from the formats that hold everything, and the others say what
 * they lose. */

#include "tests/support/rw-test-files.h"
#include "tests/support/rw-test-models.h"

#define N_GROUPS 4

static RwLabel
random_label (RwModel *model, int dimension)
{
  RwLabel label = 0;
  for (int i = 0; i < N_GROUPS; i++)
    if (g_test_rand_bit ())
      label = rw_label_with (model->groups, label, N_GROUPS * dimension + i);
  return label;
}

static void
add_loose_cell (RwModel *model, RwCellKind kind)
{
  RwMesh *mesh = model->mesh;
  RwVec3 points[RW_MAX_CELL_NODES], shift = rw_test_random_point (1e3);
  RwIndex nodes[RW_MAX_CELL_NODES];
  rw_test_regular_cell (kind, points);
  for (int i = 0; i < rw_cell_shapes[kind].n_nodes; i++)
    {
      RwNumber number = mesh->highest_node + g_test_rand_int_range (1, 1000000);
      nodes[i] =
          rw_mesh_add_node (mesh, rw_add (points[i], shift), number, random_label (model, 0));
    }
  RwCell cell = { .number = mesh->highest_cell + g_test_rand_int_range (1, 1000000), .kind = kind };
  cell.label = random_label (model, rw_cell_shapes[kind].dimension);
  rw_mesh_add_cell (mesh, cell, nodes);
}

/* Every shape, sparse numbers, fields with gaps, and the same awkward names in each dimension. */
static RwModel *
random_model_new (void)
{
  const char *const names[N_GROUPS] = { "TOP", "pièce n° 1", "<a> & 'b': 50%", "$End #" };
  RwModel *model = rw_model_new ();
  for (int i = 0; i < 4 * N_GROUPS; i++)
    {
      rw_groups_add (model->groups, names[i % N_GROUPS],
                     i < N_GROUPS ? RW_GROUP_NODES : RW_GROUP_CELLS, i / N_GROUPS);
      rw_groups_get (model->groups, i)->number = 100 - i;
    }
  for (int i = 0; i < 2; i++)
    for (RwCellKind kind = RW_CELL_LINE2; kind < RW_CELL_OTHER; kind++)
      add_loose_cell (model, kind);
  for (gboolean on_nodes = FALSE; on_nodes <= TRUE; on_nodes++)
    {
      RwField *field = rw_model_add_field (model, names[1 + on_nodes], on_nodes, on_nodes ? 3 : 6);
      for (guint i = (guint) field->n_components; i < field->values->len; i++)
        g_array_index (field->values, double, i) = g_test_rand_double ();
    }
  rw_model_finish (model);
  return model;
}

static int
compare_text (gconstpointer a, gconstpointer b)
{
  return strcmp (*(char *const *) a, *(char *const *) b);
}

static char *
join_sorted (GPtrArray *parts)
{
  g_ptr_array_sort (parts, compare_text);
  g_ptr_array_add (parts, NULL);
  return g_strjoinv (" ", (char **) parts->pdata);
}

static char *
describe_item (const RwModel *model, gboolean is_node, RwIndex item)
{
  const RwMesh *mesh = model->mesh;
  g_autoptr (GPtrArray) facts = g_ptr_array_new_with_free_func (g_free);
  int n;
  const int *members = rw_label_groups (
      model->groups, is_node ? mesh->nodes[item].label : mesh->cells[item].label, &n);
  for (int i = 0; i < n; i++)
    {
      const RwGroup *group = rw_groups_get (model->groups, members[i]);
      g_ptr_array_add (facts, g_strdup_printf ("in %d %s", group->number, group->name));
    }
  for (guint i = 0; i < model->fields->len; i++)
    {
      const RwField *field = model->fields->pdata[i];
      for (int k = 0; field->on_nodes == is_node && k < field->n_components; k++)
        g_ptr_array_add (
            facts, g_strdup_printf ("%s[%d]=%a", field->name, k, rw_field_values (field, item)[k]));
    }
  for (int i = 0; i < (is_node ? 3 : mesh->cells[item].n_nodes); i++)
    g_ptr_array_add (
        facts, is_node ? g_strdup_printf ("%d=%a", i, rw_component (mesh->xyz[item], i))
                       : g_strdup_printf ("%d=%u", i,
                                          mesh->nodes[rw_mesh_cell_nodes (mesh, item)[i]].number));
  g_autofree char *text = join_sorted (facts);
  return g_strdup_printf ("%s %u: %s\n", is_node ? "node" : rw_mesh_cell_shape (mesh, item)->name,
                          is_node ? mesh->nodes[item].number : mesh->cells[item].number, text);
}

/* All that the model means, in an order that no format changes. */
static char *
describe (const RwModel *model)
{
  g_autoptr (GPtrArray) lines = g_ptr_array_new_with_free_func (g_free);
  RW_FOREACH_NODE (model->mesh, node)
    g_ptr_array_add (lines, describe_item (model, TRUE, node));
  RW_FOREACH_CELL (model->mesh, cell)
    g_ptr_array_add (lines, describe_item (model, FALSE, cell));
  return join_sorted (lines);
}

static void
test_comes_back_whole (gconstpointer name)
{
  for (int round = 0; round < 6; round++)
    {
      g_autoptr (RwModel) model = random_model_new ();
      g_autofree char *lost = NULL;
      g_autoptr (RwModel) copy = rw_test_save_and_open (model, name, round % 2, &lost);
      g_autofree char *before = describe (model), *after = describe (copy);
      g_assert_cmpstr (after, ==, before);
      g_assert_cmpstr (lost, ==, "");
      g_autoptr (RwModel) second = rw_test_save_and_open (copy, "second.msh", FALSE, NULL);
      g_assert_cmpint (second->source.binary, ==, round % 2);
    }
}

/* Whatever a format holds, each group comes back with its measure or is named among the losses. */
static void
test_nothing_lost_silently (void)
{
  const char *const names[] = { "ALL", "LEFT", "TOP", "BOTTOM", "CORNER" };
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (2, 3, 5), 2, 2, 2, 2);
  rw_field_values (rw_model_add_field (model, "HEAT", TRUE, 1), 0)[0] = 20;
  rw_analysis_add_material (model->analysis, "STEEL");
  for (const RwFormat *const *format = rw_formats; *format != NULL; format++)
    {
      g_autofree char *lost = NULL, *name = g_strdup_printf ("box.%s.gz", (*format)->extensions[0]);
      g_test_message ("%s", name);
      g_autoptr (RwModel) copy = rw_test_save_and_open (model, name, FALSE, &lost);
      for (gsize i = 0; i < G_N_ELEMENTS (names); i++)
        if (rw_groups_find (copy->groups, names[i], 0) == RW_NONE)
          rw_test_assert_contains (lost, names[i]);
        else
          g_assert_cmpfloat_with_epsilon (rw_test_group_measure (copy, names[i]),
                                          rw_test_group_measure (model, names[i]), 1e-9);
      if (copy->fields->len == 0)
        rw_test_assert_contains (lost, "HEAT");
      if (!((*format)->holds & RW_HOLDS_ANALYSIS))
        rw_test_assert_contains (lost, "STEEL");
    }
}

static void
test_sides_stay_sides_in_vtu (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (2, 3, 5), 2, 2, 2, 1);
  g_autoptr (RwModel) copy = rw_test_save_and_open (model, "box.vtu", TRUE, NULL);
  g_assert_cmpint (rw_groups_get (copy->groups, rw_test_group (copy, "TOP"))->kind, ==,
                   RW_GROUP_SIDES);
  g_assert_cmpuint (copy->mesh->highest_cell, ==, 48);
  rw_test_assert_valid (copy);
}

static void
test_side_of_shell_is_no_second_shell (void)
{
  g_autoptr (RwModel) model = rw_test_open_sample ("loaded.inp");
  g_autofree char *lost = NULL;
  g_autoptr (RwModel) copy = rw_test_save_and_open (model, "copy.msh", FALSE, &lost);
  g_assert_cmpint (copy->mesh->n_cells, ==, 3);
  g_assert_cmpfloat (rw_test_group_measure (copy, "BACK"), ==, 0.5);
  rw_test_assert_contains (lost, "on the back of elements");
  rw_test_assert_contains (lost, "C3D4, S3");
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_data_func ("/round-trips/whole/msh", "copy.msh", test_comes_back_whole);
  g_test_add_data_func ("/round-trips/whole/vtk", "copy.vtk", test_comes_back_whole);
  g_test_add_data_func ("/round-trips/whole/vtu", "copy.vtu", test_comes_back_whole);
  g_test_add_func ("/round-trips/nothing-lost-silently", test_nothing_lost_silently);
  g_test_add_func ("/round-trips/sides-stay-sides-in-vtu", test_sides_stay_sides_in_vtu);
  g_test_add_func ("/round-trips/side-of-shell", test_side_of_shell_is_no_second_shell);
  return g_test_run ();
}
