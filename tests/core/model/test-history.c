#include "core/model/rw-history.h"
#include "tests/support/rw-test-edits.h"
#include "tests/support/rw-test-models.h"
#include "tests/support/rw-test-snapshot.h"

static RwModel *
box_new (void)
{
  return rw_test_box_new (rw_vec3 (2, 1, 1), 2, 1, 1, 1);
}

static void
test_new_edit_drops_the_undone (void)
{
  g_autoptr (RwModel) model = box_new ();
  g_autoptr (RwHistory) history = rw_history_new (model);
  g_assert_false (rw_history_undo (history));
  rw_history_apply (history, rw_test_random_edit (model), "First");
  rw_history_apply (history, rw_test_random_edit (model), "Second");
  g_assert_true (rw_history_undo (history));
  g_assert_cmpint (rw_history_position (history), ==, 1);
  g_assert_cmpstr (rw_history_title (history, 1), ==, "Second");

  rw_history_apply (history, rw_test_random_edit (model), "Third");
  g_assert_cmpint (rw_history_count (history), ==, 2);
  g_assert_cmpstr (rw_history_title (history, 1), ==, "Third");
  g_assert_false (rw_history_redo (history));
}

static void
test_saved_state (void)
{
  g_autoptr (RwModel) model = box_new ();
  g_autoptr (RwHistory) history = rw_history_new (model);
  g_assert_true (rw_history_is_saved (history));
  rw_history_apply (history, rw_test_random_edit (model), "Edit");
  g_assert_false (rw_history_is_saved (history));
  rw_history_mark_saved (history);
  rw_history_undo (history);
  g_assert_false (rw_history_is_saved (history));
  rw_history_redo (history);
  g_assert_true (rw_history_is_saved (history));

  /* The same position, but no longer the same model. */
  rw_history_undo (history);
  rw_history_apply (history, rw_test_random_edit (model), "Another");
  g_assert_false (rw_history_is_saved (history));
}

static void
test_random_walk (void)
{
  g_autoptr (RwModel) model = box_new ();
  g_autoptr (RwHistory) history = rw_history_new (model);
  g_autoptr (GPtrArray) states = g_ptr_array_new_with_free_func (g_free);
  g_ptr_array_add (states, rw_test_snapshot (model));
  for (int step = 0; step < 200; step++)
    if (g_test_rand_int_range (0, 4) > 0)
      {
        g_ptr_array_set_size (states, rw_history_position (history) + 1);
        rw_history_apply (history, rw_test_random_edit (model), "Edit");
        g_ptr_array_add (states, rw_test_snapshot (model));
      }
    else
      {
        int position = g_test_rand_int_range ((int) states->len * 3 / 4, (int) states->len);
        rw_history_go_to (history, 0);
        rw_test_assert_snapshot (model, states->pdata[0]);
        rw_history_go_to (history, position);
        rw_test_assert_snapshot (model, states->pdata[position]);
        rw_test_assert_valid (model);
      }
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/history/new-edit-drops-the-undone", test_new_edit_drops_the_undone);
  g_test_add_func ("/history/saved-state", test_saved_state);
  g_test_add_func ("/history/random-walk", test_random_walk);
  return g_test_run ();
}
