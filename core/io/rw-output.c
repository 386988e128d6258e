#include "core/io/rw-output.h"

#include "core/base/rw-error.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <zlib.h>

#define BUFFER_SIZE (1 << 18)
#define MAX_LINKS 40

struct RwOutput
{
  char *path;
  char *target;    /* The path, at the end of its links. */
  char *temporary; /* Beside the target, so that renaming is atomic. */
  char *scratch;
  int descriptor;
  gzFile packer;
  gboolean replaces;
  const RwTask *task;
  GError *error;
  gsize expected, written, used;
  char buffer[BUFFER_SIZE];
};

static gboolean
fail (RwOutput *output, const char *cause)
{
  if (output->error == NULL)
    rw_fail (&output->error, RW_ERROR_BAD_FILE, "Cannot write %s: %s", output->path, cause);
  return FALSE;
}

/* Passes on the success of a system call. */
static gboolean
check (RwOutput *output, gboolean success)
{
  return success || fail (output, g_strerror (errno));
}

static gboolean
report (RwOutput *output, GError **error)
{
  if (output->error != NULL)
    g_propagate_error (error, g_error_copy (output->error));
  return output->error == NULL;
}

/* Unlike realpath, this also follows a link to a file that is not there yet. */
static char *
follow_links (const char *path)
{
  char *target = g_strdup (path);
  for (int i = 0; i < MAX_LINKS; i++)
    {
      g_autofree char *link = g_file_read_link (target, NULL);
      if (link == NULL)
        break;
      g_autofree char *folder = g_path_get_dirname (target);
      g_free (target);
      target = g_path_is_absolute (link) ? g_strdup (link) : g_build_filename (folder, link, NULL);
    }
  return target;
}

static int
create_beside_target (RwOutput *output, int mode, char **path)
{
  g_autofree char *folder = g_path_get_dirname (output->target);
  g_autofree char *name = g_build_filename (folder, ".rework-XXXXXX", NULL);
  int descriptor = g_mkstemp_full (name, O_WRONLY | O_CLOEXEC, mode);
  if (check (output, descriptor >= 0))
    *path = g_steal_pointer (&name);
  return descriptor;
}

static gboolean
create_temporary (RwOutput *output)
{
  GStatBuf old;
  output->replaces = g_stat (output->target, &old) == 0;
  if (!output->replaces && !check (output, errno == ENOENT))
    return FALSE;
  if (output->replaces && !S_ISREG (old.st_mode))
    return fail (output, S_ISDIR (old.st_mode) ? "it is a folder" : "it is not a regular file");
  if (output->replaces && !check (output, g_access (output->target, W_OK) == 0))
    return FALSE;

  output->descriptor =
      create_beside_target (output, output->replaces ? 0600 : 0666, &output->temporary);
  if (output->descriptor < 0)
    return FALSE;
  /* Only root may give a file away, and some file systems have no permissions: neither is a reason
   * not to save. */
  if (output->replaces && fchown (output->descriptor, old.st_uid, old.st_gid) != 0
      && fchown (output->descriptor, (uid_t) -1, old.st_gid) != 0)
    g_debug ("%s changes its owner", output->path);
  if (output->replaces)
    fchmod (output->descriptor, old.st_mode & 07777);
  return TRUE;
}

RwOutput *
rw_output_open (const char *path, const RwTask *task, GError **error)
{
  g_autoptr (RwOutput) output = g_new0 (RwOutput, 1);
  output->path = g_strdup (path);
  output->target = follow_links (path);
  output->descriptor = -1;
  output->task = task;
  g_autofree char *lower_path = g_ascii_strdown (path, -1);
  if (create_temporary (output) && g_str_has_suffix (lower_path, ".gz"))
    {
      output->packer = gzdopen (fcntl (output->descriptor, F_DUPFD_CLOEXEC, 0), "wb3");
      check (output, output->packer != NULL);
    }
  return report (output, error) ? g_steal_pointer (&output) : NULL;
}

void
rw_output_free (RwOutput *output)
{
  if (output == NULL)
    return;
  g_clear_pointer (&output->packer, gzclose);
  if (output->descriptor >= 0)
    close (output->descriptor);
  if (output->temporary != NULL)
    g_unlink (output->temporary);
  if (output->scratch != NULL)
    g_unlink (output->scratch);
  g_clear_error (&output->error);
  g_free (output->scratch);
  g_free (output->temporary);
  g_free (output->target);
  g_free (output->path);
  g_free (output);
}

void
rw_output_expect (RwOutput *output, gsize size)
{
  output->expected = size;
}

const char *
rw_output_get_scratch_path (RwOutput *output, GError **error)
{
  int descriptor = output->scratch ? -1 : create_beside_target (output, 0600, &output->scratch);
  if (descriptor >= 0)
    close (descriptor);
  return report (output, error) ? output->scratch : NULL;
}

static void
flush (RwOutput *output)
{
  for (gsize done = 0; done < output->used && output->error == NULL;)
    {
      const char *data = output->buffer + done;
      gsize size = output->used - done;
      gssize written = output->packer != NULL ? gzwrite (output->packer, data, (unsigned) size)
                                              : write (output->descriptor, data, size);
      if (written > 0)
        done += (gsize) written;
      else
        check (output, errno == EINTR && output->packer == NULL);
    }
  output->written += output->used;
  output->used = 0;
  double fraction = (double) output->written / (double) MAX (output->expected, output->written + 1);
  if (output->error == NULL)
    rw_task_step (output->task, fraction, "Writing", &output->error);
}

static void
append_scratch (RwOutput *output)
{
  g_autoptr (GMappedFile) file = g_mapped_file_new (output->scratch, FALSE, &output->error);
  if (file != NULL)
    rw_output_bytes (output, g_mapped_file_get_contents (file), g_mapped_file_get_length (file));
}

gboolean
rw_output_commit (RwOutput *output, GError **error)
{
  if (output->scratch != NULL && output->error == NULL)
    append_scratch (output);
  flush (output);
  if (output->packer != NULL)
    check (output, gzclose (g_steal_pointer (&output->packer)) == Z_OK);
  /* A crash must not leave an empty file where there was a good one. */
  if (output->replaces && output->error == NULL)
    check (output, fsync (output->descriptor) == 0 || errno == EINVAL);
  check (output, close (g_steal_fd (&output->descriptor)) == 0);
  if (output->error == NULL && check (output, g_rename (output->temporary, output->target) == 0))
    g_clear_pointer (&output->temporary, g_free);
  return report (output, error);
}

static char *
make_room (RwOutput *output, gsize size)
{
  if (output->used + size > BUFFER_SIZE)
    flush (output);
  return output->buffer + output->used;
}

void
rw_output_bytes (RwOutput *output, const void *data, gsize size)
{
  for (gsize done = 0; done < size;)
    {
      gsize piece = MIN (size - done, BUFFER_SIZE);
      memcpy (make_room (output, piece), (const char *) data + done, piece);
      output->used += piece;
      done += piece;
    }
}

void
rw_output_word (RwOutput *output, guint64 bits, gsize size)
{
  guint64 ordered = GUINT64_TO_LE (bits);
  memcpy (make_room (output, sizeof ordered), &ordered, sizeof ordered);
  output->used += size;
}

void
rw_output_text (RwOutput *output, const char *text)
{
  rw_output_bytes (output, text, strlen (text));
}

void
rw_output_char (RwOutput *output, char c)
{
  *make_room (output, 1) = c;
  output->used++;
}

void
rw_output_integer (RwOutput *output, gint64 value)
{
  char digits[RW_DECIMAL_SIZE];
  char *at = digits + sizeof digits;
  guint64 left = value < 0 ? -(guint64) value : (guint64) value;
  do
    *--at = (char) ('0' + left % 10);
  while ((left /= 10) > 0);
  if (value < 0)
    *--at = '-';
  rw_output_bytes (output, at, (gsize) (digits + sizeof digits - at));
}

void
rw_output_double (RwOutput *output, double value)
{
  int length = rw_decimal_format (make_room (output, RW_DECIMAL_SIZE), value);
  output->used += (gsize) length;
}

void
rw_output_printf (RwOutput *output, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  rw_output_text (output, text);
}
