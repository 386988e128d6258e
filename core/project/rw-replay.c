#include "core/project/rw-replay.h"

void
rw_replay_free (RwReplay *replay)
{
  g_free (replay->title);
  g_ptr_array_unref (replay->edits);
  g_ptr_array_unref (replay->warnings);
  g_free (replay);
}

/* One step's share of the progress. */
typedef struct
{
  const RwTask *whole;
  int done, count;
} Share;

static void
pass_progress (double fraction, const char *stage, gpointer data)
{
  const Share *share = data;
  rw_task_step (share->whole, (share->done + fraction) / share->count, stage, NULL);
}

static void
warn (RwReplay *replay, int index, const char *warning)
{
  if (warning != NULL)
    g_ptr_array_add (replay->warnings, g_strdup_printf ("Step %d: %s", index + 1, warning));
}

RwReplay *
rw_replay_plan (const RwProject *project, int index, const RwInstruction *changed,
                const RwTask *task, GError **error)
{
  int end = rw_history_position (project->history);
  g_return_val_if_fail (index >= 0 && index < end, NULL);

  g_autoptr (RwArgs) args = rw_instruction_dup_args (changed, error);
  if (args == NULL)
    return NULL;
  g_autoptr (RwReplay) replay = g_new (RwReplay, 1);
  *replay = (RwReplay){ index, rw_args_describe (args),
                        g_ptr_array_new_with_free_func ((GDestroyNotify) rw_edit_free),
                        g_ptr_array_new_with_free_func (g_free) };
  g_autoptr (RwModel) model = rw_project_dup_model_at (project, index);
  for (int i = index; i < end; i++)
    {
      const RwInstruction *instruction =
          i == index ? changed : rw_project_get_instruction (project, i, error);
      if (instruction == NULL)
        return NULL;
      Share share = { task, i - index, end - index };
      RwTask part = { task != NULL ? task->cancellable : NULL, pass_progress, &share };
      RwEdit *edit = rw_instruction_run (instruction, model, &part, NULL, error);
      if (edit == NULL)
        {
          g_prefix_error (error, "Step %d (%s): ", i + 1, instruction->op);
          return NULL;
        }
      g_ptr_array_add (replay->edits, edit);
      rw_model_apply (model, edit);
      warn (replay, i, i > index ? rw_instruction_get_caveat (instruction) : NULL);
      for (guint j = 0; j < edit->warnings->len; j++)
        warn (replay, i, edit->warnings->pdata[j]);
    }
  return g_steal_pointer (&replay);
}

void
rw_replay_adopt (RwReplay *replay, RwProject *project)
{
  g_autoptr (GPtrArray) titles = g_ptr_array_new_with_free_func (g_free);
  for (int i = 0; i < (int) replay->edits->len; i++)
    g_ptr_array_add (
        titles,
        g_strdup (i == 0 ? replay->title : rw_history_title (project->history, replay->first + i)));
  rw_history_go_to (project->history, replay->first);
  for (guint i = 0; i < titles->len; i++)
    rw_history_apply (project->history, g_ptr_array_steal_index (replay->edits, 0),
                      titles->pdata[i]);
}
