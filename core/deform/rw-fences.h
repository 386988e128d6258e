#pragma once

/* Finds the fences of rw-footing.h. */

#include "core/deform/rw-footing.h"
#include "core/groups/rw-domain.h"

/* More would leave no freedom either. */
#define RW_MAX_NODE_FENCES 3

typedef struct RwFences RwFences;

/* @footings has its facets already. */
RwFences *rw_fences_new (const RwFootings *footings, RwDomains *domains, RwGroups *groups);
void rw_fences_free (RwFences *fences);

int rw_fences_count (const RwFences *fences);
const RwFence *rw_fences_get (const RwFences *fences, int fence);
const RwSurface *rw_fences_surface (const RwFences *fences, int fence);

/* The fence of this rank through a node that is its own first twin, or RW_NONE. */
int rw_fences_at (const RwFences *fences, RwIndex node, int rank);
