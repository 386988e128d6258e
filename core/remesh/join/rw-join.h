#pragma once

/* Makes one conforming mesh of two parts that touch, cross or overlap. The first keeps what both
 * have. */

#include "core/base/rw-task.h"
#include "core/model/rw-edit.h"
#include "core/remesh/join/rw-contact.h"

/* A pinned node of the second part that has become one with a node of the first. What still refers
 * to it, such as a beam or a load, means the other. */
typedef struct
{
  RwIndex node, stands_for;
} RwAlias;

/* The key of those, a GArray, among the edit's findings. */
#define RW_JOIN_ALIASES "aliases"

/* The group of the seam that an edit makes, or RW_NONE. Its role is that of a front, but it has no
 * lips. */
int rw_edit_find_seam (const RwEdit *edit);

/* @contact is of @model's mesh. The edit is not yet sealed. */
RwEdit *rw_join (const RwModel *model, const RwContact *contact, const RwTask *task,
                 GError **error);
