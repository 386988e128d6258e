#include "core/base/rw-task.h"

#include <gio/gio.h>

gboolean
rw_task_is_cancelled (const RwTask *task)
{
  return task != NULL && g_cancellable_is_cancelled (task->cancellable);
}

gboolean
rw_task_step (const RwTask *task, double fraction, const char *stage, GError **error)
{
  if (task == NULL)
    return TRUE;
  if (task->progress != NULL)
    task->progress (fraction, stage, task->user_data);
  return !g_cancellable_set_error_if_cancelled (task->cancellable, error);
}
