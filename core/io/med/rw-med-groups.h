#pragma once

/* The groups of a MED file that is being written: the model's own, and those that its command file
 * needs, as Code_Aster reaches nodes and cells only through groups. */

#include "core/io/rw-listing.h"

typedef struct
{
  const RwModel *model;
  RwListing *cells; /* Its groups are the model's, extended. */
  RwLabel *node_labels;
  GPtrArray *names;   /* By group; NULL for one that is not written. */
  GPtrArray *members; /* Of the model's groups: see rw_model_list_members. */
  RwNames *taken;
} RwMedGroups;

RwMedGroups *rw_med_groups_new (RwWriting *writing);
void rw_med_groups_free (RwMedGroups *self);

/* A hidden group is named, and so written, from the first time that this is asked. */
const char *rw_med_groups_name (RwMedGroups *self, int group);

/* Adds a group of nodes or cells, and returns its name. */
const char *rw_med_groups_add (RwMedGroups *self, gboolean of_nodes, const RwIndex *items,
                               guint n_items);

/* Writes a group under a second name, or a free one like it, which it returns. */
const char *rw_med_groups_add_alias (RwMedGroups *self, int group, const char *name);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwMedGroups, rw_med_groups_free)
