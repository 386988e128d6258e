/* Borders, elementary groups and changes of groups, against counts on a lattice of unit squares. */

#include "core/ops/groups/rw-anatomy.h"
#include "core/ops/groups/rw-elementary.h"
#include "core/ops/groups/rw-histogram.h"
#include "core/ops/groups/rw-op-group.h"
#include "core/ops/groups/rw-select.h"
#include "core/ops/groups/rw-step-changes.h"
#include "tests/support/rw-test-snapshot.h"
#include "tests/support/rw-test-tools.h"

#define assert_close(a, b) g_assert_cmpfloat_with_epsilon (a, b, 1e-9)

/* Applies @flags, and checks that undo and redo are exact. */
static void
change_groups (RwModel *model, const char *flags)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (RwArgs) args = rw_args_new (&rw_operator_group);
  g_auto (GStrv) words = g_strsplit (flags, " ", -1);
  for (char **word = words; *word != NULL; word++)
    {
      g_auto (GStrv) pair = g_strsplit (*word, "=", 2);
      g_assert_true (rw_args_set (args, pair[0], pair[1] != NULL ? pair[1] : "true", NULL));
    }
  g_autofree char *before = rw_test_snapshot (model);
  g_autoptr (RwEdit) edit = rw_operator_run (model, args, NULL, NULL, &error);
  g_assert_no_error (error);
  rw_model_apply (model, edit);
  rw_test_assert_valid (model);
  g_autofree char *after = rw_test_snapshot (model);
  rw_model_revert (model, edit);
  rw_test_assert_snapshot (model, before);
  rw_model_apply (model, edit);
  rw_test_assert_snapshot (model, after);
}

static RwAnatomy *
dissect (const RwModel *model, const char *name)
{
  int group = rw_test_group (model, name);
  g_autoptr (RwSelection) members = rw_selection_of_group (model, group);
  return rw_anatomy_new (model, members, group);
}

static RwModel *
three_rectangles_new (int order)
{
  RwModel *model = rw_test_sheet_new (10, 8, 10, 8, order);
  const char *const steps[] = { "group=ALL delete",
                                "group=LEFT delete",
                                "group=TOP delete",
                                "group=BOTTOM delete",
                                "group=CORNER delete",
                                "make=A of=elements box=0,0,0;6,4,0",
                                "make=B of=elements box=4,1,0;9,5,0",
                                "make=C of=elements box=2,3,0;7,8,0" };
  for (gsize i = 0; i < G_N_ELEMENTS (steps); i++)
    change_groups (model, steps[i]);
  return model;
}

static void
assert_three_rectangles (const RwModel *model)
{
  static const struct
  {
    const char *name;
    double area, border;
  } parts[] = { { "A", 16, 20 },   { "B", 10, 14 },    { "C", 17, 18 },      { "A ∩ B", 4, 8 },
                { "A ∩ C", 2, 6 }, { "B ∩ C", 4, 10 }, { "A ∩ B ∩ C", 2, 6 } };
  g_autoptr (RwElementary) elementary = rw_elementary_new (model);
  g_assert_cmpint (rw_elementary_count (elementary), ==, G_N_ELEMENTS (parts));
  for (RwLabel part = 1; part <= G_N_ELEMENTS (parts); part++)
    {
      g_autofree char *name = rw_elementary_dup_name (elementary, part);
      gsize i = 0;
      while (!g_str_equal (parts[i].name, name))
        g_assert_cmpuint (++i, <, G_N_ELEMENTS (parts));
      g_autoptr (RwSelection) cells = rw_elementary_select (elementary, model->mesh, part);
      g_autoptr (RwAnatomy) anatomy = rw_anatomy_new (model, cells, RW_NONE);
      g_test_message ("%s", name);
      assert_close (elementary->extents[part].measures[2], parts[i].area);
      assert_close (rw_anatomy_border_extent (anatomy, model->mesh).measures[1], parts[i].border);
    }
}

static void
test_three_rectangles (gconstpointer order)
{
  g_autoptr (RwModel) model = three_rectangles_new (GPOINTER_TO_INT (order));
  assert_three_rectangles (model);
  g_autoptr (RwAnatomy) anatomy = dissect (model, "B");
  g_assert_cmpuint (rw_selection_count (anatomy->border[RW_SORT_EDGES]), ==, 2UL * (5 + 4));
  g_assert_cmpuint (rw_selection_count (anatomy->isolated), ==, 0);

  rw_edit_free (rw_test_apply_tool (model, "remesh at=5,3.5,0 radius=3 size=0.4"));
  assert_three_rectangles (model);

  change_groups (model, "make=ANY unite=A,B,C");
  change_groups (model, "make=EACH intersect=A,B,C");
  change_groups (model, "make=ONLY group=A subtract=B,C");
  assert_close (rw_test_group_measure (model, "ANY"), 55);
  assert_close (rw_test_group_measure (model, "EACH"), 2);
  assert_close (rw_test_group_measure (model, "ONLY"), 16);
}

static void
test_isolated_members (void)
{
  g_autoptr (RwModel) model = three_rectangles_new (1);
  change_groups (model, "make=STRAY of=elements at=8.7,7.4,0");
  change_groups (model, "make=CELLS unite=A,STRAY");
  g_autoptr (RwAnatomy) cells = dissect (model, "CELLS");
  assert_close (rw_anatomy_border_extent (cells, model->mesh).measures[1], 20);
  assert_close (rw_selection_extent (model->mesh, cells->isolated).measures[2], 0.5);

  change_groups (model, "make=NODES of=nodes at=9,1,0 unite=A");
  g_autoptr (RwAnatomy) nodes = dissect (model, "NODES");
  assert_close (rw_anatomy_border_extent (nodes, model->mesh).measures[1], 20);
  g_assert_cmpuint (rw_selection_count (nodes->isolated), ==, 1);
}

static void
test_hull_of_volume (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (4, 3, 2), 4, 3, 2, 2);
  g_autoptr (RwAnatomy) left = dissect (model, "LEFT");
  assert_close (rw_anatomy_border_extent (left, model->mesh).measures[2], 2 * (6 + 4 + 6));
  g_autoptr (RwAnatomy) bottom = dissect (model, "BOTTOM");
  RwExtent rim = rw_anatomy_border_extent (bottom, model->mesh);
  assert_close (rim.measures[1], 14);
  g_assert_cmpint (rim.n_cells[2], ==, 0);
}

static void
test_node_sets_gain_their_regions (gconstpointer order)
{
  static const struct
  {
    const char *name;
    RwBox region;
  } sets[] = { { "FACE", { { 1, 1, 3 }, { 3, 3, 3 } } },
               { "EDGE", { { 0, 0, 3 }, { 3, 0, 3 } } },
               { "LONE", { { 2, 0, 2 }, { 2, 0, 2 } } } };
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (4, 4, 3), 4, 4, 3, GPOINTER_TO_INT (order));
  double counts[G_N_ELEMENTS (sets)];
  for (gsize i = 0; i < G_N_ELEMENTS (sets); i++)
    {
      RwBox box = sets[i].region;
      g_autofree char *flags =
          g_strdup_printf ("make=%s of=nodes box=%g,%g,%g;%g,%g,%g", sets[i].name, box.low.x,
                           box.low.y, box.low.z, box.high.x, box.high.y, box.high.z);
      change_groups (model, flags);
      counts[i] = rw_test_group_measure (model, sets[i].name);
    }

  rw_edit_free (rw_test_apply_tool (model, "remesh at=2,1,3 radius=1.6 size=0.4"));
  g_autoptr (RwSelector) selector = rw_selector_new (model);
  for (gsize i = 0; i < G_N_ELEMENTS (sets); i++)
    {
      g_autoptr (RwSelection) inside = rw_select_box (selector, RW_SORT_NODES, sets[i].region);
      g_autoptr (RwSelection) members =
          rw_selection_of_group (model, rw_test_group (model, sets[i].name));
      g_assert_cmpmem (members->items->data, rw_selection_count (members) * sizeof (RwItem),
                       inside->items->data, rw_selection_count (inside) * sizeof (RwItem));
      g_assert_cmpint (rw_selection_count (members) > counts[i], ==, counts[i] > 1);
    }
}

static void
test_every_change_is_undone (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (4, 3, 2), 4, 3, 2, 2);
  change_groups (model, "make=LID shape=1.2,1.1,2 colour=ff8800");
  change_groups (model, "make=RIM border=LID");
  change_groups (model, "make=EDGE chain=0,1.5,2");
  change_groups (model, "make=ACROSS chain=1,0,2");
  change_groups (model, "group=TOP rename=ROOF");
  change_groups (model, "group=LID delete");
  assert_close (rw_test_group_measure (model, "ROOF"), 12);
  assert_close (rw_test_group_measure (model, "RIM"), 14);
  assert_close (rw_test_group_measure (model, "EDGE"), 3);
  assert_close (rw_test_group_measure (model, "ACROSS"), 4); /* Both materials. */
  g_assert_cmpint (rw_groups_find (model->groups, "LID", 0), ==, RW_NONE);
}

static double
measure_cells (const RwMesh *mesh, const GArray *cells)
{
  RwExtent extent = { 0 };
  RW_FOREACH_INDEX (cells, cell)
    {
      RwVec3 points[RW_MAX_CELL_NODES];
      rw_mesh_cell_points (mesh, cell, points);
      rw_extent_count_cell (&extent, mesh->cells[cell].kind, points, 1);
    }
  return extent.measures[2] + extent.measures[3];
}

static void
test_changes_of_a_step (void)
{
  static const struct
  {
    const char *name;
    double before, after;
  } rows[] = { { "ALL", 24, 21 }, { "TOP", 12, 10.5 }, { "CUT", 0, 6 }, { "LEFT", 12, 12 } };
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (4, 3, 2), 4, 3, 2, 1);
  g_autoptr (RwEdit) edit = rw_test_apply_tool (model, "cut at=3.5,0,0 normal=1,0,0");
  g_autoptr (GArray) steps = rw_step_list_groups (edit);
  g_assert_cmpuint (steps->len, ==, 6);
  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++)
    {
      const RwGroupStep *step = (const RwGroupStep *) steps->data;
      while (step->group != rw_test_group (model, rows[i].name))
        step++;
      assert_close (step->before, rows[i].before);
      assert_close (step->after, rows[i].after);
      g_assert_cmpint (step->is_resized, ==, rows[i].before != rows[i].after);
      g_assert_cmpint (step->was == NULL, ==, rows[i].before == 0);

      g_autoptr (RwTurnover) turnover = rw_turnover_new (model, edit, step->group);
      assert_close (measure_cells (model->mesh, turnover->cells[RW_FATE_GAINED])
                        - measure_cells (model->mesh, turnover->cells[RW_FATE_LOST]),
                    rows[i].after - rows[i].before);
    }
}

/* The six tetrahedra of a cube have an inradius of (√2 - 1) / 2 and a longest edge of √3. */
static void
test_bars_select_their_cells (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (4, 3, 2), 4, 3, 2, 1);
  g_assert_cmpint (rw_histogram_of (model).counts[1 + (int) (20 * (2 - G_SQRT2))], ==, 144);

  rw_edit_free (rw_test_apply_tool (model, "remesh at=2,1,2 radius=1 size=0.5"));
  RwHistogram histogram = rw_histogram_of (model);
  g_autoptr (RwSelector) selector = rw_selector_new (model);
  for (int bar = 0; bar < RW_N_BARS; bar++)
    {
      g_autoptr (RwSelection) cells =
          rw_select_quality (selector, rw_histogram_floor (bar), rw_histogram_floor (bar + 1));
      g_assert_cmpint (rw_selection_count (cells), ==, histogram.counts[bar]);
    }
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_data_func ("/regions/rectangles/linear", GINT_TO_POINTER (1), test_three_rectangles);
  g_test_add_data_func ("/regions/rectangles/quadratic", GINT_TO_POINTER (2),
                        test_three_rectangles);
  g_test_add_func ("/regions/isolated", test_isolated_members);
  g_test_add_func ("/regions/hull", test_hull_of_volume);
  g_test_add_data_func ("/regions/node-sets/linear", GINT_TO_POINTER (1),
                        test_node_sets_gain_their_regions);
  g_test_add_data_func ("/regions/node-sets/quadratic", GINT_TO_POINTER (2),
                        test_node_sets_gain_their_regions);
  g_test_add_func ("/regions/undo", test_every_change_is_undone);
  g_test_add_func ("/regions/step", test_changes_of_a_step);
  g_test_add_func ("/regions/histogram", test_bars_select_their_cells);
  return g_test_run ();
}
