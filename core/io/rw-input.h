#pragma once

/* A file's content in memory, with a place in it. It is already unpacked from gzip, free of its
 * byte order mark, and turned from UTF-16 into UTF-8. Spans die with the input: copy what you keep.
 */

#include "core/base/rw-error.h"
#include "core/base/rw-task.h"
#include "core/io/rw-span.h"

typedef struct
{
  char *path;
  RwSpan content;
  RwSpan rest;       /* Not yet read. A reader may move its start. */
  const char *place; /* What messages point at: the last line or word taken. A reader may set it. */
  gboolean binary;   /* Set by the reader. Messages then count bytes, and the output is binary. */
  const RwTask *task;

  /* Private. */
  GBytes *bytes;
  gboolean mapped;
  char *scratch_path;
  const char *stepped; /* Progress is reported up to here. */
  const char *counted; /* `line` is the line of this place. */
  gint64 line;
} RwInput;

RwInput *rw_input_open (const char *path, const RwTask *task, GError **error);

/* The same from memory; @path is only a name. */
RwInput *rw_input_new (const char *path, GBytes *bytes, const RwTask *task, GError **error);
void rw_input_free (RwInput *input);

/* For a library that opens files itself: a file with the content, for as long as the input lives.
 */
const char *rw_input_get_plain_path (RwInput *input, GError **error);

/* The next line without its end; FALSE at the end of the file. */
gboolean rw_input_line (RwInput *input, RwSpan *line);

/* The next word, across lines; empty at the end of the file. */
RwSpan rw_input_word (RwInput *input);

/* A span as a number, or an error that says what stands there instead. */
gboolean rw_input_to_integer (RwInput *input, RwSpan span, gint64 *value, GError **error);
gboolean rw_input_to_double (RwInput *input, RwSpan span, double *value, GError **error);

/* The line of `place`, from 1. Cheap while the place only moves on. */
gint64 rw_input_line_number (RwInput *input);

/* "file:line" */
char *rw_input_dup_place (RwInput *input);

/* Sets "file:line: message" and returns FALSE. The first gives RW_ERROR_BAD_FILE. */
gboolean rw_input_fail (RwInput *input, GError **error, const char *format, ...)
    G_GNUC_PRINTF (3, 4);
gboolean rw_input_refuse (RwInput *input, GError **error, RwError code, const char *format, ...)
    G_GNUC_PRINTF (4, 5);
gboolean rw_input_refuse_valist (RwInput *input, GError **error, RwError code, const char *format,
                                 va_list arguments) G_GNUC_PRINTF (4, 0);

/* Reports progress, and returns FALSE once cancelled. Cheap enough for every line. */
gboolean rw_input_step (RwInput *input, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwInput, rw_input_free)
