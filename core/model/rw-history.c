#include "core/model/rw-history.h"

typedef struct
{
  RwEdit *edit;
  char *title;
} Record;

struct RwHistory
{
  RwModel *model;
  GArray *records;
  int position;
  int saved_position; /* RW_NONE once that state was dropped. */
};

static void
clear_record (gpointer data)
{
  Record *record = data;
  rw_edit_free (record->edit);
  g_free (record->title);
}

RwHistory *
rw_history_new (RwModel *model)
{
  RwHistory *history = g_new0 (RwHistory, 1);
  history->model = model;
  history->records = g_array_new (FALSE, FALSE, sizeof (Record));
  g_array_set_clear_func (history->records, clear_record);
  return history;
}

void
rw_history_free (RwHistory *history)
{
  if (history == NULL)
    return;
  g_array_unref (history->records);
  g_free (history);
}

void
rw_history_apply (RwHistory *history, RwEdit *edit, const char *title)
{
  Record record = { edit, g_strdup (title) };
  if (history->saved_position > history->position)
    history->saved_position = RW_NONE;
  g_array_set_size (history->records, history->position);
  g_array_append_val (history->records, record);
  rw_history_redo (history);
}

gboolean
rw_history_undo (RwHistory *history)
{
  if (history->position == 0)
    return FALSE;
  rw_model_revert (history->model, rw_history_edit (history, --history->position));
  return TRUE;
}

gboolean
rw_history_redo (RwHistory *history)
{
  if (history->position == rw_history_count (history))
    return FALSE;
  rw_model_apply (history->model, rw_history_edit (history, history->position++));
  return TRUE;
}

void
rw_history_go_to (RwHistory *history, int position)
{
  g_return_if_fail (position >= 0 && position <= rw_history_count (history));

  while (history->position > position)
    rw_history_undo (history);
  while (history->position < position)
    rw_history_redo (history);
}

int
rw_history_count (const RwHistory *history)
{
  return (int) history->records->len;
}

int
rw_history_position (const RwHistory *history)
{
  return history->position;
}

const char *
rw_history_title (const RwHistory *history, int index)
{
  return g_array_index (history->records, Record, index).title;
}

const RwEdit *
rw_history_edit (const RwHistory *history, int index)
{
  return g_array_index (history->records, Record, index).edit;
}

void
rw_history_mark_saved (RwHistory *history)
{
  history->saved_position = history->position;
}

gboolean
rw_history_is_saved (const RwHistory *history)
{
  return history->saved_position == history->position;
}
