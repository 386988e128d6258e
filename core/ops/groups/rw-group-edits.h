#pragma once

/* Changes of groups, added to an edit that is fresh from rw_edit_new. Groups are given as a GArray
 * of their indices, since a set of nodes and a surface often share a name. */

#include "core/base/rw-error.h"
#include "core/model/rw-edit.h"
#include "core/ops/groups/rw-selection.h"

GArray *rw_groups_list_visible (const RwGroups *groups);

/* The visible groups of a name, which may begin with a sort, as in "nodes:TOP". Letter case counts
 * only where it tells groups apart. Fails where there is none. */
GArray *rw_groups_resolve (const RwModel *model, const char *reference, GError **error);

/* "nodes:TOP" */
char *rw_group_dup_reference (const RwModel *model, int group);

/* Under @name, or a free name like it. Returns the group. */
int rw_edit_make_group (RwEdit *edit, const RwModel *model, const char *name,
                        const RwSelection *members);

gboolean rw_edit_rename_groups (RwEdit *edit, const GArray *groups, const char *name,
                                GError **error);

/* Refuses a group that a condition or a kept card uses. Elements and nodes stay. */
gboolean rw_edit_delete_groups (RwEdit *edit, const RwModel *model, const GArray *groups,
                                GError **error);
