#pragma once

/* Where unsaved work is kept: a folder with a project file, locked for as long as its process
 * lives. One that is not locked was left by a process that was killed. */

#include "core/project/rw-project.h"

typedef struct RwRecovery RwRecovery;

/* Makes nothing until it is first saved. @root holds the folders of all processes. */
RwRecovery *rw_recovery_new (const char *root);

/* Locks the newest that was left behind, of the file @origin or with NULL of any; or gives NULL. */
RwRecovery *rw_recovery_claim (const char *root, const char *origin);

/* Unlocks it, and leaves what it holds. */
void rw_recovery_free (RwRecovery *recovery);

/* @origin is the file that the work is on; NULL where there is none. */
gboolean rw_recovery_save (RwRecovery *recovery, RwProject *project, const char *origin,
                           const RwTask *task, GError **error);

/* Removes the folder. It may be saved again. */
void rw_recovery_discard (RwRecovery *recovery);

/* Of one that was claimed: its project file, and what it was saved with. */
const char *rw_recovery_get_path (const RwRecovery *recovery);
const char *rw_recovery_get_origin (const RwRecovery *recovery);
GDateTime *rw_recovery_dup_time (const RwRecovery *recovery);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwRecovery, rw_recovery_free)
