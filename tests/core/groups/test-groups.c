#include "tests/support/rw-test-models.h"

enum
{
  N_GROUPS = 10
};

/* Labels are checked against bit masks. */
static RwLabel
label_of (RwGroups *groups, guint mask)
{
  RwLabel label = 0;
  int start = g_test_rand_int_range (0, N_GROUPS);
  for (int i = start; i < start + N_GROUPS; i++)
    if (mask >> (i % N_GROUPS) & 1)
      label = rw_label_with (groups, label, i % N_GROUPS);
  return label;
}

static void
test_labels_are_sets (void)
{
  g_autoptr (RwGroups) groups = rw_groups_new ();
  for (int i = 0; i < N_GROUPS; i++)
    rw_groups_add (groups, "G", RW_GROUP_CELLS, 3);
  for (int trial = 0; trial < 1000; trial++)
    {
      guint a = g_test_rand_int_range (0, 1 << (trial % N_GROUPS + 1)),
            b = g_test_rand_int_range (0, 1 << (trial % 7 + 1));
      RwLabel first = label_of (groups, a), second = label_of (groups, b);
      g_assert_cmpint (first == second, ==, a == b);
      g_assert_cmpuint (rw_label_union (groups, first, second), ==, label_of (groups, a | b));
      g_assert_cmpuint (rw_label_intersection (groups, first, second), ==,
                        label_of (groups, a & b));
      g_assert_cmpuint (rw_label_difference (groups, first, second), ==, label_of (groups, a & ~b));
      for (int i = 0; i < N_GROUPS; i++)
        g_assert_cmpint (rw_label_has (groups, first, i), ==, a >> i & 1);
    }
}

static void
test_names (void)
{
  g_autoptr (RwGroups) groups = rw_groups_new ();
  rw_groups_get (groups, rw_groups_add (groups, "HOLE", RW_GROUP_NODES, 0))->hidden = TRUE;
  rw_groups_add (groups, "Hole", RW_GROUP_SIDES, 2);
  rw_groups_add (groups, "hole", RW_GROUP_NODES, 0);
  rw_groups_add (groups, "hole_2", RW_GROUP_SIDES, 2);
  g_assert_cmpint (rw_groups_find (groups, "HOLE", 0), ==, 1);
  g_assert_cmpint (rw_groups_find (groups, "HOLE", 2), ==, 2);
  g_assert_cmpint (rw_groups_find (groups, "HOLE", 3), ==, RW_NONE);

  g_autofree char *taken = rw_groups_dup_free_name (groups, "HOLE");
  g_autofree char *untaken = rw_groups_dup_free_name (groups, "CUT");
  g_assert_cmpstr (taken, ==, "HOLE_3");
  g_assert_cmpstr (untaken, ==, "CUT");
}

static void
test_copy_grows_apart (void)
{
  g_autoptr (RwGroups) groups = rw_groups_new ();
  RwLabel old = rw_label_with (groups, 0, rw_groups_add (groups, "OLD", RW_GROUP_CELLS, 3));
  g_autoptr (RwGroups) copy = rw_groups_copy (groups);
  RwLabel both = rw_label_with (copy, old, rw_groups_add (copy, "NEW", RW_GROUP_CELLS, 3));
  g_assert_cmpuint (rw_label_with (copy, 0, 0), ==, old);
  g_assert_true (rw_label_has (copy, both, 0) && rw_label_has (copy, both, 1));
  g_assert_cmpint (rw_groups_count (groups), ==, 1);
  g_assert_cmpuint (rw_groups_count_labels (groups), ==, 2);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/groups/labels-are-sets", test_labels_are_sets);
  g_test_add_func ("/groups/names", test_names);
  g_test_add_func ("/groups/copy-grows-apart", test_copy_grows_apart);
  return g_test_run ();
}
