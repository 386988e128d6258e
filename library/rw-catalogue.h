#pragma once

/* One state of a model without the gaps that edits leave, and without its hidden groups. */

#include "core/model/rw-model.h"

typedef struct
{
  const RwGroup *group;
  GArray *members; /* size_t: places in `nodes` or `cells`. */
} RwListedGroup;

typedef struct
{
  GArray *nodes, *cells; /* RwIndex */
  size_t *cell_nodes;    /* The mesh's, as places in `nodes`. */
  GArray *groups;        /* RwListedGroup */
} RwCatalogue;

RwCatalogue *rw_catalogue_new (const RwModel *model);
void rw_catalogue_free (RwCatalogue *catalogue);
