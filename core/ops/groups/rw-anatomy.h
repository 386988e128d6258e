#pragma once

/* A group's domain, and its virtual boundary: the border of that domain, and the members outside.
 *
 * The domain of elements, faces or edges is those that share a side with another member. That of
 * nodes is made in the same way from the solids, faces and edges that they cover (rw-domain.h). */

#include "core/ops/groups/rw-selection.h"

typedef struct
{
  /* By sort: the ends of chains, the rims of areas, and the hulls of volumes. */
  RwSelection *border[RW_SORT_ELEMENTS];
  RwSelection *isolated; /* Of the group's own sort. */
} RwAnatomy;

/* @members may be any selection; nodes count as @group's, whose region they stand for. */
RwAnatomy *rw_anatomy_new (const RwModel *model, const RwSelection *members, int group);
void rw_anatomy_free (RwAnatomy *anatomy);

/* The border of the highest sort that it has. The caller owns it. */
RwSelection *rw_anatomy_take_border (RwAnatomy *anatomy);

RwExtent rw_anatomy_border_extent (const RwAnatomy *anatomy, const RwMesh *mesh);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwAnatomy, rw_anatomy_free)
