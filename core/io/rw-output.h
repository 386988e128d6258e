#pragma once

/* A file being written. It takes the place of the old one only when committed, with the old one's
 * permissions, and at the end of any symbolic links. A name that ends in .gz is compressed.
 *
 * Writing never fails on the spot: the first failure, or cancellation, waits for the commit. */

#include "core/base/rw-task.h"
#include "core/io/rw-decimal.h"

typedef struct RwOutput RwOutput;

RwOutput *rw_output_open (const char *path, const RwTask *task, GError **error);
gboolean rw_output_commit (RwOutput *output, GError **error);

/* Without a commit, leaves nothing behind. */
void rw_output_free (RwOutput *output);

/* A guess at the size, from which progress is reported. */
void rw_output_expect (RwOutput *output, gsize size);

/* For a library that writes files itself: an empty file, whose content the commit appends. */
const char *rw_output_get_scratch_path (RwOutput *output, GError **error);

void rw_output_bytes (RwOutput *output, const void *data, gsize size);

/* The low @size bytes of @bits, the lowest first. */
void rw_output_word (RwOutput *output, guint64 bits, gsize size);

void rw_output_text (RwOutput *output, const char *text);
void rw_output_char (RwOutput *output, char c);
void rw_output_integer (RwOutput *output, gint64 value);

/* With every digit. For a limited width there is rw_decimal_format_within. */
void rw_output_double (RwOutput *output, double value);

/* Slower than the above, and not for doubles: %g follows the locale. */
void rw_output_printf (RwOutput *output, const char *format, ...) G_GNUC_PRINTF (2, 3);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwOutput, rw_output_free)
