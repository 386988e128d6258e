#include "core/project/rw-recovery.h"
#include "core/project/rw-replay.h"
#include "core/project/rw-sections.h"
#include "tests/support/rw-test-edits.h"
#include "tests/support/rw-test-files.h"
#include "tests/support/rw-test-models.h"
#include "tests/support/rw-test-snapshot.h"

#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>

/* A box with a field of noise, which does not pack. */
static RwProject *
project_new (int n_components)
{
  RwModel *model = rw_test_box_new (rw_vec3 (4, 3, 2), 4, 3, 2, 1);
  RwField *field = rw_model_add_field (model, "Noise", TRUE, n_components);
  for (guint i = 0; i < field->values->len; i++)
    g_array_index (field->values, double, i) = g_test_rand_double ();
  return rw_project_new (model);
}

static void
edit_at_random (RwProject *project, int count)
{
  for (int i = 0; i < count; i++)
    rw_history_apply (project->history, rw_test_random_edit (project->model), "Édit");
}

static char *
save (RwProject *project)
{
  g_autoptr (GError) error = NULL;
  char *path = rw_test_dup_path ("work.rework");
  rw_project_save (project, path, NULL, &error);
  g_assert_no_error (error);
  return path;
}

static RwProject *
reopen (const char *path)
{
  g_autoptr (GError) error = NULL;
  RwProject *project = rw_project_open (path, NULL, NULL, &error);
  g_assert_no_error (error);
  return project;
}

static void
assert_same (const RwProject *one, const RwProject *other)
{
  g_autofree char *snapshot = rw_test_snapshot (one->model);
  rw_test_assert_snapshot (other->model, snapshot);
}

static void
test_every_state_comes_back (void)
{
  g_autoptr (RwProject) project = project_new (2);
  edit_at_random (project, 12);
  rw_history_go_to (project->history, 7);
  g_autofree char *path = save (project);
  g_autoptr (RwProject) again = reopen (path);
  g_assert_cmpint (rw_history_position (again->history), ==, 7);
  g_assert_cmpint (rw_history_count (again->history), ==, 12);
  g_assert_cmpstr (rw_history_title (again->history, 11), ==, "Édit");
  g_assert_true (rw_history_is_saved (again->history));
  for (int i = 0; i <= 12; i++)
    {
      rw_history_go_to (project->history, i * 5 % 13);
      rw_history_go_to (again->history, i * 5 % 13);
      assert_same (project, again);
      rw_test_assert_valid (again->model);
    }

  /* A second generation, which reuses the packed source. */
  edit_at_random (again, 2);
  g_free (save (again));
  g_autoptr (RwProject) third = reopen (path);
  assert_same (again, third);
}

static char *
dup_refusal (const char *path, const char *data, gsize size)
{
  g_autoptr (GError) error = NULL;
  remove (path);
  g_assert_true (
      g_file_set_contents_full (path, data, (gssize) size, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
  g_assert_null (rw_project_open (path, NULL, NULL, &error));
  rw_test_assert_contains (error->message, path);
  return g_strdup (error->message);
}

static void
test_damage_is_noticed (void)
{
  g_autoptr (RwProject) project = project_new (1);
  edit_at_random (project, 3);
  gsize size;
  g_autofree char *path = save (project), *data = rw_test_dup_contents (path, &size);
  for (gsize at = 0; at < size; at += at < 64 || size - at < 64 ? 1 : 23)
    {
      g_free (dup_refusal (path, data, at));
      char whole = data[at];
      data[at] = (char) (whole ^ 1 << at % 8);
      g_free (dup_refusal (path, data, size));
      data[at] = whole;
    }
  data[8] = RW_PROJECT_VERSION + 1;
  g_autofree char *message = dup_refusal (path, data, size);
  rw_test_assert_contains (message, "later Rework");
}

static char *
dup_sample_path (void)
{
  return g_test_build_filename (G_TEST_DIST, "tests/core/project/samples/version-1.rework", NULL);
}

/* Wrong records under right checksums, as a faulty writer would leave: opened or refused. */
static void
test_wrong_records_do_not_crash (void)
{
  g_autofree char *sample = dup_sample_path (), *path = rw_test_dup_path ("wrong.rework");
  g_autoptr (GPtrArray) good = rw_sections_load (sample, NULL);
  int n_refused = 0;
  for (guint round = 0; round < 100; round++)
    {
      g_autoptr (GPtrArray) sections = rw_sections_new ();
      for (guint i = 0; i < good->len; i++)
        {
          const RwProjectSection *section = good->pdata[i];
          if (i != round % good->len)
            {
              rw_sections_add_copy (sections, section);
              continue;
            }
          g_autoptr (GVariant) record = rw_project_section_unpack (section, NULL);
          gsize size = g_variant_get_size (record);
          guint8 *data = g_memdup2 (g_variant_get_data (record), size);
          for (int j = 0; j < 3; j++)
            data[g_test_rand_int_range (0, (int) size)] = (guint8) g_test_rand_int ();
          rw_sections_add (
              sections, section->name,
              g_variant_new_from_data (G_VARIANT_TYPE_VARDICT, data, size, FALSE, g_free, data));
        }
      remove (path);
      g_assert_true (rw_sections_save (sections, path, NULL, NULL));
      g_autoptr (GError) error = NULL;
      g_autoptr (RwProject) project = rw_project_open (path, NULL, NULL, &error);
      g_assert_true ((project == NULL) == (error != NULL));
      n_refused += project == NULL;
    }
  g_assert_cmpint (n_refused, >, 20);
}

/* As if a later reader put the deck's nodes in another order. */
static void
test_opens_without_its_reader (void)
{
  g_autofree char *deck = rw_test_dup_sample_path ("loaded.inp"),
                  *text = rw_test_dup_contents (deck, NULL);
  g_autoptr (RwProject) project = reopen (deck);
  g_autoptr (GString) other = g_string_new (text);
  g_assert_cmpuint (
      g_string_replace (other, "1, 0, 0, 0\n2, 1., 0, 0\n", "2, 1., 0, 0\n1, 0, 0, 0\n", 0), ==, 1);
  g_autoptr (GBytes) bytes = g_bytes_new (other->str, other->len);
  rw_file_set_unref (project->files);
  project->files = rw_file_set_new ();
  rw_file_set_add (project->files, deck, bytes);

  g_autofree char *path = save (project), *lost = NULL;
  g_autoptr (RwProject) again = reopen (path);
  assert_same (project, again);
  g_assert_cmpuint (again->model->warnings->len, ==, 1);
  g_autoptr (RwModel) saved = rw_test_save_and_open (again->model, "out.inp", FALSE, &lost);
  rw_test_assert_contains (lost, "kept as text are left out");
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (saved, "SLOPE"), sqrt (3) / 2, 1e-12);
}

static void
die_while_writing (double fraction, const char *stage, gpointer share)
{
  if (g_str_equal (stage, "Writing") && fraction >= *(const double *) share)
    raise (SIGKILL);
}

static void
assert_killed (pid_t child)
{
  int status;
  g_assert_cmpint (waitpid (child, &status, 0), ==, child);
  g_assert_true (WIFSIGNALED (status) && WTERMSIG (status) == SIGKILL);
}

static void
test_kill_during_save (void)
{
  g_autoptr (RwProject) project = project_new (2000);
  edit_at_random (project, 1);
  g_autofree char *path = save (project), *saved = rw_test_snapshot (project->model);
  edit_at_random (project, 1);
  for (int i = 0; i < 3; i++)
    {
      pid_t child = fork ();
      double share = 0.495 * i;
      if (child == 0)
        _exit (rw_project_save (project, path, &(RwTask){ NULL, die_while_writing, &share }, NULL));
      assert_killed (child);
      g_autoptr (RwProject) again = reopen (path);
      rw_test_assert_snapshot (again->model, saved);
    }
}

static void
test_failed_write (void)
{
  g_autoptr (RwProject) project = project_new (1);
  g_autofree char *path = save (project), *folder = g_path_get_dirname (path);
  edit_at_random (project, 2);
  struct rlimit usual;
  g_autoptr (GError) error = NULL;
  signal (SIGXFSZ, SIG_IGN);
  getrlimit (RLIMIT_FSIZE, &usual);
  setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 1000, usual.rlim_max });
  gboolean is_saved = rw_project_save (project, path, NULL, &error);
  setrlimit (RLIMIT_FSIZE, &usual);
  g_assert_false (is_saved);
  rw_test_assert_contains (error->message, "Cannot write");

  g_autoptr (RwProject) old = reopen (path);
  g_assert_cmpint (rw_history_count (old->history), ==, 0);
  g_autoptr (GDir) listing = g_dir_open (folder, 0, NULL);
  g_assert_cmpstr (g_dir_read_name (listing), ==, "work.rework");
  g_assert_null (g_dir_read_name (listing));
  g_free (save (project));
  g_autoptr (RwProject) whole = reopen (path);
  assert_same (project, whole);
}

static void
test_recovery (void)
{
  g_autoptr (RwProject) project = project_new (1);
  g_autofree char *root = rw_test_dup_path ("recovery");
  g_autoptr (RwRecovery) living = rw_recovery_new (root);
  g_assert_true (rw_recovery_save (living, project, "/parts/a.inp", NULL, NULL));
  g_assert_null (rw_recovery_claim (root, NULL));

  edit_at_random (project, 3);
  pid_t child = fork ();
  if (child == 0)
    {
      RwRecovery *doomed = rw_recovery_new (root);
      rw_recovery_save (doomed, project, "/parts/b.inp", NULL, NULL);
      edit_at_random (project, 1);
      _exit (rw_recovery_save (doomed, project, "/parts/b.inp",
                               &(RwTask){ NULL, die_while_writing, &(double){ 0 } }, NULL));
    }
  assert_killed (child);
  g_assert_null (rw_recovery_claim (root, "/parts/a.inp"));
  g_autoptr (RwRecovery) left = rw_recovery_claim (root, NULL);
  g_assert_cmpstr (rw_recovery_get_origin (left), ==, "/parts/b.inp");
  g_assert_null (rw_recovery_claim (root, NULL));
  g_autoptr (RwProject) again = reopen (rw_recovery_get_path (left));
  assert_same (project, again);

  rw_recovery_discard (left);
  rw_recovery_discard (living);
  g_autoptr (GDir) listing = g_dir_open (root, 0, NULL);
  g_assert_null (g_dir_read_name (listing));
}

static RwInstruction *
cut_new (const char *at, const char *normal)
{
  RwInstruction *cut = rw_instruction_new ("cut");
  rw_instruction_set (cut, "at", at);
  rw_instruction_set (cut, "normal", normal);
  return cut;
}

static void
assert_volume (const RwProject *project, double volume)
{
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (project->model, "ALL"), volume, 1e-9);
  rw_test_assert_valid (project->model);
}

static void
test_replay (void)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (RwProject) first = project_new (1);
  g_autoptr (RwInstruction)
      lower = cut_new ("0,0,1.5", "0,0,1"),
      shorten = cut_new ("3.5,0,0", "1,0,0"), narrow = cut_new ("0,2.5,0", "0,1,0"),
      shorter = cut_new ("2.5,0,0", "1,0,0"), narrower = cut_new ("0,1.5,0", "0,1,0");
  g_assert_true (rw_project_perform (first, lower, NULL, NULL, NULL)
                 && rw_project_perform (first, shorten, NULL, NULL, NULL)
                 && rw_project_perform (first, narrow, NULL, NULL, NULL));
  g_autofree char *path = save (first);
  g_autoptr (RwProject) project = reopen (path);

  /* The third cut would then miss. */
  g_assert_null (rw_replay_plan (project, 1, narrower, NULL, &error));
  rw_test_assert_contains (error->message, "Step 3");
  assert_same (first, project);

  g_autoptr (RwReplay) replay = rw_replay_plan (project, 1, shorter, NULL, NULL);
  rw_replay_adopt (replay, project);
  g_assert_false (rw_history_is_saved (project->history));
  assert_volume (project, 2.5 * 2.5 * 1.5);
  rw_history_undo (project->history);
  assert_volume (project, 2.5 * 3 * 1.5);
  rw_history_undo (project->history);
  assert_volume (project, 4 * 3 * 1.5);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/project/every-state-comes-back", test_every_state_comes_back);
  g_test_add_func ("/project/damage-is-noticed", test_damage_is_noticed);
  g_test_add_func ("/project/wrong-records-do-not-crash", test_wrong_records_do_not_crash);
  g_test_add_func ("/project/opens-without-its-reader", test_opens_without_its_reader);
  g_test_add_func ("/project/kill-during-save", test_kill_during_save);
  g_test_add_func ("/project/failed-write", test_failed_write);
  g_test_add_func ("/project/recovery", test_recovery);
  g_test_add_func ("/project/replay", test_replay);
  return g_test_run ();
}
