#pragma once

#include <glib.h>

/* Most files need no more of GIO, whose header would double the time to compile them. */
typedef struct _GCancellable GCancellable;

/* How long work is watched and stopped. A NULL task, or NULL members, are allowed everywhere. */
typedef struct
{
  GCancellable *cancellable;
  /* Called on the working thread. @stage is a static string. */
  void (*progress) (double fraction, const char *stage, gpointer user_data);
  gpointer user_data;
} RwTask;

gboolean rw_task_is_cancelled (const RwTask *task);

/* Reports progress. Returns FALSE with @error set once the task is cancelled. */
gboolean rw_task_step (const RwTask *task, double fraction, const char *stage, GError **error);
