#pragma once

/* What the user has said of single edges, which recognition then takes as given. It is kept in two
 * groups of edges, so that it is saved with the model and carried through edits. */

#include "core/groups/rw-groups.h"

typedef enum
{
  RW_RULED_NOT,
  RW_RULED_SHARP,
  RW_RULED_SMOOTH,
} RwRuling;

/* The name of a ruling's group. */
const char *rw_ruling_name (RwRuling ruling);

/* The group of the edges with a ruling, or RW_NONE. */
int rw_ruling_group (const RwGroups *groups, RwRuling ruling);

/* The ruling that a group stands for. */
RwRuling rw_group_ruling (const RwGroup *group);

/* A pair table from an edge's ends to its ruling. An edge in both groups is sharp. */
GHashTable *rw_rulings_collect (const RwMesh *mesh, const RwGroups *groups);

RwRuling rw_rulings_find (GHashTable *rulings, RwIndex a, RwIndex b);
