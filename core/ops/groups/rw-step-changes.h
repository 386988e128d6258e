#pragma once

/* What an edit that is in the history did to the groups. */

#include "core/model/rw-edit.h"

typedef struct
{
  int group;                      /* In the edit's table. */
  const RwGroup *about;           /* Its entry there. */
  const RwGroup *was, *is;        /* NULL before it was made, and after it was deleted. */
  double before, after;           /* As rw_group_measure gives them. */
  gint64 n_before, n_after;       /* Its members. */
  gboolean is_resized, is_recast; /* Its measure differs; its measure, members or name do. */
} RwGroupStep;

/* RwGroupStep for each group that is visible before or after @edit, those that it changed first. */
GArray *rw_step_list_groups (const RwEdit *edit);

typedef enum
{
  RW_FATE_LOST,
  RW_FATE_MOVED,
  RW_FATE_GAINED,
  RW_N_FATES
} RwFate;

typedef struct
{
  GArray *nodes[RW_N_FATES], *cells[RW_N_FATES]; /* RwIndex. Lost ones may be removed ones. */
} RwTurnover;

/* The members that @group lost, had moved and gained. With RW_NONE: the cells that were removed,
 * moved and made, and all that left or joined any group. @edit is the last that @model has had. */
RwTurnover *rw_turnover_new (const RwModel *model, const RwEdit *edit, int group);
void rw_turnover_free (RwTurnover *turnover);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwTurnover, rw_turnover_free)
