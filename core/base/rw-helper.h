#pragma once

/* Runs one of Rework's helper programs. They hold the libraries that are slow to load, or that may
 * crash, print or hang on bad input. What a helper prints as errors is discarded. */

#include "core/base/rw-task.h"

typedef struct
{
  const char *title;   /* For messages: "TetGen". */
  const char *program; /* "rework-tetgen" */
  const char *folder;  /* Where it is built: "core/remesh". */
} RwHelper;

typedef struct
{
  GBytes *output;
  int status; /* Of its exit, unless it crashed. */
  int signal; /* The one that it crashed with, or 0. */
} RwHelperReply;

/* Returns once the helper has ended; fails if it cannot start, takes over @seconds or is cancelled.
 * @arguments ends with NULL. It and @input may be NULL. */
gboolean rw_helper_run (const RwHelper *helper, const char *const *arguments, GBytes *input,
                        double seconds, const RwTask *task, RwHelperReply *reply, GError **error);

void rw_helper_reply_clear (RwHelperReply *reply);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RwHelperReply, rw_helper_reply_clear)
