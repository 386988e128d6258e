#pragma once

/* Groups, and the labels that stand for sets of them. Each node and cell has one label, its
 * elementary group; what is made from it inherits the label, so no operator has code for groups.
 *
 * Both tables only grow. An edit extends a copy, in which all old indices and labels hold. */

#include "core/mesh/rw-mesh.h"

typedef enum
{
  RW_GROUP_NODES, /* In node labels. It stands for the region that its nodes span. */
  RW_GROUP_CELLS, /* Elements. */
  RW_GROUP_SIDES, /* Marks: a deck's surface, a hole's wall, a crack's front. */
} RwGroupKind;

typedef struct
{
  char *name; /* UTF-8. Groups of different kinds or dimensions may share one. */
  RwGroupKind kind;
  int dimension;    /* Of its highest members; 0 for nodes. */
  int number;       /* Its number in the file that it came from, or 0. */
  gboolean hidden;  /* Made by a reader to follow something of the file; not the user's. */
  gboolean pinned;  /* Nodes that count one by one: they never move, and the group never spreads. */
  gboolean deleted; /* By the user: it is hidden and has no members. */
  guint32 colour;   /* 0xffRRGGBB where the user chose one; else 0. */
  const char *former_name; /* Interned: its first name, once the user has changed that; or NULL. */
} RwGroup;

typedef struct RwGroups RwGroups;

RwGroups *rw_groups_new (void);
RwGroups *rw_groups_copy (const RwGroups *groups);
RwGroups *rw_groups_ref (RwGroups *groups);
void rw_groups_unref (RwGroups *groups);

int rw_groups_count (const RwGroups *groups);

/* Valid until the next group is added. */
RwGroup *rw_groups_get (const RwGroups *groups, int group);

/* Copies the name. Returns the group's index. */
int rw_groups_add (RwGroups *groups, const char *name, RwGroupKind kind, int dimension);

/* The first visible group from @start on with this name in any letter case, or RW_NONE. */
int rw_groups_find (const RwGroups *groups, const char *name, int start);

/* @name, or with _2, _3... where it is taken. */
char *rw_groups_dup_free_name (const RwGroups *groups, const char *name);

RwLabel rw_groups_count_labels (const RwGroups *groups);

/* A label's groups, ascending. */
const int *rw_label_groups (const RwGroups *groups, RwLabel label, int *n_groups);
gboolean rw_label_has (const RwGroups *groups, RwLabel label, int group);

/* These add the label where it is new. @members is ascending. */
RwLabel rw_label_intern (RwGroups *groups, const int *members, int n_members);
RwLabel rw_label_with (RwGroups *groups, RwLabel label, int group);
RwLabel rw_label_union (RwGroups *groups, RwLabel a, RwLabel b);
RwLabel rw_label_intersection (RwGroups *groups, RwLabel a, RwLabel b);
RwLabel rw_label_difference (RwGroups *groups, RwLabel a, RwLabel b);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwGroups, rw_groups_unref)
