#include "core/shapes/rw-normals.h"

#include "core/shapes/rw-least-squares.h"

/* A use, and whether its facet is turned against the first of the fan. */
typedef struct
{
  int use;
  double sign;
} Blade;

/* The facets round one point, between creases. */
typedef struct
{
  const RwPartition *partition;
  RwCornerNormal *corners;
  GArray *blades;
  gboolean open;
  const RwSurface *tangent_surface; /* Of an analytic neighbour that the fan runs into. */
} Fan;

static void
add_blade (Fan *fan, Blade blade)
{
  if (!fan->corners[blade.use].known)
    g_array_append_val (fan->blades, blade);
  fan->corners[blade.use].known = TRUE;
}

static void
cross_side (Fan *fan, Blade blade, int side)
{
  const RwFacets *facets = fan->partition->facets;
  const RwFacet *facet = rw_facets_get (facets, blade.use / 4);
  const RwLink *link = &facet->links[side];
  if (rw_partition_is_seam (fan->partition, blade.use / 4, side))
    {
      int use = rw_facets_use_across (facets, link, facet->corners[blade.use % 4]);
      add_blade (fan, (Blade){ use, link->turned ? -blade.sign : blade.sign });
      return;
    }
  fan->open = TRUE;
  if (link->facet != RW_NONE && !fan->partition->creased[blade.use / 4 * 4 + side])
    fan->tangent_surface = rw_partition_surface_of (fan->partition, link->facet);
}

static void
spread_fan (Fan *fan, int use)
{
  *fan = (Fan){ fan->partition, fan->corners, g_array_set_size (fan->blades, 0), FALSE, NULL };
  add_blade (fan, (Blade){ use, 1 });
  for (guint i = 0; i < fan->blades->len; i++)
    {
      Blade blade = g_array_index (fan->blades, Blade, i);
      int n = rw_facets_get (fan->partition->facets, blade.use / 4)->n_corners;
      cross_side (fan, blade, blade.use % 4);
      cross_side (fan, blade, (blade.use % 4 + n - 1) % n);
    }
}

/* With Max's weights, which are exact on a sphere. */
static RwVec3
mean_normal (const Fan *fan, RwVec3 here)
{
  const RwFacets *facets = fan->partition->facets;
  RwVec3 sum = { 0 };
  for (guint i = 0; i < fan->blades->len; i++)
    {
      Blade blade = g_array_index (fan->blades, Blade, i);
      const RwFacet *facet = rw_facets_get (facets, blade.use / 4);
      RwVec3 a = rw_sub (rw_facets_corner (facets, facet, blade.use % 4 + 1), here);
      RwVec3 b =
          rw_sub (rw_facets_corner (facets, facet, blade.use % 4 + facet->n_corners - 1), here);
      double lengths2 = rw_dot (a, a) * rw_dot (b, b);
      if (facet->area > 0 && lengths2 > 0)
        sum = rw_add_scaled (sum, rw_cross (a, b), blade.sign / lengths2);
    }
  return rw_unit (sum);
}

/* A quadratic height over a tangent plane. */
typedef struct
{
  RwVec3 origin, u, v, normal;
  double size;
  RwLeastSquares system;
} Height;

/* Takes in a facet's corners, and those up to @depth seams further. */
static void
fit_height (Height *height, const RwPartition *partition, int index, int depth)
{
  const RwFacet *facet = rw_facets_get (partition->facets, index);
  for (int i = 0; i < facet->n_corners; i++)
    {
      RwVec3 offset =
          rw_scale (rw_sub (rw_facets_corner (partition->facets, facet, i), height->origin),
                    1 / height->size);
      double x = rw_dot (offset, height->u), y = rw_dot (offset, height->v),
             z = rw_dot (offset, height->normal);
      /* Near nodes count most. The z * z makes it exact on a sphere. */
      double w = 1 / (0.1 + rw_dot (offset, offset));
      rw_least_squares_add (
          &height->system,
          (double[]){ w * x, w * y, w * (x * x + z * z / 2), w * x * y, w * (y * y + z * z / 2) },
          w * z);
      if (depth > 0 && rw_partition_is_seam (partition, index, i))
        fit_height (height, partition, facet->links[i].facet, depth - 1);
    }
}

/* A mean leans towards the side that has the facets; a fit does not. */
static RwVec3
fitted_normal (const Fan *fan, RwVec3 here, RwVec3 mean)
{
  const RwFacets *facets = fan->partition->facets;
  Height height = { here, rw_perpendicular (mean), rw_cross (mean, rw_perpendicular (mean)), mean,
                    .system.n = 5 };
  for (guint i = 0; i < fan->blades->len; i++)
    height.size =
        fmax (height.size,
              sqrt (rw_facets_get (facets, g_array_index (fan->blades, Blade, i).use / 4)->area));
  for (guint i = 0; i < fan->blades->len; i++)
    fit_height (&height, fan->partition, g_array_index (fan->blades, Blade, i).use / 4,
                fan->blades->len > 1 ? 2 : 3);

  /* Across a strip one element wide, nothing fixes the curvature: leave it flat. */
  for (int i = 2; i < 5; i++)
    height.system.matrix[i][i] += 2e-3;
  double x[RW_MAX_UNKNOWNS];
  if (!rw_least_squares_solve (&height.system, 0, x)
      || !(hypot (x[0], x[1]) < tan (RW_CREASE_BEND)))
    return mean;
  return rw_unit (rw_add_scaled (rw_add_scaled (mean, height.u, -x[0]), height.v, -x[1]));
}

static RwVec3
fan_normal (const Fan *fan, RwVec3 here)
{
  RwVec3 mean = mean_normal (fan, here), normal;
  if (fan->tangent_surface == NULL)
    return fan->open ? fitted_normal (fan, here, mean) : mean;
  rw_surface_distance (fan->tangent_surface, here, &normal);
  return rw_scale (normal, copysign (1, rw_dot (normal, mean)));
}

RwCornerNormal *
rw_partition_estimate_normals (const RwPartition *partition)
{
  int n_uses = 4 * rw_facets_count (partition->facets);
  g_autoptr (GArray) blades = g_array_new (FALSE, FALSE, sizeof (Blade));
  Fan fan = { partition, g_new0 (RwCornerNormal, n_uses), .blades = blades };
  for (int use = 0; use < n_uses; use++)
    {
      const RwFacet *facet = rw_facets_get (partition->facets, use / 4);
      if (fan.corners[use].known || use % 4 >= facet->n_corners
          || !rw_partition_is_freeform (partition, use / 4))
        continue;
      spread_fan (&fan, use);
      RwVec3 normal = fan_normal (&fan, rw_facets_corner (partition->facets, facet, use % 4));
      for (guint i = 0; i < blades->len; i++)
        {
          Blade blade = g_array_index (blades, Blade, i);
          fan.corners[blade.use] =
              (RwCornerNormal){ rw_scale (normal, blade.sign), TRUE, fan.open };
        }
    }
  return fan.corners;
}
