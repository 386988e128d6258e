#include "core/io/med/rw-comm.h"
#include "core/io/rw-file-set.h"
#include "core/io/rw-input.h"

#include <glib/gstdio.h>

#define MAX_COMM_SIZE (16 << 20)

/* The first line of what Rework writes. A file is replaced only while this checksum holds. */
#define SEAL "# Written by Rework, which leaves it alone once you change it (%.16s).\n"

static char *
dup_seal (RwSpan text)
{
  g_autofree char *sum =
      g_compute_checksum_for_string (G_CHECKSUM_SHA256, text.start, (gssize) rw_span_length (text));
  return g_strdup_printf (SEAL, sum);
}

static gboolean
is_sealed (RwSpan content)
{
  RwSpan body = content;
  rw_span_take_line (&body);
  g_autofree char *seal = dup_seal (body);
  return rw_span_starts_with (content, seal);
}

static gboolean
may_replace (const char *path)
{
  g_autoptr (RwInput) input = rw_input_open (path, NULL, NULL);
  return input != NULL ? is_sealed (input->content) : !g_file_test (path, G_FILE_TEST_EXISTS);
}

/* The path without .med or .med.gz. */
static char *
dup_stem (const char *path)
{
  char *stem = g_strdup (path);
  for (gboolean packed = TRUE; packed;)
    {
      char *dot = strrchr (stem, '.');
      if (dot == NULL || strchr (dot, G_DIR_SEPARATOR) != NULL)
        break;
      packed = g_ascii_strcasecmp (dot, ".gz") == 0;
      *dot = '\0';
    }
  return stem;
}

static char *
dup_fragment_path (const char *stem, int rank)
{
  return rank == 1 ? g_strconcat (stem, ".changes.comm", NULL)
                   : g_strdup_printf ("%s.changes-%d.comm", stem, rank);
}

static int
warn_of_fragments (RwModel *model, const char *stem)
{
  for (int rank = 1;; rank++)
    {
      g_autofree char *path = dup_fragment_path (stem, rank);
      if (!rw_file_is_there (path))
        return rank - 1;
      g_ptr_array_add (
          model->warnings,
          g_strdup_printf ("%s is not read; move what it says into %s.comm", path, stem));
    }
}

gboolean
rw_comm_read_beside (RwModel *model, RwComm **comm, GError **error)
{
  g_autofree char *stem = dup_stem (model->source.path);
  g_autofree char *path = g_strconcat (stem, ".comm", NULL);
  if (!rw_file_is_there (path))
    memcpy (path + strlen (stem), ".COMM", sizeof ".COMM");
  if (!rw_file_is_there (path))
    return TRUE;
  g_autoptr (RwInput) input = rw_input_open (path, NULL, error);
  if (input == NULL)
    return FALSE;
  if (rw_span_length (input->content) > MAX_COMM_SIZE)
    return rw_fail (error, RW_ERROR_LIMIT, "%s: a command file may have %d MB at most", path,
                    MAX_COMM_SIZE >> 20);

  *comm = g_new (RwComm, 1);
  **comm = (RwComm){
    .path = g_steal_pointer (&path),
    .content = g_bytes_new (input->content.start, rw_span_length (input->content)),
    .generated = is_sealed (input->content),
    .n_fragments = warn_of_fragments (model, stem),
    .origins = g_array_new (FALSE, FALSE, sizeof (RwCommOrigin)),
    .refusals = g_ptr_array_new_with_free_func (g_free),
  };
  g_autoptr (GString) text = g_string_new (NULL);
  for (RwSpan line; rw_input_line (input, &line);)
    {
      g_autofree char *decoded = rw_span_dup (line);
      g_string_append_c (g_string_append (text, decoded), '\n');
    }
  rw_comm_read (model, *comm, text->str);
  return TRUE;
}

void
rw_comm_free (RwComm *comm)
{
  g_free (comm->path);
  g_bytes_unref (comm->content);
  g_array_unref (comm->origins);
  g_ptr_array_unref (comm->refusals);
  g_free (comm);
}

static gboolean
save (const char *path, const char *head, RwSpan text, GError **error)
{
  g_autoptr (RwOutput) output = rw_output_open (path, NULL, error);
  if (output == NULL)
    return FALSE;
  rw_output_text (output, head);
  rw_output_bytes (output, text.start, rw_span_length (text));
  return rw_output_commit (output, error);
}

static gboolean
save_sealed (const char *path, const char *commands, GError **error)
{
  g_autofree char *seal = dup_seal (rw_span (commands));
  return save (path, seal, rw_span (commands), error);
}

gboolean
rw_comm_may_copy (const RwWriting *writing, RwSpan text)
{
  g_autofree char *stem = dup_stem (writing->path);
  g_autofree char *path = g_strconcat (stem, ".comm", NULL);
  g_autoptr (RwInput) there = rw_input_open (path, NULL, NULL);
  gsize size = rw_span_length (text);
  return may_replace (path)
         || (there != NULL && rw_span_length (there->content) == size
             && (size == 0 || memcmp (there->content.start, text.start, size) == 0));
}

/* Under a new name, the mesh takes a copy of the user's commands along. */
static gboolean
copy_users_file (RwWriting *writing, const RwComm *comm, RwSpan text, const char *path,
                 GError **error)
{
  if (may_replace (path))
    return save (path, "", text, error);
  if (!rw_comm_may_copy (writing, text))
    rw_writing_lose (writing, "%s is left as it is, although it differs from %s", path, comm->path);
  return TRUE;
}

static gboolean
is_same_file (const char *a, const char *b)
{
  GStatBuf first, second;
  return g_stat (a, &first) == 0 && g_stat (b, &second) == 0 && first.st_dev == second.st_dev
         && first.st_ino == second.st_ino;
}

static gboolean
save_fragment (RwWriting *writing, const char *stem, int rank, const char *commands, GError **error)
{
  for (;; rank++)
    {
      g_autofree char *path = dup_fragment_path (stem, rank);
      if (!may_replace (path))
        continue;
      if (commands == NULL)
        {
          /* One from an earlier save would no longer be true. */
          g_unlink (path);
          return TRUE;
        }
      rw_writing_lose (writing, "%s.comm lacks the changes to the analysis; they are in %s", stem,
                       path);
      return save_sealed (path, commands, error);
    }
}

gboolean
rw_comm_save_beside (RwWriting *writing, const RwComm *comm, GBytes *users_text,
                     const char *commands, GError **error)
{
  g_autofree char *stem = dup_stem (writing->path);
  g_autofree char *path = g_strconcat (stem, ".comm", NULL);
  if (!rw_comm_is_users (comm) && may_replace (path))
    {
      if (commands != NULL)
        return save_sealed (path, commands, error);
      g_unlink (path);
      return TRUE;
    }
  /* Fragments that were there at opening still hold for this mesh. */
  int n_pending = comm != NULL ? comm->n_fragments : 0;
  gboolean in_place = comm != NULL && is_same_file (comm->path, path);
  if (!in_place && n_pending > 0)
    rw_writing_lose (writing, "The fragments beside %s are not copied", comm->path);
  if (!in_place && rw_comm_is_users (comm)
      && !copy_users_file (writing, comm, rw_comm_span_of (users_text), path, error))
    return FALSE;
  return save_fragment (writing, stem, in_place ? n_pending + 1 : 1, commands, error);
}
