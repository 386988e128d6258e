#pragma once

#include "core/io/rw-output.h"

/* Writes a whole file, atomically. */
static inline gboolean
rw_save_text (const char *path, const char *text, GError **error)
{
  g_autoptr (RwOutput) output = rw_output_open (path, NULL, error);
  if (output != NULL)
    rw_output_text (output, text);
  return output != NULL && rw_output_commit (output, error);
}
