#pragma once

/* Changes an earlier step, and makes the later ones again. */

#include "core/project/rw-project.h"

typedef struct
{
  int first;           /* The index of the changed step. */
  char *title;         /* Its new one. */
  GPtrArray *edits;    /* RwEdit: from that step to the last that is applied. */
  GPtrArray *warnings; /* char *: of those, each with its step's number. */
} RwReplay;

/* Only reads @project. It fails as a whole, and names the step that did. */
RwReplay *rw_replay_plan (const RwProject *project, int index, const RwInstruction *changed,
                          const RwTask *task, GError **error);
void rw_replay_free (RwReplay *replay);

/* Moves the edits into the history, which is as it was at planning. Undone steps are dropped. */
void rw_replay_adopt (RwReplay *replay, RwProject *project);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwReplay, rw_replay_free)
