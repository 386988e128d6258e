#pragma once

/* A piece of a file's text, borrowed and not terminated. Nothing here depends on the locale. */

#include <glib.h>
#include <string.h>

typedef struct
{
  const char *start, *end;
} RwSpan;

/* For "%.*s" in messages: at most 40 bytes. */
#define RW_SPAN_ARGS(span) (int) MIN (rw_span_length (span), 40), (span).start

static inline RwSpan
rw_span (const char *text)
{
  return (RwSpan){ text, text + strlen (text) };
}

static inline gsize
rw_span_length (RwSpan span)
{
  return (gsize) (span.end - span.start);
}

static inline gboolean
rw_span_is_empty (RwSpan span)
{
  return span.start == span.end;
}

static inline gboolean
rw_is_blank (char c)
{
  return c == ' ' || (c >= '\t' && c <= '\r');
}

static inline RwSpan
rw_span_trim (RwSpan span)
{
  while (span.start < span.end && rw_is_blank (span.start[0]))
    span.start++;
  while (span.start < span.end && rw_is_blank (span.end[-1]))
    span.end--;
  return span;
}

/* These take from the front of @rest. A word is empty once there is none; a field is trimmed, and
 * a line has no line end. */
RwSpan rw_span_take_word (RwSpan *rest);
RwSpan rw_span_take_field (RwSpan *rest, char separator);
RwSpan rw_span_take_line (RwSpan *rest);

/* The next word that is not in a comment, from # to the end of its line. */
RwSpan rw_span_take_uncommented_word (RwSpan *rest);

/* Fixed columns, counted from 0 and trimmed; empty past the end. */
RwSpan rw_span_columns (RwSpan line, gsize first, gsize width);

/* In any letter case. */
gboolean rw_span_is (RwSpan span, const char *text);
gboolean rw_span_starts_with (RwSpan span, const char *text);

/* Where @text first stands, in its exact case, or NULL. */
const char *rw_span_find (RwSpan span, const char *text);

/* A copy in UTF-8. What is not valid UTF-8 is taken as Latin-1. */
char *rw_span_dup (RwSpan span);

/* The whole span must be the number. */
gboolean rw_span_to_integer (RwSpan span, gint64 *value);

/* Correctly rounded and finite. Also takes Fortran's 1.5D3 and Nastran's 1.5+3. */
gboolean rw_span_to_double (RwSpan span, double *value);
