#pragma once

/* The members of groups. Labels do not list their items, so this takes a pass over the model. */

#include "core/carry/rw-state.h"

/* RwIndex: the group's nodes or cells, ascending. */
GArray *rw_region_list (const RwState *state, int group);

/* The same for each group whose flag in @wanted is set, in one pass. The others' lists are empty.
 */
GPtrArray *rw_regions_list (const RwState *state, const guint8 *wanted);

/* RwIndex: a group's nodes, or the nodes of its cells, each once. */
GArray *rw_region_list_nodes (const RwState *state, int group);

/* Adds a group of these old or new nodes to an edit, under @name or a free name like it. */
int rw_region_add_node_group (RwEdit *edit, const RwModel *model, const char *name,
                              const GArray *nodes);
