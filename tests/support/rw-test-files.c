#include "tests/support/rw-test-files.h"

#include <ftw.h>
#include <stdio.h>

static char *folder;

static int
remove_entry (const char *path, G_GNUC_UNUSED const struct stat *status, G_GNUC_UNUSED int type,
              G_GNUC_UNUSED struct FTW *walk)
{
  return remove (path);
}

static void
remove_folder (G_GNUC_UNUSED gpointer data)
{
  g_assert_no_errno (nftw (folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS));
  g_clear_pointer (&folder, g_free);
}

char *
rw_test_dup_path (const char *name)
{
  if (folder == NULL)
    {
      folder = g_dir_make_tmp ("rework-test-XXXXXX", NULL);
      g_test_queue_destroy (remove_folder, NULL);
    }
  return g_build_filename (folder, name, NULL);
}

char *
rw_test_dup_contents (const char *path, gsize *size)
{
  char *contents;
  g_assert_true (g_file_get_contents (path, &contents, size, NULL));
  return contents;
}

RwModel *
rw_test_read (const char *name, const char *data, gssize size, GError **error)
{
  /* A copy of the exact size, so that ASan sees a read past its end. */
  g_autoptr (GBytes) bytes = g_bytes_new (data, size < 0 ? strlen (data) : (gsize) size);
  g_autoptr (RwInput) input = rw_input_new (name, bytes, NULL, error);
  return input != NULL ? rw_model_read (input, NULL, error) : NULL;
}

static RwModel *
open_model (const char *path)
{
  g_autoptr (GError) error = NULL;
  RwModel *model = rw_model_open (path, NULL, NULL, &error);
  g_assert_no_error (error);
  return model;
}

char *
rw_test_dup_sample_path (const char *name)
{
  return g_test_build_filename (G_TEST_DIST, "tests/core/io/samples", name, NULL);
}

RwModel *
rw_test_open_sample (const char *name)
{
  g_autofree char *path = rw_test_dup_sample_path (name);
  return open_model (path);
}

RwModel *
rw_test_save_and_open (const RwModel *model, const char *name, gboolean binary, char **lost)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GPtrArray) losses = g_ptr_array_new_with_free_func (g_free);
  g_autofree char *path = rw_test_dup_path (name);
  rw_model_save (model, path, &(RwWriteOptions){ .binary = binary }, losses, NULL, &error);
  g_assert_no_error (error);
  g_ptr_array_add (losses, NULL);
  if (lost != NULL)
    *lost = g_strjoinv ("\n", (char **) losses->pdata);
  return open_model (path);
}
