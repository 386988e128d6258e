#pragma once

/* The elementary groups: the parts of a model that lie in just the same visible groups. */

#include "core/ops/groups/rw-selection.h"

typedef struct
{
  RwGroups *groups;  /* The model's. */
  RwGroups *parts;   /* Only labels: each from 1 on is a part, and lists the groups that make it. */
  RwLabel *part_of;  /* By label of the model; 0 for one in no visible group. */
  RwExtent *extents; /* By part. */
} RwElementary;

RwElementary *rw_elementary_new (const RwModel *model);
void rw_elementary_free (RwElementary *elementary);

/* Parts are numbered from 1 to this. */
int rw_elementary_count (const RwElementary *elementary);

/* "LEFT ∩ TOP" */
char *rw_elementary_dup_name (const RwElementary *elementary, RwLabel part);

/* Its nodes or elements; or the faces or edges that its cells stand for. */
RwSelection *rw_elementary_select (const RwElementary *elementary, const RwMesh *mesh,
                                   RwLabel part);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwElementary, rw_elementary_free)
