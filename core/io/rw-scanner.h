#pragma once

/* Reads a stream of numbers, as text or binary, so that one reader serves both forms of a format.
 * The first error sticks and later values are 0: loops check rw_scanner_ok, not each value. */

#include "core/geom/rw-vec3.h"
#include "core/io/rw-input.h"
#include "core/io/rw-scalar.h"

typedef struct
{
  RwInput *input;
  RwEncoding encoding;
  GError *error;
} RwScanner;

/* For calls that take a GError. */
static inline GError **
rw_scanner_error (RwScanner *scanner)
{
  return scanner->error == NULL ? &scanner->error : NULL;
}

/* Also reports progress and notices cancellation. */
static inline gboolean
rw_scanner_ok (RwScanner *scanner)
{
  return scanner->error == NULL && rw_input_step (scanner->input, &scanner->error);
}

/* Hands over the error, if any. */
gboolean rw_scanner_finish (RwScanner *scanner, GError **error);

void rw_scanner_fail (RwScanner *scanner, const char *format, ...) G_GNUC_PRINTF (2, 3);
void rw_scanner_refuse (RwScanner *scanner, RwError code, const char *format, ...)
    G_GNUC_PRINTF (3, 4);

/* NULL where the file is too short. */
static inline const char *
rw_scan_bytes (RwScanner *scanner, gsize size)
{
  RwInput *input = scanner->input;
  if (G_UNLIKELY (scanner->error != NULL || rw_span_length (input->rest) < size))
    {
      rw_scanner_fail (scanner, "the file is cut short");
      return NULL;
    }
  input->place = input->rest.start;
  input->rest.start += size;
  return input->place;
}

gint64 rw_scan_text_integer (RwScanner *scanner);

static inline gint64
rw_scan_integer (RwScanner *scanner, RwScalar type)
{
  if (scanner->encoding == RW_TEXT)
    return rw_scan_text_integer (scanner);
  const char *data = rw_scan_bytes (scanner, rw_scalar_size (type));
  return data != NULL ? rw_scalar_load_integer (data, type, scanner->encoding) : 0;
}

/* An integer from @low to @high; @low after an error. */
int rw_scan_within (RwScanner *scanner, RwScalar type, int low, int high, const char *what);

/* How many items follow, each of @item_size bytes at least: refused where the file is too short
 * for them, so that it is safe to make room. */
gsize rw_scan_count (RwScanner *scanner, RwScalar type, gsize item_size);

/* May be NAN or infinite. */
double rw_scan_real (RwScanner *scanner, RwScalar type);

/* @n finite coordinates; the others are 0. */
RwVec3 rw_scan_point (RwScanner *scanner, RwScalar type, int n);

void rw_scan_skip (RwScanner *scanner, RwScalar type, gsize count);

/* The next word must be @word, in any letter case. */
void rw_scan_expect (RwScanner *scanner, const char *word);

/* The rest of the line, trimmed. */
RwSpan rw_scan_line (RwScanner *scanner);
