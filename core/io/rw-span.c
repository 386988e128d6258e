#include "core/io/rw-span.h"

#include "core/io/rw-decimal.h"

#include <math.h>

#define MAX_INTEGER_DIGITS 18
#define MAX_REAL_LENGTH 400

RwSpan
rw_span_take_word (RwSpan *rest)
{
  const char *at = rest->start;
  while (at < rest->end && rw_is_blank (*at))
    at++;
  const char *start = at;
  while (at < rest->end && !rw_is_blank (*at))
    at++;
  rest->start = at;
  return (RwSpan){ start, at };
}

static RwSpan
take_until (RwSpan *rest, char separator)
{
  const char *found =
      rw_span_is_empty (*rest) ? NULL : memchr (rest->start, separator, rw_span_length (*rest));
  RwSpan taken = { rest->start, found != NULL ? found : rest->end };
  rest->start = found != NULL ? found + 1 : rest->end;
  return taken;
}

RwSpan
rw_span_take_field (RwSpan *rest, char separator)
{
  return rw_span_trim (take_until (rest, separator));
}

RwSpan
rw_span_take_line (RwSpan *rest)
{
  RwSpan line = take_until (rest, '\n');
  while (line.start < line.end && line.end[-1] == '\r')
    line.end--;
  return line;
}

RwSpan
rw_span_take_uncommented_word (RwSpan *rest)
{
  RwSpan word = rw_span_take_word (rest);
  for (; rw_span_starts_with (word, "#"); word = rw_span_take_word (rest))
    rw_span_take_line (rest);
  return word;
}

RwSpan
rw_span_columns (RwSpan line, gsize first, gsize width)
{
  gsize length = rw_span_length (line);
  return rw_span_trim (
      (RwSpan){ line.start + MIN (first, length), line.start + MIN (first + width, length) });
}

gboolean
rw_span_starts_with (RwSpan span, const char *text)
{
  gsize length = strlen (text);
  return length == 0
         || (rw_span_length (span) >= length
             && g_ascii_strncasecmp (span.start, text, length) == 0);
}

gboolean
rw_span_is (RwSpan span, const char *text)
{
  return rw_span_length (span) == strlen (text) && rw_span_starts_with (span, text);
}

const char *
rw_span_find (RwSpan span, const char *text)
{
  return rw_span_is_empty (span) ? NULL
                                 : memmem (span.start, rw_span_length (span), text, strlen (text));
}

char *
rw_span_dup (RwSpan span)
{
  GString *text = g_string_sized_new (rw_span_length (span));
  while (span.start < span.end)
    {
      const char *stop;
      gboolean valid = g_utf8_validate_len (span.start, rw_span_length (span), &stop);
      g_string_append_len (text, span.start, stop - span.start);
      if (!valid)
        g_string_append_unichar (text, *stop != '\0' ? (guchar) *stop : ' ');
      span.start = stop + !valid;
    }
  return g_string_free (text, FALSE);
}

gboolean
rw_span_to_integer (RwSpan span, gint64 *value)
{
  if (rw_span_is_empty (span))
    return FALSE;
  gboolean negative = *span.start == '-';
  span.start += negative || *span.start == '+';
  if (rw_span_is_empty (span) || rw_span_length (span) > MAX_INTEGER_DIGITS)
    return FALSE;
  gint64 sum = 0;
  for (const char *at = span.start; at < span.end; at++)
    {
      if (*at < '0' || *at > '9')
        return FALSE;
      sum = sum * 10 + (*at - '0');
    }
  *value = negative ? -sum : sum;
  return TRUE;
}

/* Respells a number whose exponent, at @exponent, has another letter than E, or none. */
static gboolean
parse_fortran (RwSpan span, const char *exponent, double *value)
{
  gboolean lettered = g_ascii_toupper (*exponent) == 'D';
  if ((!lettered && *exponent != '+' && *exponent != '-')
      || rw_span_length (span) >= MAX_REAL_LENGTH)
    return FALSE;
  char text[MAX_REAL_LENGTH + 1];
  int length = g_snprintf (text, sizeof text, "%.*se%.*s", (int) (exponent - span.start),
                           span.start, (int) (span.end - exponent) - lettered, exponent + lettered);
  return length == (int) rw_span_length (span) + !lettered
         && rw_decimal_parse (text, text + length, value) == text + length;
}

gboolean
rw_span_to_double (RwSpan span, double *value)
{
  if (rw_span_length (span) > 1 && span.start[0] == '+' && span.start[1] != '-')
    span.start++;
  const char *stop = rw_decimal_parse (span.start, span.end, value);
  return stop != NULL && (stop == span.end || parse_fortran (span, stop, value))
         && isfinite (*value);
}
