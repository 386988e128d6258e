/* Whether blends fit their faces and walls, and the largest size at which they do. */

#include "core/base/rw-error.h"
#include "core/geom/rw-simplex.h"
#include "core/ops/blend/rw-blend.h"
#include "core/shapes/rw-shapes-private.h"

/* A blend may take the whole of a face, within this share. */
#define SLACK 1e-6
/* No smaller share of the size asked for is tried. */
#define LEAST_SHARE 1e-4

typedef struct
{
  const RwShapes *shapes;
  const GArray *stretches;
  RwBoxTree *facets;
  GPtrArray *blends;
} Fitting;

typedef struct
{
  const Fitting *fitting;
  RwVec3 from, to;
} Ray;

/* How much of the face a blend along its far border takes. */
static double
width_from_border (const Fitting *fitting, const RwProfile *profile, int index)
{
  const RwProfileSide *side = &profile->sides[index];
  const RwFacets *facets = fitting->shapes->facets;
  RwIndex a = rw_facets_end (facets, side->border, 0)->node,
          b = rw_facets_end (facets, side->border, 1)->node;
  for (guint i = 0; i < fitting->blends->len; i++)
    {
      const RwBlend *other = fitting->blends->pdata[i];
      if (!rw_segments_have (other->chain, a, b))
        continue;
      const RwProfile *there = rw_blend_profile_near (
          other, rw_add_scaled (profile->edge, rw_unit (rw_sub (side->contact, profile->edge)),
                                side->room));
      RwVec3 normal = rw_facets_get (facets, side->border / 4)->normal;
      return rw_profile_width (there, fabs (rw_dot (there->sides[1].normal, normal))
                                          > fabs (rw_dot (there->sides[0].normal, normal)));
    }
  return 0;
}

static gboolean
is_cramped (const Fitting *fitting, const RwProfile *profile, int side)
{
  return profile->sides[side].border != RW_NONE
         && profile->sides[side].room * (1 + SLACK)
                < rw_profile_width (profile, side) + width_from_border (fitting, profile, side);
}

/* From an acute corner the face widens, and the blend just runs out over the next edge. Returns the
 * first profile past that. */
static int
skip_corner (const Fitting *fitting, const RwBlend *blend, int side, int end)
{
  int n = (int) blend->profiles->len, index = end == 0 ? 0 : n - 1;
  const RwProfile *first = rw_blend_profile (blend, index);
  if (blend->closed
      || first->sides[side].room > 0.05 * rw_segment_length (rw_blend_end_segment (blend, end)))
    return index;
  for (double last = -1; index >= 0 && index < n; index += end == 0 ? 1 : -1)
    {
      const RwProfile *profile = rw_blend_profile (blend, index);
      if (!is_cramped (fitting, profile, side) || profile->sides[side].room <= last * (1 + SLACK))
        break;
      last = profile->sides[side].room;
    }
  return index;
}

static gboolean
is_blended (const Fitting *fitting, int patch)
{
  for (guint i = 0; i < 2 * fitting->blends->len; i++)
    RW_FOREACH_INDEX (((const RwBlend *) fitting->blends->pdata[i / 2])->patches[i % 2], known)
      if (known == patch)
        return TRUE;
  return FALSE;
}

static double
distance_along_ray (int item, gpointer data)
{
  const Ray *ray = data;
  const RwShapes *shapes = ray->fitting->shapes;
  const RwFacet *facet = rw_facets_get (shapes->facets, item);
  RwVec3 corner = rw_facets_corner (shapes->facets, facet, 0);
  double before = rw_dot (rw_sub (ray->from, corner), facet->normal),
         after = rw_dot (rw_sub (ray->to, corner), facet->normal);
  if (facet->n_solids == 2 || before * after >= 0)
    return INFINITY;
  for (int i = 0; i < facet->n_corners; i++)
    if (copysign (1, after)
            * rw_tet_volume (ray->from, ray->to, rw_facets_corner (shapes->facets, facet, i),
                             rw_facets_corner (shapes->facets, facet, i + 1))
        < -SLACK * facet->area * fabs (after - before))
      return INFINITY;
  return is_blended (ray->fitting, shapes->partition->patch_of[item]) ? INFINITY
                                                                      : before / (before - after);
}

/* Whether another face lies between the edge and the blend. */
static gboolean
breaks_through (const Fitting *fitting, const RwBlend *blend, const RwProfile *profile)
{
  for (int quarter = 1; quarter < 4; quarter++)
    {
      /* A wall of a tenth of the cut must remain. */
      Ray ray = { fitting, profile->edge,
                  rw_lerp (profile->edge, rw_profile_point (profile, blend->shape, quarter / 4.0),
                           1.1) };
      if (rw_box_tree_cast (fitting->facets, ray.from, rw_sub (ray.to, ray.from),
                            distance_along_ray, &ray)
          >= 0)
        return TRUE;
    }
  return FALSE;
}

static gboolean
is_near_an_end (const RwBlend *blend, const RwProfile *profile)
{
  double width = MAX (rw_profile_width (profile, 0), rw_profile_width (profile, 1));
  return !blend->closed
         && MIN (rw_distance (profile->edge, rw_blend_end_profile (blend, 0)->edge),
                 rw_distance (profile->edge, rw_blend_end_profile (blend, 1)->edge))
                < width;
}

static gboolean
check_room (const Fitting *fitting, const RwBlend *blend, GError **error)
{
  int first = 0, last = (int) blend->profiles->len - 1;
  for (int side = 0; side < 2; side++)
    {
      int from = skip_corner (fitting, blend, side, 0), to = skip_corner (fitting, blend, side, 1);
      if (from > to)
        return rw_blend_fail_near (rw_blend_profile (blend, last / 2)->edge, RW_ERROR_LIMIT,
                                   "a face is too narrow", error);
      for (int i = from; i <= to; i++)
        if (is_cramped (fitting, rw_blend_profile (blend, i), side))
          return rw_blend_fail_near (rw_blend_profile (blend, i)->edge, RW_ERROR_LIMIT,
                                     "a face is too narrow", error);
      first = MAX (first, from);
      last = MIN (last, to);
    }
  for (int i = first; i <= last; i++)
    {
      const RwProfile *profile = rw_blend_profile (blend, i);
      if (!is_near_an_end (blend, profile) && breaks_through (fitting, blend, profile))
        return rw_blend_fail_near (profile->edge, RW_ERROR_LIMIT, "it would reach another face",
                                   error);
    }
  return TRUE;
}

static gboolean
fit (Fitting *fitting, RwBlendShape shape, GError **error)
{
  g_ptr_array_set_size (fitting->blends, 0);
  for (guint i = 0; i < fitting->stretches->len; i++)
    {
      RwBlend *blend = rw_blend_new (
          fitting->shapes, &g_array_index (fitting->stretches, RwStretch, i), shape, error);
      if (blend == NULL)
        return FALSE;
      g_ptr_array_add (fitting->blends, blend);
    }
  for (guint i = 0; i < fitting->blends->len; i++)
    if (!check_room (fitting, fitting->blends->pdata[i], error))
      return FALSE;
  return TRUE;
}

/* The largest number of three digits that fits, or 0. */
static double
find_largest (Fitting *fitting, RwBlendShape shape, const RwTask *task)
{
  double least = LEAST_SHARE * shape.size;
  do
    shape.size /= 2;
  while (shape.size > least && rw_task_step (task, 0, "Finding the largest size", NULL)
         && !fit (fitting, shape, NULL));
  if (shape.size <= least)
    return 0;

  double unit = pow (10, floor (log10 (shape.size)) - 2);
  int low = (int) (shape.size / unit), high = 2 * low + 2;
  while (high - low > 1 && rw_task_step (task, 0, "Finding the largest size", NULL))
    {
      int middle = (low + high) / 2;
      *(fit (fitting, (RwBlendShape){ shape.round, middle * unit }, NULL) ? &low : &high) = middle;
    }
  return low * unit;
}

static RwBoxTree *
index_facets (const RwFacets *facets)
{
  g_autofree RwBox *boxes = g_new (RwBox, rw_facets_count (facets) + 1);
  for (int i = 0; i < rw_facets_count (facets); i++)
    {
      const RwFacet *facet = rw_facets_get (facets, i);
      boxes[i] = rw_box_empty ();
      for (int corner = 0; corner < facet->n_corners; corner++)
        rw_box_add (&boxes[i], rw_facets_corner (facets, facet, corner));
    }
  return rw_box_tree_new (boxes, rw_facets_count (facets));
}

GPtrArray *
rw_blends_new (const RwShapes *shapes, const GArray *stretches, RwBlendShape shape,
               const RwTask *task, GError **error)
{
  g_autoptr (RwBoxTree) facets = index_facets (shapes->facets);
  g_autoptr (GPtrArray) blends = g_ptr_array_new_with_free_func ((GDestroyNotify) rw_blend_free);
  g_autoptr (GError) misfit = NULL;
  Fitting fitting = { shapes, stretches, facets, blends };
  if (fit (&fitting, shape, &misfit))
    return g_steal_pointer (&blends);
  if (!g_error_matches (misfit, RW_ERROR, RW_ERROR_LIMIT))
    {
      rw_fail (error, misfit->code, "The edge cannot be blended: %s", misfit->message);
      return NULL;
    }

  double largest = find_largest (&fitting, shape, task);
  g_autofree char *advice = largest > 0 ? g_strdup_printf ("The largest that fits is %g", largest)
                                        : g_strdup ("No size fits there");
  if (rw_task_step (task, 0, "Finding the largest size", error))
    rw_fail (error, RW_ERROR_LIMIT, "A %s of %g does not fit: %s. %s",
             shape.round ? "radius" : "distance", shape.size, misfit->message, advice);
  return NULL;
}
