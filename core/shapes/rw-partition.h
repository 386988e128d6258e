#pragma once

/* Facets shared out among patches: the state that the stages of recognition work on. */

#include "core/geom/rw-surface.h"
#include "core/shapes/rw-facets.h"

#define RW_DEGREES(angle) ((angle) *G_PI / 180)

/* Where no analytic surface decides, facets that bend more than this meet in a crease. */
#define RW_CREASE_BEND RW_DEGREES (33)

/* The steepest bend taken for curvature: a circle of seven sides, but not a hexagon. */
#define RW_COARSEST_BEND RW_DEGREES (56)

typedef struct
{
  RwSurface surface;
  GArray *members; /* int: facets. */
} RwPatch;

typedef struct
{
  const RwFacets *facets;
  GArray *patches;      /* RwPatch */
  int *patch_of;        /* By facet; RW_NONE while unclaimed. */
  guint8 *creased;      /* By side. */
  GPtrArray *freeforms; /* What the freeform surfaces borrow. */
} RwPartition;

RwPartition *rw_partition_new (const RwFacets *facets);
void rw_partition_free (RwPartition *partition);

/* Makes a patch of these facets, an array of int. */
void rw_partition_claim (RwPartition *partition, const RwSurface *surface, GArray *members);

/* The stages, in order. */
void rw_partition_find_planes (RwPartition *partition);
/* Looks for wide faces from the first @n_seeds facets; or if @thorough, for narrow ones from these
 * and for wide ones everywhere. */
void rw_partition_find_curved (RwPartition *partition, int n_seeds, gboolean thorough);
void rw_partition_tidy (RwPartition *partition);
void rw_partition_share_out_rest (RwPartition *partition);
void rw_partition_find_creases (RwPartition *partition);
void rw_partition_interpolate (RwPartition *partition);

/* Adds the unclaimed facets along a patch's border that miss its surface only as CAD edges do. */
void rw_partition_absorb_rim (RwPartition *partition, int index);

/* Whether two analytic surfaces have one tangent plane at both ends of a side. */
gboolean rw_partition_are_tangent (const RwFacets *facets, const RwFacet *facet, int side,
                                   const RwSurface *a, const RwSurface *b);

static inline int
rw_partition_count (const RwPartition *partition)
{
  return (int) partition->patches->len;
}

static inline const RwFacet *
rw_partition_member (const RwPartition *partition, const RwPatch *patch, guint rank)
{
  return rw_facets_get (partition->facets, g_array_index (patch->members, int, rank));
}

static inline RwPatch *
rw_partition_patch (const RwPartition *partition, int patch)
{
  return &g_array_index (partition->patches, RwPatch, patch);
}

/* NULL for an unclaimed facet, and for RW_NONE. */
static inline const RwSurface *
rw_partition_surface_of (const RwPartition *partition, int facet)
{
  return facet == RW_NONE || partition->patch_of[facet] == RW_NONE
             ? NULL
             : &rw_partition_patch (partition, partition->patch_of[facet])->surface;
}

static inline gboolean
rw_partition_is_freeform (const RwPartition *partition, int facet)
{
  return rw_partition_surface_of (partition, facet)->kind == RW_SURFACE_FREEFORM;
}

/* Whether the same patch goes on smoothly across a side. */
static inline gboolean
rw_partition_is_seam (const RwPartition *partition, int facet, int side)
{
  int next = rw_facets_get (partition->facets, facet)->links[side].facet;
  return next != RW_NONE && !partition->creased[4 * facet + side]
         && partition->patch_of[next] == partition->patch_of[facet];
}
