/* Whether a region's surface is the true one. A fit alone proves little: any three lines of an
 * extrusion lie on a cylinder, any three rings of a turned part on a torus, and every small piece
 * of a fine mesh on nearly anything. */

#include "core/shapes/rw-region.h"

enum
{
  MANY_SAMPLES = 1000, /* Too large to be confetti, whatever its border says. */
  JAGGED_SAMPLES = 24, /* The most that a lattice puts on a round surface by chance. */
  ENOUGH_PLACES = 6,
};

/* Counts of a region's border sides. */
typedef struct
{
  int all;
  int fading;  /* The facet beyond misses the surface hardly more than the members do. */
  int loose;   /* It runs smoothly into what is still unclaimed. */
  int tangent; /* To a patch. */
  int rivals;  /* The facet beyond is of like size, and bends little enough to share a curved
                  surface. */
} Border;

static Border
survey_border (const RwRegion *region)
{
  const RwFacets *facets = region->partition->facets;
  int n = (int) region->samples->len;
  /* Fewer samples fit better by chance, so they must stand out more. */
  double near_miss = (15 + pow (500.0 / n, 2)) * region->typical_gap;
  Border border = { 0 };
  for (guint rank = 0; rank < region->members->len; rank++)
    for (int side = 0; side < rw_region_facet (region, rank)->n_corners; side++)
      {
        const RwFacet *facet = rw_region_facet (region, rank);
        const RwLink *link = &facet->links[side];
        if (link->facet == RW_NONE || rw_region_has (region, link->facet))
          continue;
        const RwFacet *beyond = rw_facets_get (facets, link->facet);
        const RwSurface *other = rw_partition_surface_of (region->partition, link->facet);
        gboolean loose = other == NULL && link->bend < RW_CREASE_BEND;
        border.all++;
        border.loose += loose;
        border.fading += loose && rw_facets_gap (facets, beyond, &region->surface) < near_miss;
        border.rivals += link->bend < RW_COARSEST_BEND && 4 * beyond->area > facet->area;
        border.tangent +=
            other != NULL && link->bend < RW_COARSEST_BEND
            && rw_partition_are_tangent (facets, facet, side, &region->surface, other);
      }
  return border;
}

typedef struct
{
  int inner;   /* Points with members all round. */
  int corners; /* Points where the outline turns. */
} Outline;

static void
survey_point (const RwRegion *region, int index, int corner, Outline *outline)
{
  const RwFacets *facets = region->partition->facets;
  RwVec3 pull = { 0 }, here = rw_facets_corner (facets, rw_facets_get (facets, index), corner);
  int n_border_sides = 0;
  RW_FOREACH_USE (facets, rw_facets_get (facets, index)->corners[corner], use)
    {
      if (!rw_region_has (region, use / 4))
        continue;
      /* Only the point's highest member counts it. */
      if (use / 4 > index)
        return;
      const RwFacet *facet = rw_facets_get (facets, use / 4);
      int previous = (use % 4 + facet->n_corners - 1) % facet->n_corners;
      const int sides[] = { use % 4, previous }, ends[] = { use % 4 + 1, previous };
      for (int i = 0; i < 2; i++)
        if (!rw_region_has (region, facet->links[sides[i]].facet))
          {
            n_border_sides++;
            pull =
                rw_add (pull, rw_unit (rw_sub (rw_facets_corner (facets, facet, ends[i]), here)));
          }
    }
  outline->inner += n_border_sides == 0;
  outline->corners += rw_length (pull) > RW_DEGREES (1);
}

/* Stops counting where no verdict would change. */
static Outline
survey_outline (const RwRegion *region)
{
  Outline outline = { 0 };
  for (guint rank = 0; rank < region->members->len && outline.inner < 2; rank++)
    for (int corner = 0; corner < rw_region_facet (region, rank)->n_corners; corner++)
      survey_point (region, g_array_index (region->members, int, rank), corner, &outline);
  return outline;
}

typedef enum
{
  RULINGS, /* Meridians, on a torus. */
  RINGS,
} Lines;

/* On how many such lines of the surface the samples lie, up to ENOUGH_PLACES. */
static int
count_lines (const RwRegion *region, Lines lines)
{
  const RwSurface *surface = &region->surface;
  RwVec3 places[ENOUGH_PLACES];
  int count = 0;
  for (guint i = 0; i < region->samples->len && count < ENOUGH_PLACES; i++)
    {
      const RwFitSample *sample = &rw_region_samples (region)[i];
      RwVec3 offset = rw_sub (sample->xyz, surface->origin),
             radial = rw_reject (offset, surface->axis);
      RwVec3 place =
          lines == RULINGS
              ? rw_scale (rw_unit (radial), surface->radius + fabs (surface->major_radius))
              : rw_vec3 (rw_length (radial), rw_dot (offset, surface->axis), 0);
      int known = 0;
      while (known < count && rw_distance (places[known], place) > 10 * sample->tolerance)
        known++;
      if (known == count)
        places[count++] = place;
    }
  return count;
}

static gboolean
has_middles (const RwRegion *region)
{
  for (guint rank = 0; rank < region->members->len; rank++)
    if (rw_region_facet (region, rank)->curved)
      return TRUE;
  return FALSE;
}

/* Steep bends between element sets. */
static gboolean
may_be_jagged (const RwRegion *region)
{
  if (region->samples->len > JAGGED_SAMPLES || has_middles (region))
    return FALSE;
  for (guint rank = 0; rank < region->members->len; rank++)
    {
      const RwFacet *facet = rw_region_facet (region, rank);
      for (int side = 0; side < facet->n_corners; side++)
        if (facet->n_solids == 2 && !rw_region_has (region, facet->links[side].facet)
            && !facet->links[side].junction && facet->links[side].facet != RW_NONE
            && rw_partition_surface_of (region->partition, facet->links[side].facet) == NULL)
          return TRUE;
    }
  return FALSE;
}

static gboolean
is_sphere_in_disguise (const RwRegion *region)
{
  return region->surface.kind == RW_SURFACE_TORUS
         && fabs (region->surface.major_radius) < 10 * rw_region_samples (region)->tolerance;
}

/* Whether the samples are spread widely enough to rule out other surfaces. */
static gboolean
is_determined (const RwRegion *region, Border border)
{
  switch (region->surface.kind)
    {
    case RW_SURFACE_CYLINDER:
      return count_lines (region, RULINGS) >= 5;
    case RW_SURFACE_CONE:
      return count_lines (region, RULINGS) >= 5
             && (count_lines (region, RINGS) >= 3 || 4 * border.loose <= border.all);
    case RW_SURFACE_SPHERE:
      return has_middles (region) || survey_outline (region).inner >= 2;
    default:
      return count_lines (region, RINGS) >= 5 && count_lines (region, RULINGS) >= 4;
    }
}

gboolean
rw_region_is_convincing (const RwRegion *region)
{
  int n = (int) region->samples->len, spare = n - rw_fit_freedom (region->surface.kind);
  if (spare < 1)
    return FALSE;
  Border border = survey_border (region);
  if (n < MANY_SAMPLES && 4 * border.fading > border.all && 2 * border.fading > border.loose)
    return FALSE;

  if (region->surface.kind == RW_SURFACE_PLANE)
    {
      /* A strip between two straight lines may be one facet of a cylinder or cone, if its
       * rivals run along it. */
      if (border.rivals == 0 || (5 * border.rivals <= border.all && border.fading == 0))
        return TRUE;
      Outline outline = survey_outline (region);
      return outline.inner > 0 || outline.corners > 6;
    }
  if (may_be_jagged (region) || is_sphere_in_disguise (region))
    return FALSE;
  if (spare >= 4 && is_determined (region, border))
    return TRUE;
  /* Short of that, neighbours vouch for a blend by being tangent to it. */
  return (spare > 1 || region->surface.kind != RW_SURFACE_TORUS) && border.tangent > 0
         && (2 * border.loose <= border.tangent || 2 * border.tangent >= border.all);
}
