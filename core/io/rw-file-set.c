#include "core/io/rw-file-set.h"

#include "core/base/rw-error.h"

#include <errno.h>
#include <glib/gstdio.h>

struct RwFileSet
{
  GPtrArray *paths;
  GHashTable *contents; /* Those paths to GBytes. */
};

/* Not a parameter, since operators open files too, deep inside their plans. */
static _Thread_local RwFileSet *recording, *serving;

RwFileSet *
rw_file_set_new (void)
{
  RwFileSet *set = g_atomic_rc_box_new (RwFileSet);
  set->paths = g_ptr_array_new_with_free_func (g_free);
  set->contents =
      g_hash_table_new_full (g_str_hash, g_str_equal, NULL, (GDestroyNotify) g_bytes_unref);
  return set;
}

RwFileSet *
rw_file_set_ref (RwFileSet *set)
{
  return g_atomic_rc_box_acquire (set);
}

static void
clear_set (gpointer data)
{
  RwFileSet *set = data;
  g_hash_table_unref (set->contents);
  g_ptr_array_unref (set->paths);
}

void
rw_file_set_unref (RwFileSet *set)
{
  g_atomic_rc_box_release_full (set, clear_set);
}

void
rw_file_set_add (RwFileSet *set, const char *path, GBytes *content)
{
  if (g_hash_table_contains (set->contents, path))
    return;
  char *own = g_strdup (path);
  g_ptr_array_add (set->paths, own);
  g_hash_table_insert (set->contents, own, g_bytes_ref (content));
}

guint
rw_file_set_count (const RwFileSet *set)
{
  return set->paths->len;
}

const char *
rw_file_set_path (const RwFileSet *set, guint index)
{
  return set->paths->pdata[index];
}

GBytes *
rw_file_set_content (const RwFileSet *set, guint index)
{
  return g_hash_table_lookup (set->contents, set->paths->pdata[index]);
}

static GBytes *
map_file (const char *path, GError **error)
{
  GStatBuf status;
  if (g_stat (path, &status) != 0 || g_access (path, R_OK) != 0)
    {
      rw_fail (error, RW_ERROR_BAD_FILE, "Cannot open %s: %s", path, g_strerror (errno));
      return NULL;
    }
  /* A pipe or a device might never end. */
  if (!S_ISREG (status.st_mode))
    {
      rw_fail (error, RW_ERROR_BAD_FILE, "Cannot open %s: it is %s", path,
               S_ISDIR (status.st_mode) ? "a folder" : "not a regular file");
      return NULL;
    }
  g_autoptr (GMappedFile) file = g_mapped_file_new (path, FALSE, error);
  return file != NULL ? g_mapped_file_get_bytes (file) : NULL;
}

gboolean
rw_file_set_is_on_disk (const RwFileSet *set)
{
  for (guint i = 0; i < set->paths->len; i++)
    {
      g_autoptr (GBytes) there = map_file (set->paths->pdata[i], NULL);
      if (there == NULL || !g_bytes_equal (there, rw_file_set_content (set, i)))
        return FALSE;
    }
  return TRUE;
}

void
rw_file_set_enter (RwFileSet *set)
{
  g_return_if_fail (recording == NULL && serving == NULL);

  *(set->paths->len == 0 ? &recording : &serving) = set;
}

void
rw_file_set_leave (void)
{
  recording = serving = NULL;
}

GBytes *
rw_file_load (const char *path, gboolean *mapped, GError **error)
{
  *mapped = serving == NULL;
  if (serving != NULL)
    {
      GBytes *kept = g_hash_table_lookup (serving->contents, path);
      if (kept == NULL)
        rw_fail (error, RW_ERROR_BAD_FILE, "Cannot open %s: the project has no copy of it", path);
      return kept != NULL ? g_bytes_ref (kept) : NULL;
    }
  GBytes *bytes = map_file (path, error);
  if (bytes != NULL && recording != NULL && !g_hash_table_contains (recording->contents, path))
    {
      /* A mapping would follow later changes of the file. */
      g_autoptr (GBytes) copy =
          g_bytes_new (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
      rw_file_set_add (recording, path, copy);
    }
  return bytes;
}

gboolean
rw_file_is_there (const char *path)
{
  if (serving != NULL)
    return g_hash_table_contains (serving->contents, path);
  /* That a file is there can matter to a reader that never opens it. */
  gboolean mapped;
  if (recording != NULL)
    g_bytes_unref (rw_file_load (path, &mapped, NULL));
  return g_file_test (path, G_FILE_TEST_IS_REGULAR);
}

char *
rw_file_find_in_any_case (const char *path)
{
  if (rw_file_is_there (path))
    return g_strdup (path);
  g_autofree char *parent = g_path_get_dirname (path), *base = g_path_get_basename (path);
  if (serving != NULL)
    {
      g_autofree char *whole = g_build_filename (parent, base, NULL);
      for (guint i = 0; i < serving->paths->len; i++)
        if (g_ascii_strcasecmp (serving->paths->pdata[i], whole) == 0)
          return g_strdup (serving->paths->pdata[i]);
      return NULL;
    }
  g_autoptr (GDir) listing = g_dir_open (parent, 0, NULL);
  for (const char *entry; listing != NULL && (entry = g_dir_read_name (listing)) != NULL;)
    if (g_ascii_strcasecmp (entry, base) == 0 && !g_str_equal (entry, base))
      return g_build_filename (parent, entry, NULL);
  return NULL;
}
