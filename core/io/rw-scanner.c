#include "core/io/rw-scanner.h"

#include "core/io/rw-decimal.h"

gboolean
rw_scanner_finish (RwScanner *scanner, GError **error)
{
  if (scanner->error == NULL)
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&scanner->error));
  return FALSE;
}

void
rw_scanner_fail (RwScanner *scanner, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  if (scanner->error == NULL)
    rw_input_refuse_valist (scanner->input, &scanner->error, RW_ERROR_BAD_FILE, format, arguments);
  va_end (arguments);
}

void
rw_scanner_refuse (RwScanner *scanner, RwError code, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  if (scanner->error == NULL)
    rw_input_refuse_valist (scanner->input, &scanner->error, code, format, arguments);
  va_end (arguments);
}

gint64
rw_scan_text_integer (RwScanner *scanner)
{
  if (scanner->error != NULL)
    return 0;
  /* Plain digits, most of any mesh file, are read in one pass. */
  RwInput *input = scanner->input;
  const char *start = input->rest.start, *end = input->rest.end;
  while (start < end && rw_is_blank (*start))
    start++;
  const char *at = start, *last = start + MIN (end - start, 16);
  gint64 value = 0;
  for (; at < last && *at >= '0' && *at <= '9'; at++)
    value = 10 * value + (*at - '0');
  if (at < end && rw_is_blank (*at))
    {
      input->place = start;
      input->rest.start = at;
      return value;
    }
  return rw_input_to_integer (input, rw_input_word (input), &value, &scanner->error) ? value : 0;
}

int
rw_scan_within (RwScanner *scanner, RwScalar type, int low, int high, const char *what)
{
  gint64 value = rw_scan_integer (scanner, type);
  if (value < low || value > high)
    rw_scanner_fail (scanner, "%s is %" G_GINT64_FORMAT ", not within %d to %d", what, value, low,
                     high);
  return scanner->error == NULL ? (int) value : low;
}

gsize
rw_scan_count (RwScanner *scanner, RwScalar type, gsize item_size)
{
  gint64 count = rw_scan_integer (scanner, type);
  gsize room = rw_span_length (scanner->input->rest) / item_size;
  if (count < 0)
    rw_scanner_fail (scanner, "the count %" G_GINT64_FORMAT " is negative", count);
  else if ((gsize) count > MIN (room, G_MAXINT32))
    rw_scanner_fail (scanner, "the file is cut short, or the count %" G_GINT64_FORMAT " is wrong",
                     count);
  return scanner->error == NULL ? (gsize) count : 0;
}

double
rw_scan_real (RwScanner *scanner, RwScalar type)
{
  if (scanner->error != NULL)
    return 0;
  if (scanner->encoding != RW_TEXT)
    {
      const char *data = rw_scan_bytes (scanner, rw_scalar_size (type));
      return data != NULL ? rw_scalar_load_real (data, type, scanner->encoding) : 0;
    }
  RwSpan word = rw_input_word (scanner->input);
  double value;
  if (rw_decimal_parse (word.start, word.end, &value) == word.end)
    return value;
  return rw_input_to_double (scanner->input, word, &value, &scanner->error) ? value : 0;
}

RwVec3
rw_scan_point (RwScanner *scanner, RwScalar type, int n)
{
  double xyz[3] = { 0, 0, 0 };
  for (int i = 0; i < n; i++)
    {
      xyz[i] = rw_scan_real (scanner, type);
      if (!isfinite (xyz[i]))
        rw_scanner_fail (scanner, "a coordinate is not a finite number");
    }
  return rw_vec3 (xyz[0], xyz[1], xyz[2]);
}

void
rw_scan_skip (RwScanner *scanner, RwScalar type, gsize count)
{
  for (gsize i = 0; i < count && rw_scanner_ok (scanner); i++)
    rw_scan_real (scanner, type);
}

void
rw_scan_expect (RwScanner *scanner, const char *word)
{
  RwSpan found = rw_input_word (scanner->input);
  if (rw_span_is_empty (found))
    rw_scanner_fail (scanner, "the file is cut short before %s", word);
  else if (!rw_span_is (found, word))
    rw_scanner_fail (scanner, "'%.*s' stands where %s should", RW_SPAN_ARGS (found), word);
}

RwSpan
rw_scan_line (RwScanner *scanner)
{
  RwSpan line;
  rw_input_line (scanner->input, &line);
  return rw_span_trim (line);
}
