#include "core/io/rw-input.h"

#include "core/io/rw-file-set.h"
#include "core/io/rw-inflate.h"

#include <glib/gstdio.h>
#include <sys/mman.h>

#define STEP_SIZE ((gsize) 1 << 20)
#define HEAD_SIZE 4096

static void
set_bytes (RwInput *input, GBytes *bytes)
{
  g_clear_pointer (&input->bytes, g_bytes_unref);
  gsize size;
  const char *data = g_bytes_get_data (bytes, &size);
  input->bytes = bytes;
  input->mapped = FALSE;
  input->content = size > 0 ? (RwSpan){ data, data + size } : rw_span ("");
}

static gboolean
has_magic (const RwInput *input, const char *magic)
{
  return rw_span_length (input->content) >= strlen (magic)
         && memcmp (input->content.start, magic, strlen (magic)) == 0;
}

static gboolean
unpack (RwInput *input, GError **error)
{
  if (!has_magic (input, "\x1f\x8b"))
    return TRUE;
  g_autoptr (GString) plain = g_string_new (NULL);
  gsize limit = rw_inflate_limit (rw_span_length (input->content));
  if (!rw_inflate (input->content, plain, limit, input->task, error))
    return FALSE;
  set_bytes (input, g_string_free_to_bytes (g_steal_pointer (&plain)));
  return TRUE;
}

/* Without a byte order mark, UTF-16 shows by the zero in each of its first characters. */
static const char *
find_wide_encoding (const RwInput *input)
{
  if (has_magic (input, "\xff\xfe") || has_magic (input, "\xfe\xff"))
    return "UTF-16";
  const gsize sample = 128;
  if (rw_span_length (input->content) < sample)
    return NULL;
  gsize zeros[2] = { 0, 0 };
  for (gsize i = 0; i < sample; i++)
    zeros[i % 2] += input->content.start[i] == '\0';
  if (zeros[0] + zeros[1] != sample / 2 || MIN (zeros[0], zeros[1]) > 0)
    return NULL;
  return zeros[0] > 0 ? "UTF-16BE" : "UTF-16LE";
}

static gboolean
decode (RwInput *input, GError **error)
{
  const char *encoding = find_wide_encoding (input);
  if (encoding != NULL)
    {
      gsize size;
      char *text = g_convert (input->content.start, (gssize) rw_span_length (input->content),
                              "UTF-8", encoding, NULL, &size, NULL);
      if (text == NULL)
        return rw_fail (error, RW_ERROR_BAD_FILE, "the UTF-16 text is damaged");
      set_bytes (input, g_bytes_new_take (text, size));
    }
  if (has_magic (input, "\xef\xbb\xbf"))
    input->content.start += 3;
  return TRUE;
}

/* Text from old Macintosh programs ends its lines with a lone carriage return. */
static void
mend_line_ends (RwInput *input)
{
  gsize size = rw_span_length (input->content);
  const char *start = input->content.start;
  if (memchr (start, '\r', MIN (size, HEAD_SIZE)) == NULL || memchr (start, '\n', size) != NULL
      || memchr (start, '\0', size) != NULL)
    return;
  set_bytes (input, g_bytes_new_take (g_strdelimit (g_strndup (start, size), "\r", '\n'), size));
}

static RwInput *
input_new (const char *path, GBytes *bytes, gboolean mapped, const RwTask *task, GError **error)
{
  g_autoptr (RwInput) input = g_new0 (RwInput, 1);
  input->path = g_strdup (path);
  input->task = task;
  set_bytes (input, g_bytes_ref (bytes));
  input->mapped = mapped;
  if (!unpack (input, error) || !decode (input, error))
    {
      g_prefix_error (error, "%s: ", path);
      return NULL;
    }
  mend_line_ends (input);
  input->rest = input->content;
  input->place = input->stepped = input->counted = input->content.start;
  input->line = 1;
  return g_steal_pointer (&input);
}

RwInput *
rw_input_new (const char *path, GBytes *bytes, const RwTask *task, GError **error)
{
  return input_new (path, bytes, FALSE, task, error);
}

RwInput *
rw_input_open (const char *path, const RwTask *task, GError **error)
{
  gboolean mapped;
  g_autoptr (GBytes) bytes = rw_file_load (path, &mapped, error);
  return bytes != NULL ? input_new (path, bytes, mapped, task, error) : NULL;
}

void
rw_input_free (RwInput *input)
{
  if (input == NULL)
    return;
  if (input->scratch_path != NULL)
    g_unlink (input->scratch_path);
  g_free (input->scratch_path);
  g_bytes_unref (input->bytes);
  g_free (input->path);
  g_free (input);
}

const char *
rw_input_get_plain_path (RwInput *input, GError **error)
{
  if (input->mapped)
    return input->path;
  if (input->scratch_path != NULL)
    return input->scratch_path;
  int descriptor = g_file_open_tmp ("rework-XXXXXX", &input->scratch_path, error);
  if (descriptor < 0 || !g_close (descriptor, error)
      || !g_file_set_contents_full (input->scratch_path, input->content.start,
                                    (gssize) rw_span_length (input->content),
                                    G_FILE_SET_CONTENTS_NONE, 0600, error))
    return NULL;
  return input->scratch_path;
}

gboolean
rw_input_line (RwInput *input, RwSpan *line)
{
  gboolean found = !rw_span_is_empty (input->rest);
  *line = rw_span_take_line (&input->rest);
  if (found)
    input->place = line->start;
  return found;
}

RwSpan
rw_input_word (RwInput *input)
{
  RwSpan word = rw_span_take_word (&input->rest);
  if (!rw_span_is_empty (word))
    input->place = word.start;
  return word;
}

static gboolean
fail_number (RwInput *input, RwSpan span, const char *wanted, GError **error)
{
  if (!rw_span_is_empty (span))
    return rw_input_fail (input, error, "'%.*s' is not a %s number", RW_SPAN_ARGS (span), wanted);
  return rw_input_fail (input, error, "%s",
                        span.end == input->content.end ? "the file is cut short"
                                                       : "a number is missing");
}

gboolean
rw_input_to_integer (RwInput *input, RwSpan span, gint64 *value, GError **error)
{
  return rw_span_to_integer (span, value) || fail_number (input, span, "whole", error);
}

gboolean
rw_input_to_double (RwInput *input, RwSpan span, double *value, GError **error)
{
  return rw_span_to_double (span, value) || fail_number (input, span, "finite", error);
}

gint64
rw_input_line_number (RwInput *input)
{
  const char *place = CLAMP (input->place, input->content.start, input->content.end);
  for (; input->counted < place; input->counted++)
    input->line += *input->counted == '\n';
  while (input->counted > place)
    input->line -= *--input->counted == '\n';
  return input->line;
}

char *
rw_input_dup_place (RwInput *input)
{
  if (input->binary)
    return g_strdup_printf ("%s: byte %td", input->path, input->place - input->content.start);
  return g_strdup_printf ("%s:%" G_GINT64_FORMAT, input->path, rw_input_line_number (input));
}

gboolean
rw_input_refuse_valist (RwInput *input, GError **error, RwError code, const char *format,
                        va_list arguments)
{
  g_autofree char *place = rw_input_dup_place (input);
  g_autofree char *raw = g_strdup_vprintf (format, arguments);
  g_autofree char *message = rw_span_dup (rw_span (raw));
  /* The message may quote the file, whose control characters must not reach a terminal. */
  for (char *at = message; *at != '\0'; at++)
    if (g_ascii_iscntrl (*at))
      *at = '?';
  return rw_fail (error, code, "%s: %s", place, message);
}

gboolean
rw_input_refuse (RwInput *input, GError **error, RwError code, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  rw_input_refuse_valist (input, error, code, format, arguments);
  va_end (arguments);
  return FALSE;
}

gboolean
rw_input_fail (RwInput *input, GError **error, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  rw_input_refuse_valist (input, error, RW_ERROR_BAD_FILE, format, arguments);
  va_end (arguments);
  return FALSE;
}

gboolean
rw_input_step (RwInput *input, GError **error)
{
  if (input->rest.start - input->stepped < (gssize) STEP_SIZE)
    return TRUE;
  input->stepped = input->rest.start;
  char *base = (char *) g_bytes_get_data (input->bytes, NULL);
  gsize done = (gsize) (input->rest.start - base);
  /* Pages that have been read would count as our memory. They come back if touched again. */
  if (input->mapped)
    madvise (base, done - done % STEP_SIZE, MADV_DONTNEED);
  return rw_task_step (input->task, (double) done / (double) g_bytes_get_size (input->bytes),
                       "Reading", error);
}
