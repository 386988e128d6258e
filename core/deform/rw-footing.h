#pragma once

/* What each node of a model stands on, and must stay on when it moves: the recognised patches, and
 * *fences*, the surfaces that stand square on a patch along a border that no other patch holds.
 * Patches and fences have one range of ids, patches first. */

#include "core/deform/rw-holds.h"
#include "core/shapes/rw-shapes.h"

typedef struct
{
  RwIndex nodes[RW_MAX_SIDE_NODES];
  RwCellKind kind;
  int patch;
  gboolean outer; /* Skin, which faces outward, or a shell. */
  RwIndex shell;  /* Its cell, or RW_NONE. */
} RwFooting;

typedef enum
{
  RW_FENCE_FREE,    /* Where a shell or an inner face ends. */
  RW_FENCE_TANGENT, /* Between two patches. */
  RW_FENCE_GROUP,   /* Between groups of faces or nodes, or along a group of edges. */
} RwFenceKind;

typedef struct
{
  RwFenceKind kind;
  int patches[2]; /* The same twice, unless it is between two. */
  int n_edges;    /* A jagged border falls into fences of one edge. */
  gboolean curved;
} RwFence;

typedef struct RwFootings RwFootings;

/* Only the surfaces and holds that it has given out may be used once @model has changed. */
RwFootings *rw_footings_new (const RwModel *model);
void rw_footings_free (RwFootings *footings);

const RwMesh *rw_footings_mesh (const RwFootings *footings);
const RwShapes *rw_footings_shapes (const RwFootings *footings);

int rw_footings_count_facets (const RwFootings *footings);
const RwFooting *rw_footings_facet (const RwFootings *footings, int facet);

/* The facets at a node and its twins: the one of this rank, or NULL past the last. */
const RwFooting *rw_footings_around (const RwFootings *footings, RwIndex node, int rank);

#define RW_FOREACH_FOOTING(footings, node, facet)                                                  \
  for (int facet##_rank = 0; facet##_rank >= 0; facet##_rank = -1)                                 \
    for (const RwFooting *facet; ((facet) = rw_footings_around (footings, node, facet##_rank));    \
         facet##_rank++)

int rw_footings_count_ids (const RwFootings *footings);
const RwSurface *rw_footings_surface (const RwFootings *footings, int id);

/* NULL for a patch. */
const RwFence *rw_footings_fence (const RwFootings *footings, int id);

/* The outer facet nearest to @p; NULL where none is within its own size. */
const RwFooting *rw_footings_pick (const RwFootings *footings, RwVec3 p);

/* The first node in the same place. Twins move as one, so that lips stay closed. */
RwIndex rw_footings_first_twin (const RwFootings *footings, RwIndex node);

/* Patches, then fences. */
RwHolds rw_footings_holds (const RwFootings *footings, RwIndex node);

/* Whether a group holds the node by itself, so that it should keep its place. */
gboolean rw_footings_is_lone (const RwFootings *footings, RwIndex node);

/* From now on, lone nodes and group fences hold nothing. FALSE where that changes nothing. */
gboolean rw_footings_loosen (RwFootings *footings);

/* Twice its area long, where the nodes are at @xyz. */
RwVec3 rw_footing_normal (const RwFooting *facet, const RwVec3 *xyz);
RwVec3 rw_footing_centre (const RwFooting *facet, const RwVec3 *xyz);

/* The side that joins two corners, or RW_NONE. */
int rw_footing_find_side (const RwFooting *facet, RwIndex a, RwIndex b);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwFootings, rw_footings_free)
