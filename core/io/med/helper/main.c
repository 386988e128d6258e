#include "core/io/med/helper/helper.h"

#include <glib/gstdio.h>
#include <sys/resource.h>
#include <unistd.h>

/* HDF5 may deflate arrays, though MED's writers do not ask it to. */
#define MAX_EXPANSION 256
#define MAX_MEMORY ((gint64) 8 << 30)
#define SECONDS_FOR_ANY_FILE 8
#define BYTES_PER_EXTRA_SECOND 100000

static gint64 memory_left = MAX_MEMORY;

/* Skips HDF5's own clean-up, which can crash after a damaged file. */
G_GNUC_NORETURN static void
finish (int status, gconstpointer reply, gsize size)
{
  gboolean sent = (size == 0 || fwrite (reply, 1, size, stdout) == size) && fflush (stdout) == 0;
  _exit (sent ? status : EXIT_FAILURE);
}

void
refuse (int status, const char *format, ...)
{
  va_list args;
  va_start (args, format);
  char *cause = g_strdup_vprintf (format, args);
  va_end (args);
  finish (status, cause, strlen (cause));
}

med_int
checked (med_int result, const char *what)
{
  if (result < 0)
    refuse (RW_MED_EXIT_BAD_FILE, "the MED library failed on %s", what);
  return result;
}

gpointer
allocate (gint64 count, gsize item_size)
{
  if (count < 0 || count > memory_left / (gint64) item_size)
    refuse (RW_MED_EXIT_LIMIT, "its counts ask for over %d times the file's size, or over %d GB",
            MAX_EXPANSION, (int) (MAX_MEMORY >> 30));
  memory_left -= count * (gint64) item_size;
  return g_malloc0 (count * item_size + 1);
}

GVariant *
take_array (const char *type, gpointer items, gsize size)
{
  return g_variant_new_from_data (G_VARIANT_TYPE (type), items, size, TRUE, g_free, items);
}

void
warn (const Mesh *mesh, const char *format, ...)
{
  va_list args;
  va_start (args, format);
  g_autofree char *text = g_strdup_vprintf (format, args);
  va_end (args);
  g_variant_builder_add_value (mesh->warnings,
                               g_variant_new_take_string (g_utf8_make_valid (text, -1)));
}

/* A damaged file can send HDF5 round in circles. */
static void
limit_by_size_of (const char *path)
{
  GStatBuf status;
  if (g_stat (path, &status) != 0)
    refuse (RW_MED_EXIT_BAD_FILE, "%s", g_strerror (errno));
  memory_left = MIN (MAX_MEMORY, MAX_EXPANSION * (gint64) status.st_size);
  rlim_t seconds = SECONDS_FOR_ANY_FILE + status.st_size / BYTES_PER_EXTRA_SECOND;
  setrlimit (RLIMIT_CPU, &(struct rlimit){ seconds, seconds });
}

static GVariant *
receive_mesh (void)
{
  GString *input = g_string_new (NULL);
  char buffer[1 << 16];
  for (gssize n; (n = read (STDIN_FILENO, buffer, sizeof buffer)) > 0;)
    g_string_append_len (input, buffer, n);
  return g_variant_new_from_bytes (G_VARIANT_TYPE (RW_MED_MESH), g_string_free_to_bytes (input),
                                   TRUE);
}

int
main (int argc, char **argv)
{
  setrlimit (RLIMIT_CORE, &(struct rlimit){ 0, 0 });
  /* Locks fail on network drives, and while Salome has the file open. */
  g_setenv ("HDF5_USE_FILE_LOCKING", "FALSE", TRUE);
  if (argc == 3 && g_str_equal (argv[1], "write"))
    {
      write_mesh (argv[2], receive_mesh ());
      finish (EXIT_SUCCESS, NULL, 0);
    }

  gboolean list = argc == 3 && g_str_equal (argv[1], "list");
  if (!list && !(argc == 4 && g_str_equal (argv[1], "read")))
    refuse (EXIT_FAILURE, "This is a part of Rework, which starts it by itself.\n");
  limit_by_size_of (argv[2]);
  GVariant *reply =
      list ? list_meshes (argv[2]) : read_mesh (argv[2], (int) g_ascii_strtoll (argv[3], NULL, 10));
  finish (EXIT_SUCCESS, g_variant_get_data (reply), g_variant_get_size (reply));
}
