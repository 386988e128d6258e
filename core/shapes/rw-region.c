#include "core/shapes/rw-region.h"

/* What a coarse facet of a curved surface may do, beyond having its corners on it. */
#define MAX_BEND RW_DEGREES (80)
#define MIN_FACING 0.6 /* The cosine between its normal and the surface's. */
#define MAX_SAG 0.23   /* Of a side, in its lengths: one across a quarter circle has 0.21. */

/* A fit to few rounded nodes misses the next ones by this many tolerances. */
#define EXTRAPOLATION_SLACK 10

RwRegion *
rw_region_new (const RwPartition *partition)
{
  RwRegion *region = g_new (RwRegion, 1);
  *region = (RwRegion){
    .partition = partition,
    .members = g_array_new (FALSE, FALSE, sizeof (int)),
    .samples = g_array_new (FALSE, FALSE, sizeof (RwFitSample)),
    .fringe = g_array_new (FALSE, FALSE, sizeof (int)),
    .facet_trials = g_new0 (guint, rw_facets_count (partition->facets)),
    .point_trials = g_new0 (guint, partition->facets->points->len),
  };
  return region;
}

void
rw_region_free (RwRegion *region)
{
  g_array_unref (region->members);
  g_array_unref (region->samples);
  g_array_unref (region->fringe);
  g_free (region->facet_trials);
  g_free (region->point_trials);
  g_free (region);
}

static void
begin_trial (RwRegion *region)
{
  region->trial++;
  g_array_set_size (region->members, 0);
  g_array_set_size (region->samples, 0);
  g_array_set_size (region->fringe, 0);
}

static gboolean
is_free (const RwRegion *region, int facet)
{
  return facet != RW_NONE && region->partition->patch_of[facet] == RW_NONE
         && !rw_region_has (region, facet);
}

static double
gap_at (const RwRegion *region, RwVec3 p)
{
  return fabs (rw_surface_distance (&region->surface, p, NULL));
}

static void
take_point (RwRegion *region, int point, double tolerance)
{
  if (point == RW_NONE || region->point_trials[point] == region->trial)
    return;
  RwFitSample sample = { rw_facets_point (region->partition->facets, point)->xyz, tolerance };
  region->point_trials[point] = region->trial;
  g_array_append_val (region->samples, sample);
}

/* Mid-side nodes further than @reach from the surface stay out of the fit. */
static void
take_facet (RwRegion *region, int index, double tolerance, double reach)
{
  const RwFacets *facets = region->partition->facets;
  const RwFacet *facet = rw_facets_get (facets, index);
  region->facet_trials[index] = region->trial;
  g_array_append_val (region->members, index);
  for (int i = 0; i < facet->n_corners; i++)
    {
      take_point (region, facet->corners[i], tolerance);
      if (facet->middles[i] != RW_NONE
          && (isinf (reach) || gap_at (region, rw_facets_middle (facets, facet, i)) <= reach))
        take_point (region, facet->middles[i], tolerance);
    }
}

void
rw_region_gather (RwRegion *region, int seed, double max_bend, int n_samples)
{
  const RwFacets *facets = region->partition->facets;
  begin_trial (region);
  take_facet (region, seed, rw_facets_get (facets, seed)->tolerance, INFINITY);
  for (guint rank = 0; rank < region->members->len; rank++)
    {
      const RwFacet *facet = rw_region_facet (region, rank);
      for (int side = 0; side < facet->n_corners; side++)
        {
          int next = facet->links[side].facet;
          if ((int) region->samples->len >= n_samples)
            return;
          if (is_free (region, next) && facet->links[side].bend < max_bend)
            take_facet (region, next,
                        MAX (facet->tolerance, rw_facets_get (facets, next)->tolerance), INFINITY);
        }
    }
}

/* A mid-side node may have been pulled back towards its chord, to keep its element valid. */
static gboolean
side_follows (const RwRegion *region, const RwFacet *facet, int side, double reach)
{
  const RwFacets *facets = region->partition->facets;
  if (facet->middles[side] == RW_NONE && region->surface.kind == RW_SURFACE_PLANE)
    return TRUE;
  RwVec3 a = rw_facets_corner (facets, facet, side), b = rw_facets_corner (facets, facet, side + 1);
  double sag = rw_surface_distance (&region->surface, rw_lerp (a, b, 0.5), NULL), gap = sag;
  if (facet->middles[side] != RW_NONE)
    gap = rw_surface_distance (&region->surface, rw_facets_middle (facets, facet, side), NULL);
  return gap >= MIN (sag, 0) - reach && gap <= MAX (sag, 0) + reach
         && fabs (gap) <= MAX_SAG * rw_distance (a, b) + reach;
}

/* Too thin to have a normal. */
static gboolean
is_sliver (const RwFacet *facet, double tolerance)
{
  return facet->width < 10 * tolerance;
}

static gboolean
lies_on_surface (const RwRegion *region, const RwFacet *facet, double tolerance, double reach)
{
  const RwFacets *facets = region->partition->facets;
  RwVec3 normal;
  for (int i = 0; i < facet->n_corners; i++)
    if (region->point_trials[facet->corners[i]] != region->trial
        && !(gap_at (region, rw_facets_corner (facets, facet, i)) <= reach))
      return FALSE;
  for (int i = 0; i < facet->n_corners; i++)
    if (!side_follows (region, facet, i, reach))
      return FALSE;
  rw_surface_distance (&region->surface, rw_facets_centre (facets, facet), &normal);
  return is_sliver (facet, tolerance) || fabs (rw_dot (normal, facet->normal)) > MIN_FACING;
}

/* Takes the facet across a member's side, or leaves the side in the fringe. */
static void
try_side (RwRegion *region, int side, double slack)
{
  const RwFacet *from = rw_facets_get (region->partition->facets, side / 4);
  const RwLink *link = &from->links[side % 4];
  if (!is_free (region, link->facet) || link->ruling == RW_RULED_SHARP)
    return;
  const RwFacet *facet = rw_facets_get (region->partition->facets, link->facet);
  double tolerance = MAX (from->tolerance, facet->tolerance);
  if (link->bend > MAX_BEND && !is_sliver (facet, tolerance) && !is_sliver (from, tolerance))
    return;
  if (lies_on_surface (region, facet, tolerance, slack * tolerance))
    take_facet (region, link->facet, tolerance, slack * tolerance);
  else
    g_array_append_val (region->fringe, side);
}

static gboolean
retry_fringe (RwRegion *region, double slack)
{
  guint n_members = region->members->len, n_sides = region->fringe->len;
  for (guint i = 0; i < n_sides; i++)
    try_side (region, g_array_index (region->fringe, int, i), slack);
  g_array_remove_range (region->fringe, 0, n_sides);
  return region->members->len > n_members;
}

static gboolean
refit (RwRegion *region)
{
  RwSurface surface = region->surface;
  if (rw_fit_refine (&surface, rw_region_samples (region), (int) region->samples->len) > 1)
    return FALSE;
  region->surface = surface;
  return TRUE;
}

/* Takes the near misses of the fringe, if one surface then still holds all. */
static gboolean
stretch (RwRegion *region)
{
  guint n_members = region->members->len, n_samples = region->samples->len;
  if (!retry_fringe (region, EXTRAPOLATION_SLACK))
    return FALSE;
  if (refit (region))
    return TRUE;
  for (guint rank = n_members; rank < region->members->len; rank++)
    region->facet_trials[g_array_index (region->members, int, rank)] = 0;
  g_array_set_size (region->members, n_members);
  g_array_set_size (region->samples, n_samples);
  return FALSE;
}

void
rw_region_grow (RwRegion *region, int seed, const RwSurface *surface, int n_fitted)
{
  const RwFacet *first = rw_facets_get (region->partition->facets, seed);
  begin_trial (region);
  region->surface = *surface;
  if (!lies_on_surface (region, first, first->tolerance, first->tolerance))
    return;
  take_facet (region, seed, first->tolerance, first->tolerance);

  guint rank = 0;
  do
    {
      for (; rank < region->members->len && (int) region->samples->len < 3 * n_fitted; rank++)
        for (int side = 0; side < rw_region_facet (region, rank)->n_corners; side++)
          try_side (region, 4 * g_array_index (region->members, int, rank) + side, 1);
      if ((int) region->samples->len > n_fitted)
        {
          n_fitted = (int) region->samples->len;
          refit (region);
          retry_fringe (region, 1);
        }
    }
  while (rank < region->members->len || stretch (region));
  region->typical_gap =
      rw_fit_polish (&region->surface, rw_region_samples (region), (int) region->samples->len);
}

void
rw_region_grow_flat (RwRegion *region, int seed)
{
  const RwFacets *facets = region->partition->facets;
  const RwFacet *facet = rw_facets_get (facets, seed);
  RwSurface plane = rw_surface_plane (rw_facets_corner (facets, facet, 0), facet->normal);
  if (facet->area > 0)
    rw_region_grow (region, seed, &plane, 3);
  else
    begin_trial (region);
}
