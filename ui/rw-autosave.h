#pragma once

/* Keeps a document's unsaved work as a project in the user's state folder, after each change, so
 * that it outlives a crash or a kill. */

#include "core/project/rw-recovery.h"
#include "ui/rw-document.h"
#include "ui/rw-notice.h"

/* For as long as @document lives. A failure is told once, on @notice. */
void rw_autosave_start (RwDocument *document, RwNotice *notice);

/* For a job's end, when the user has saved the work or given it up: nothing more is kept. */
void rw_autosave_stop (RwDocument *document);

/* See rw_recovery_claim. */
RwRecovery *rw_autosave_claim (const char *origin);

/* For a job's end, once the document has opened @recovery: takes it, and goes on saving there. */
void rw_autosave_adopt (RwDocument *document, RwRecovery *recovery);
