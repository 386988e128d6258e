#pragma once

/* What the edits of rw-setup.h share. */

#include "core/carry/rw-setup.h"

/* An edit with an analysis of its own. */
RwEdit *rw_setup_begin (const RwModel *model);

/* Checks that @group has members; RW_NONE becomes a group of all the highest elements. */
gboolean rw_setup_resolve_group (RwEdit *edit, const RwModel *model, int *group, GError **error);

/* Also takes out a material that was made here and is now unused. */
void rw_setup_drop (RwAnalysis *analysis, guint index);
