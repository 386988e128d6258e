#include "core/io/rw-writing.h"
#include "tests/support/rw-test-models.h"

static const RwNameRules strict = {
  .max_length = 8, .punctuation = "-", .letter_first = TRUE, .any_case = TRUE
};

static void
test_changes (void)
{
  const char *const pairs[][2] = {
    { "Top-1", "Top-1" },
    { "TOP-1", "TOP-1_2" },
    { "pièce 2", "piece_2" },
    { "7", "G_7" },
    { "", "G_" },
    { "left flange", "left_fla" },
    { "left flank", "left_f_2" },
  };
  g_autoptr (RwNames) names = rw_names_new (&strict);
  for (gsize i = 0; i < G_N_ELEMENTS (pairs); i++)
    g_assert_cmpstr (rw_names_claim (names, 0, pairs[i][0]), ==, pairs[i][1]);
  g_assert_cmpstr (rw_names_claim (names, 1, "Top-1"), ==, "Top-1");
}

static void
test_no_collisions (void)
{
  const char *const pieces[] = { "a", "A", "_2", " ", "é", "1", "名" };
  const RwNameRules loose = { .max_length = 8, .forbidden = " ", .any_case = TRUE };
  for (int round = 0; round < 2; round++)
    {
      g_autoptr (RwNames) names = rw_names_new (round == 0 ? &strict : &loose);
      g_autoptr (GHashTable) seen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
      for (int i = 0; i < 3000; i++)
        {
          g_autoptr (GString) name = g_string_new (NULL);
          for (int n = g_test_rand_int_range (0, 7); n > 0; n--)
            g_string_append (name, pieces[g_test_rand_int_range (0, G_N_ELEMENTS (pieces))]);
          const char *claimed = rw_names_claim (names, 0, name->str);
          g_assert_cmpuint (strlen (claimed), <=, 8);
          g_assert_true (g_utf8_validate (claimed, -1, NULL));
          g_assert_null (strchr (claimed, ' '));
          g_assert_true (g_hash_table_add (seen, g_ascii_strup (claimed, -1)));
        }
    }
}

static void
test_fit_names_go_first (void)
{
  g_autoptr (RwModel) model = rw_model_new ();
  rw_groups_add (model->groups, "a b", RW_GROUP_CELLS, 3);
  rw_groups_add (model->groups, "a_b", RW_GROUP_CELLS, 3);
  g_autoptr (GPtrArray) lost = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (RwNames) names = rw_names_new (&strict);
  g_autofree const char **given =
      rw_writing_name_groups (&(RwWriting){ .model = model, .lost = lost }, names, NULL);
  g_assert_cmpstr (given[0], ==, "a_b_2");
  g_assert_cmpstr (given[1], ==, "a_b");
  g_assert_cmpuint (lost->len, ==, 1);
  g_assert_cmpstr (lost->pdata[0], ==, "Group a b is renamed a_b_2");
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/names/changes", test_changes);
  g_test_add_func ("/names/no-collisions", test_no_collisions);
  g_test_add_func ("/names/fit-names-go-first", test_fit_names_go_first);
  return g_test_run ();
}
