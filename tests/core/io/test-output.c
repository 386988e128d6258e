/* Saving is atomic, and long reading and writing can be watched and stopped. */

#include "tests/support/rw-test-files.h"
#include "tests/support/rw-test-models.h"

#include <gio/gio.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>

static void
save_text (const char *path, const char *text)
{
  g_autoptr (RwOutput) output = rw_output_open (path, NULL, NULL);
  rw_output_text (output, text);
  g_assert_true (rw_output_commit (output, NULL));
}

static void
assert_only_file (const char *path, const char *text)
{
  g_autofree char *contents = rw_test_dup_contents (path, NULL);
  g_assert_cmpstr (contents, ==, text);
  g_autofree char *folder = g_path_get_dirname (path);
  g_autoptr (GDir) entries = g_dir_open (folder, 0, NULL);
  g_assert_nonnull (g_dir_read_name (entries));
  g_assert_null (g_dir_read_name (entries));
}

static void
test_keeps_links_and_permissions (void)
{
  g_autofree char *link = rw_test_dup_path ("link"), *target = rw_test_dup_path ("target");
  g_assert_no_errno (symlink ("target", link));
  save_text (link, "old");
  g_assert_no_errno (g_chmod (target, 0640));
  save_text (link, "new");

  GStatBuf status;
  g_assert_no_errno (g_stat (target, &status));
  g_assert_cmpint (status.st_mode & 0777, ==, 0640);
  g_assert_true (g_file_test (link, G_FILE_TEST_IS_SYMLINK));
  g_assert_no_errno (g_unlink (link));
  assert_only_file (target, "new");
}

static void
test_refuses_bad_places (void)
{
  g_autofree char *loop = rw_test_dup_path ("loop");
  g_assert_no_errno (symlink ("loop", loop));
  const char *const names[] = { "loop", "missing/file", "." };
  for (gsize i = 0; i < G_N_ELEMENTS (names); i++)
    {
      g_autoptr (GError) error = NULL;
      g_autofree char *path = rw_test_dup_path (names[i]);
      g_assert_null (rw_output_open (path, NULL, &error));
      rw_test_assert_contains (error->message, path);
    }
}

static void
test_full_disk_keeps_old_file (gconstpointer name)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (1, 1, 1), 8, 8, 8, 1);
  g_autofree char *path = rw_test_dup_path (name);
  g_assert_true (g_file_set_contents (path, "old", -1, NULL));

  struct rlimit usual;
  g_assert_no_errno (getrlimit (RLIMIT_FSIZE, &usual));
  signal (SIGXFSZ, SIG_IGN);
  g_assert_no_errno (setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 2000, usual.rlim_max }));
  g_autoptr (GError) error = NULL;
  gboolean saved = rw_model_save (model, path, NULL, NULL, NULL, &error);
  g_assert_no_errno (setrlimit (RLIMIT_FSIZE, &usual));

  g_assert_false (saved);
  rw_test_assert_contains (error->message, path);
  assert_only_file (path, "old");
}

static void
cancel_on_progress (double fraction, G_GNUC_UNUSED const char *stage, gpointer cancellable)
{
  g_assert_cmpfloat (fraction, <=, 1);
  if (fraction > 0)
    g_cancellable_cancel (cancellable);
}

static void
test_cancel (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (1, 1, 1), 18, 18, 18, 1);
  g_autofree char *path = rw_test_dup_path ("box.msh");
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  const RwTask task = { cancellable, cancel_on_progress, cancellable };
  g_autoptr (GError) write_error = NULL, read_error = NULL;
  save_text (path, "old");
  g_assert_false (rw_model_save (model, path, NULL, NULL, &task, &write_error));
  g_assert_error (write_error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  assert_only_file (path, "old");

  g_assert_true (
      rw_model_save (model, path, &(RwWriteOptions){ .binary = TRUE }, NULL, NULL, NULL));
  g_cancellable_reset (cancellable);
  g_assert_null (rw_model_open (path, NULL, &task, &read_error));
  g_assert_error (read_error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/output/keeps-links-and-permissions", test_keeps_links_and_permissions);
  g_test_add_func ("/output/refuses-bad-places", test_refuses_bad_places);
  g_test_add_data_func ("/output/full-disk/plain", "box.msh", test_full_disk_keeps_old_file);
  g_test_add_data_func ("/output/full-disk/gzip", "box.msh.gz", test_full_disk_keeps_old_file);
  g_test_add_func ("/output/cancel", test_cancel);
  return g_test_run ();
}
