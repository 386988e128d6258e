#pragma once

/* Models from text and through files.  */

#include "core/io/rw-format.h"

/* A path in the test's own folder, which is removed after it. */
char *rw_test_dup_path (const char *name);

char *rw_test_dup_contents (const char *path, gsize *size);

/* Reads bytes as if they were the file @name. A @size of -1 is the length of the text. */
RwModel *rw_test_read (const char *name, const char *data, gssize size, GError **error);

/* A file of tests/core/io/samples. */
char *rw_test_dup_sample_path (const char *name);
RwModel *rw_test_open_sample (const char *name);

/* Saves as @name and opens that. Sets @lost, if given, to the losses, a line each. */
RwModel *rw_test_save_and_open (const RwModel *model, const char *name, gboolean binary,
                                char **lost);

#define rw_test_assert_contains(text, part)                                                        \
  g_assert_cmpstr (strstr (text, part) != NULL ? (part) : (text), ==, part)
