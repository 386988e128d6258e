#include "core/ops/rw-op-edges.h"
#include "core/shapes/rw-outline.h"
#include "tests/support/rw-test-snapshot.h"
#include "tests/support/rw-test-tools.h"

static double
length_of (const GArray *chain)
{
  double length = 0;
  for (guint i = 0; i < chain->len; i++)
    {
      const RwSegment *segment = &g_array_index (chain, RwSegment, i);
      if (i > 0)
        g_assert_cmpint (segment[-1].ends[1], ==, segment->ends[0]);
      length += rw_segment_length (segment);
    }
  return length;
}

static GArray *
chain_near (const RwModel *model, RwVec3 p, guint kinds)
{
  g_autoptr (RwShapes) shapes = rw_shapes_new (model, NULL, 0);
  g_autoptr (RwOutline) outline = rw_outline_new (shapes);
  return rw_outline_chain (outline, rw_outline_nearest_border (outline, p, kinds));
}

static double
total_length (const RwModel *model, guint kinds)
{
  g_autoptr (RwShapes) shapes = rw_shapes_new (model, NULL, 0);
  g_autoptr (RwOutline) outline = rw_outline_new (shapes);
  g_autoptr (GArray) edges = rw_outline_list (outline, kinds);
  return rw_outline_length (outline, edges);
}

/* The two materials meet at x = 5. */
static void
test_creases_ignore_the_interface (gconstpointer order)
{
  g_autoptr (RwModel) model =
      rw_test_box_new (rw_vec3 (10, 8, 6), 4, 4, 3, GPOINTER_TO_INT (order));
  g_assert_cmpfloat_with_epsilon (total_length (model, RW_OUTLINE_CREASE), 4 * 24, 1e-12);
  g_assert_cmpfloat_with_epsilon (total_length (model, RW_OUTLINE_INNER), 2 * 14, 1e-12);

  g_autoptr (GArray) crease = chain_near (model, rw_vec3 (5, 3, 6), RW_OUTLINE_CREASE);
  g_assert_cmpfloat_with_epsilon (length_of (crease), 10, 1e-12);
  g_assert_cmpfloat (g_array_index (crease, RwSegment, 0).middle.y, ==, 0);
  g_assert_false (rw_segments_are_closed (crease));

  g_autoptr (GArray) junction = chain_near (model, rw_vec3 (5, 3, 6), RW_OUTLINE_SHARP);
  g_assert_cmpfloat_with_epsilon (length_of (junction), 2 * 14, 1e-12);
}

static void
test_rim_of_a_hole_is_closed (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (10, 8, 2), 6, 5, 1, 2);
  g_autoptr (RwEdit) hole = rw_test_apply_tool (model, "drill at=5,4,2 axis=0,0,-1 radius=2");
  g_autoptr (GArray) rim = chain_near (model, rw_vec3 (6, 5, 2), RW_OUTLINE_CREASE);
  g_assert_true (rw_segments_are_closed (rim));
  g_assert_cmpfloat_with_epsilon (length_of (rim), 4 * G_PI, 0.01);
}

static RwEdit *
mark (RwModel *model, const char *name, const char *value)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (RwArgs) args = rw_args_new (&rw_operator_edges);
  g_assert_true (rw_args_set (args, name, value, NULL));
  RwEdit *edit = rw_operator_run (model, args, NULL, NULL, &error);
  g_assert_no_error (error);
  rw_model_apply (model, edit);
  rw_test_assert_valid (model);
  return edit;
}

static void
test_marks_survive_edits_and_undo (gconstpointer order)
{
  g_autoptr (RwModel) model =
      rw_test_box_new (rw_vec3 (10, 8, 6), 4, 4, 3, GPOINTER_TO_INT (order));
  g_autofree char *before = rw_test_snapshot (model);
  g_autoptr (RwEdit) marking = mark (model, "sharp", "7.5,3,6");
  g_autofree char *after = rw_test_snapshot (model);
  g_assert_cmpfloat_with_epsilon (total_length (model, RW_OUTLINE_CREASE), 96 + 8, 1e-12);
  rw_model_revert (model, marking);
  rw_test_assert_snapshot (model, before);
  rw_model_apply (model, marking);
  rw_test_assert_snapshot (model, after);

  g_autoptr (RwEdit) finer = rw_test_apply_tool (model, "remesh at=7.5,4,6 radius=2 size=1");
  g_assert_cmpfloat_with_epsilon (total_length (model, RW_OUTLINE_CREASE), 96 + 8, 1e-9);
  g_autoptr (RwEdit) clearing = mark (model, "clear", "true");
  g_assert_cmpfloat_with_epsilon (total_length (model, RW_OUTLINE_CREASE), 96, 1e-9);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_data_func ("/outline/creases/linear", GINT_TO_POINTER (1),
                        test_creases_ignore_the_interface);
  g_test_add_data_func ("/outline/creases/quadratic", GINT_TO_POINTER (2),
                        test_creases_ignore_the_interface);
  g_test_add_func ("/outline/closed-rim", test_rim_of_a_hole_is_closed);
  g_test_add_data_func ("/outline/marks/linear", GINT_TO_POINTER (1),
                        test_marks_survive_edits_and_undo);
  g_test_add_data_func ("/outline/marks/quadratic", GINT_TO_POINTER (2),
                        test_marks_survive_edits_and_undo);
  return g_test_run ();
}
