#pragma once

/* What readers share in filling a model. */

#include "core/io/rw-scanner.h"
#include "core/model/rw-model.h"

#define RW_MAX_FIELD_COMPONENTS 1024

/* "Surface_7": the name of a group that its file only numbers. */
char *rw_dup_numbered_name (int dimension, int number);

/* Groups by dimension and number; those of dimension 0 hold nodes. */
GHashTable *rw_numbered_groups_new (void);

/* Adds the group to @groups where it is new. */
int rw_numbered_groups_get (GHashTable *known, RwGroups *groups, int dimension, int number);

/* The same for groups of cells by name. */
GHashTable *rw_named_groups_new (void);
int rw_named_groups_get (GHashTable *known, RwGroups *groups, const char *name, int dimension);

/* Each step of a growing label is kept, so memory goes as the square of its size. These refuse to
 * grow one past a limit. */
gboolean rw_scanner_has_room_in (RwScanner *scanner, const RwGroups *groups, RwLabel label);
RwLabel rw_scanner_label_with (RwScanner *scanner, RwGroups *groups, RwLabel label, int group);

/* rw_model_add_field, but NULL where the fields would take memory out of all proportion to the
 * file. */
RwField *rw_scanner_add_field (RwScanner *scanner, RwModel *model, const char *name,
                               gboolean on_nodes, int n_components);

/* Sets the dimension of each group of cells that has members to that of its highest. */
void rw_model_find_group_dimensions (RwModel *model);
