/* Mends the patches that the search left, as each needless border is a curve that edits must keep.
 */

#include "core/shapes/rw-partition.h"

/* CAD edges are approximations, so nodes on them miss their faces: by up to this, in facet widths,
 */
#define RIM_GAP 0.01
/* while the nodes beyond them miss by this many times more. */
#define RIM_CONTRAST 20

/* The cosine between the normals of a surface and of the coarsest facet on it. */
#define MIN_FACING 0.4

/* In the areas of the facets round it. */
#define CONFETTI_SIZE 40
/* In tolerances. */
#define CONFETTI_CONTRAST 8
#define CONFETTI_BEND RW_DEGREES (12)

static double
gap_at (const RwSurface *surface, RwVec3 p)
{
  return fabs (rw_surface_distance (surface, p, NULL));
}

/* What an edit has refined carries the rounding of the coarsest facets. */
static double
widest_tolerance (const RwPartition *partition, const RwPatch *patch)
{
  double tolerance = 0;
  for (guint rank = 0; rank < patch->members->len; rank++)
    tolerance = fmax (tolerance, rw_partition_member (partition, patch, rank)->tolerance);
  return tolerance;
}

/* Whether the surface ends abruptly at a point that misses it by @gap. */
static gboolean
ends_at (const RwFacets *facets, const RwSurface *surface, int point, double gap)
{
  RW_FOREACH_USE (facets, point, use)
    {
      const RwFacet *facet = rw_facets_get (facets, use / 4);
      int previous = (use % 4 + facet->n_corners - 1) % facet->n_corners;
      gboolean on_free_edge =
          facet->links[use % 4].facet == RW_NONE || facet->links[previous].facet == RW_NONE;
      if (on_free_edge && rw_facets_point (facets, point)->complete)
        return TRUE;
      if (rw_facets_gap (facets, facet, surface) > RIM_CONTRAST * gap)
        return TRUE;
    }
  return FALSE;
}

static gboolean
is_rim (const RwFacets *facets, const RwSurface *surface, const RwFacet *facet, const RwFacet *from,
        double tolerance)
{
  double reach = tolerance + RIM_GAP * MAX (facet->width, from->width);
  for (int i = 0; i < facet->n_corners; i++)
    {
      double gap = gap_at (surface, rw_facets_corner (facets, facet, i));
      if (!(gap <= reach)
          || (gap > 2 * tolerance && !ends_at (facets, surface, facet->corners[i], gap)))
        return FALSE;
      if (facet->middles[i] != RW_NONE
          && gap_at (surface, rw_facets_middle (facets, facet, i)) > reach)
        return FALSE;
    }
  RwVec3 normal;
  rw_surface_distance (surface, rw_facets_centre (facets, facet), &normal);
  return facet->area == 0 || fabs (rw_dot (normal, facet->normal)) > MIN_FACING;
}

void
rw_partition_absorb_rim (RwPartition *partition, int index)
{
  RwPatch *patch = rw_partition_patch (partition, index);
  double tolerance = widest_tolerance (partition, patch);
  for (guint rank = 0; rank < patch->members->len; rank++)
    {
      const RwFacet *facet = rw_partition_member (partition, patch, rank);
      for (int side = 0; side < facet->n_corners; side++)
        {
          int next = facet->links[side].facet;
          if (next != RW_NONE && partition->patch_of[next] == RW_NONE
              && facet->links[side].bend < RW_DEGREES (120)
              && is_rim (partition->facets, &patch->surface,
                         rw_facets_get (partition->facets, next), facet, tolerance))
            {
              partition->patch_of[next] = index;
              g_array_append_val (patch->members, next);
            }
        }
    }
}

static gboolean
lies_on (const RwPartition *partition, const RwPatch *patch, const RwSurface *surface,
         double tolerance)
{
  for (guint rank = 0; rank < patch->members->len; rank++)
    {
      const RwFacet *facet = rw_partition_member (partition, patch, rank);
      if (rw_facets_gap (partition->facets, facet, surface) > facet->tolerance + tolerance)
        return FALSE;
    }
  return TRUE;
}

/* Gives a patch's facets to another, or to none. */
static void
hand_over (RwPartition *partition, int from, int to)
{
  GArray *members = rw_partition_patch (partition, from)->members;
  for (guint rank = 0; rank < members->len; rank++)
    partition->patch_of[g_array_index (members, int, rank)] = to;
  if (to != RW_NONE)
    g_array_append_vals (rw_partition_patch (partition, to)->members, members->data, members->len);
  g_array_set_size (members, 0);
}

/* The finest part of a graded cylinder is flat within rounding, and was taken for a plane. */
static void
absorb_neighbours (RwPartition *partition, int index, int *refused_by)
{
  const RwPatch *patch = rw_partition_patch (partition, index);
  double tolerance = widest_tolerance (partition, patch);
  for (guint rank = 0; rank < patch->members->len; rank++)
    {
      const RwFacet *facet = rw_partition_member (partition, patch, rank);
      for (int side = 0; side < facet->n_corners; side++)
        {
          const RwLink *link = &facet->links[side];
          int other = link->facet != RW_NONE ? partition->patch_of[link->facet] : RW_NONE;
          if (other == RW_NONE || other == index || refused_by[other] == index + 1
              || link->bend > RW_COARSEST_BEND)
            continue;
          const RwPatch *neighbour = rw_partition_patch (partition, other);
          if (lies_on (partition, neighbour, &patch->surface, tolerance)
              && rw_partition_are_tangent (partition->facets, facet, side, &patch->surface,
                                           &neighbour->surface))
            hand_over (partition, other, index);
          else
            refused_by[other] = index + 1;
        }
    }
}

/* An island in a smooth freeform region that is small, or hardly stands out from it. */
static gboolean
is_confetti (const RwPartition *partition, const RwPatch *patch)
{
  int n_border = 0, n_loose = 0, n_fading = 0;
  double area = 0, loose_area = 0,
         near_miss = CONFETTI_CONTRAST * widest_tolerance (partition, patch);
  for (guint rank = 0; rank < patch->members->len; rank++)
    {
      const RwFacet *facet = rw_partition_member (partition, patch, rank);
      area += facet->area;
      for (int side = 0; side < facet->n_corners; side++)
        {
          const RwLink *link = &facet->links[side];
          const RwSurface *other = rw_partition_surface_of (partition, link->facet);
          if (link->facet == RW_NONE || other == &patch->surface)
            continue;
          const RwFacet *beyond = rw_facets_get (partition->facets, link->facet);
          n_border++;
          if (link->bend > CONFETTI_BEND)
            continue;
          n_fading += rw_facets_gap (partition->facets, beyond, &patch->surface) < near_miss;
          n_loose += other == NULL;
          loose_area += other == NULL ? beyond->area : 0;
        }
    }
  gboolean small_island = 3 * n_loose > 2 * n_border && area * n_loose < CONFETTI_SIZE * loose_area;
  return small_island || (4 * n_loose > n_border && 2 * n_fading > n_border);
}

static gboolean
must_round (const RwPartition *partition, int side)
{
  const RwLink *link = rw_facets_link_at (partition->facets, side);
  if (link->ruling != RW_RULED_SMOOTH)
    return FALSE;
  const RwSurface *near = rw_partition_surface_of (partition, side / 4);
  const RwSurface *far = rw_partition_surface_of (partition, link->facet);
  return near != NULL && near != far
         && (far == NULL
             || !rw_partition_are_tangent (partition->facets,
                                           rw_facets_get (partition->facets, side / 4), side % 4,
                                           near, far));
}

static void
release_members (RwPartition *partition, int index, const guint8 *released)
{
  GArray *members = rw_partition_patch (partition, index)->members;
  guint n_kept = 0;
  RW_FOREACH_INDEX (members, facet)
    if (released[facet])
      partition->patch_of[facet] = RW_NONE;
    else
      g_array_index (members, int, n_kept++) = facet;
  g_array_set_size (members, n_kept);
}

/* Where an edge is ruled smooth against the surfaces, the facets along it are left to round it. */
static void
release_smoothed (RwPartition *partition)
{
  const RwFacets *facets = partition->facets;
  g_autofree guint8 *released = g_new0 (guint8, rw_facets_count (facets) + 1);
  RW_FOREACH_SIDE (facets, side)
    for (int end = 0; end < 2 && must_round (partition, side); end++)
      RW_FOREACH_USE (facets, rw_facet_corner (rw_facets_get (facets, side / 4), side % 4 + end),
                      use)
        released[use / 4] |= partition->patch_of[use / 4] == partition->patch_of[side / 4];
  for (int i = 0; i < rw_partition_count (partition); i++)
    release_members (partition, i, released);
}

static void
drop_empty_patches (RwPartition *partition)
{
  int n_kept = 0;
  for (int i = 0; i < rw_partition_count (partition); i++)
    {
      RwPatch patch = *rw_partition_patch (partition, i);
      if (patch.members->len == 0)
        continue;
      for (guint rank = 0; rank < patch.members->len; rank++)
        partition->patch_of[g_array_index (patch.members, int, rank)] = n_kept;
      *rw_partition_patch (partition, i) = *rw_partition_patch (partition, n_kept);
      *rw_partition_patch (partition, n_kept++) = patch;
    }
  g_array_set_size (partition->patches, n_kept);
}

void
rw_partition_tidy (RwPartition *partition)
{
  int n = rw_partition_count (partition);
  g_autofree int *refused_by = g_new0 (int, n);
  /* Backwards, as planes were found first. */
  for (int i = n - 1; i >= 0; i--)
    absorb_neighbours (partition, i, refused_by);
  for (int i = 0; i < n; i++)
    rw_partition_absorb_rim (partition, i);
  for (int i = 0; i < n; i++)
    if (is_confetti (partition, rw_partition_patch (partition, i)))
      hand_over (partition, i, RW_NONE);
  release_smoothed (partition);
  drop_empty_patches (partition);
}
