#pragma once

/* The edits of one model, for unlimited undo and redo. The position counts those that are applied.
 */

#include "core/model/rw-edit.h"

typedef struct RwHistory RwHistory;

/* Borrows @model, which counts as saved. */
RwHistory *rw_history_new (RwModel *model);
void rw_history_free (RwHistory *history);

/* Takes a sealed @edit and applies it. The edits that were undone are dropped. */
void rw_history_apply (RwHistory *history, RwEdit *edit, const char *title);

/* FALSE where there is nothing to undo or redo. */
gboolean rw_history_undo (RwHistory *history);
gboolean rw_history_redo (RwHistory *history);
void rw_history_go_to (RwHistory *history, int position);

int rw_history_count (const RwHistory *history);
int rw_history_position (const RwHistory *history);
const char *rw_history_title (const RwHistory *history, int index);
const RwEdit *rw_history_edit (const RwHistory *history, int index);

void rw_history_mark_saved (RwHistory *history);

/* The model is as it was when last saved, perhaps by undo or redo. */
gboolean rw_history_is_saved (const RwHistory *history);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwHistory, rw_history_free)
