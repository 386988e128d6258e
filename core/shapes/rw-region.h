#pragma once

/* A connected set of unclaimed facets on trial as a patch. One region serves many trials. */

#include "core/shapes/rw-fit.h"
#include "core/shapes/rw-partition.h"

typedef struct
{
  const RwPartition *partition;
  RwSurface surface;
  GArray *members;    /* int: facets. */
  GArray *samples;    /* RwFitSample: their points, once each. */
  double typical_gap; /* Their median distance from the surface, once it is grown. */

  GArray *fringe;      /* int: members' sides across which the surface was lost. */
  guint trial;         /* Stamps older than this are void. */
  guint *facet_trials; /* The trial that last took each facet, */
  guint *point_trials; /* and each point. */
} RwRegion;

RwRegion *rw_region_new (const RwPartition *partition);
void rw_region_free (RwRegion *region);

/* Becomes the facets nearest @seed, across bends below @max_bend, up to about @n_samples. */
void rw_region_gather (RwRegion *region, int seed, double max_bend, int n_samples);

/* Becomes all that lies on @surface around @seed, refitting it once there are more than
 * @n_fitted samples. It is empty where the seed itself does not. */
void rw_region_grow (RwRegion *region, int seed, const RwSurface *surface, int n_fitted);

/* Grows the plane of @seed itself. */
void rw_region_grow_flat (RwRegion *region, int seed);

/* Whether the surface is more than chance or symmetry. */
gboolean rw_region_is_convincing (const RwRegion *region);

static inline gboolean
rw_region_has (const RwRegion *region, int facet)
{
  return facet != RW_NONE && region->facet_trials[facet] == region->trial;
}

static inline const RwFacet *
rw_region_facet (const RwRegion *region, guint rank)
{
  return rw_facets_get (region->partition->facets, g_array_index (region->members, int, rank));
}

static inline const RwFitSample *
rw_region_samples (const RwRegion *region)
{
  return (const RwFitSample *) region->samples->data;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwRegion, rw_region_free)
