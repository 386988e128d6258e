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
  int n_facets;
  double area;
} RwPatch;

typedef struct
{
  const RwFacets *facets;
  GArray *patches;      /* RwPatch */
  int *patch_of;        /* By facet; RW_NONE while unclaimed. */
  guint8 *creased;      /* By side. */
  GPtrArray *freeforms; /* What the freeform surfaces borrow. */
} RwPatches;

RwPatches *rw_patches_new (const RwFacets *facets);
void rw_patches_free (RwPatches *patches);

/* Makes a patch of these facets, an array of int. */
void rw_patches_claim (RwPatches *patches, const RwSurface *surface, const GArray *members);

/* The stages, in order. */
void rw_patches_find_analytic (RwPatches *patches);
void rw_patches_share_out_rest (RwPatches *patches);
void rw_patches_find_creases (RwPatches *patches);
void rw_patches_interpolate (RwPatches *patches);

/* Whether two analytic surfaces have one tangent plane at both ends of a side. */
gboolean rw_patches_are_tangent (const RwFacets *facets, const RwFacet *facet, int side,
                                 const RwSurface *a, const RwSurface *b);

static inline RwPatch *
rw_patches_get (const RwPatches *patches, int patch)
{
  return &g_array_index (patches->patches, RwPatch, patch);
}

/* NULL for an unclaimed facet, and for RW_NONE. */
static inline const RwSurface *
rw_patches_surface_of (const RwPatches *patches, int facet)
{
  return facet == RW_NONE || patches->patch_of[facet] == RW_NONE
             ? NULL
             : &rw_patches_get (patches, patches->patch_of[facet])->surface;
}
