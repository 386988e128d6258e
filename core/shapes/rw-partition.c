#include "core/shapes/rw-partition.h"

#include "core/shapes/rw-freeform.h"

static void
clear_patch (gpointer patch)
{
  g_array_unref (((RwPatch *) patch)->members);
}

RwPartition *
rw_partition_new (const RwFacets *facets)
{
  int n = rw_facets_count (facets);
  RwPartition *partition = g_new (RwPartition, 1);
  *partition = (RwPartition){
    .facets = facets,
    .patches = g_array_new (FALSE, FALSE, sizeof (RwPatch)),
    .patch_of = g_new (int, n),
    .creased = g_new0 (guint8, 4 * (gsize) n),
    .freeforms = g_ptr_array_new_with_free_func ((GDestroyNotify) rw_freeform_free),
  };
  g_array_set_clear_func (partition->patches, clear_patch);
  for (int i = 0; i < n; i++)
    partition->patch_of[i] = RW_NONE;
  return partition;
}

void
rw_partition_free (RwPartition *partition)
{
  if (partition == NULL)
    return;
  g_array_unref (partition->patches);
  g_free (partition->patch_of);
  g_free (partition->creased);
  g_ptr_array_unref (partition->freeforms);
  g_free (partition);
}

void
rw_partition_claim (RwPartition *partition, const RwSurface *surface, GArray *members)
{
  RwPatch patch = { *surface, g_array_copy (members) };
  for (guint i = 0; i < members->len; i++)
    partition->patch_of[g_array_index (members, int, i)] = rw_partition_count (partition);
  g_array_append_val (partition->patches, patch);
}

gboolean
rw_partition_are_tangent (const RwFacets *facets, const RwFacet *facet, int side,
                          const RwSurface *a, const RwSurface *b)
{
  double slack = RW_DEGREES (0.5) + (facet->area > 0 ? 4 * facet->tolerance / facet->width : 0);
  for (int end = 0; end < 2; end++)
    {
      RwVec3 p = rw_facets_corner (facets, facet, side + end), normal_a, normal_b;
      rw_surface_distance (a, p, &normal_a);
      rw_surface_distance (b, p, &normal_b);
      if (rw_length (rw_cross (normal_a, normal_b)) > slack)
        return FALSE;
    }
  return TRUE;
}

/* The steepest smooth bend inside a facet's patch, at the ends of one side. */
static double
bend_nearby (const RwPartition *partition, int index, int side)
{
  const RwFacets *facets = partition->facets;
  double steepest = 0;
  for (int end = 0; end < 2; end++)
    RW_FOREACH_USE (facets, rw_facet_corner (rw_facets_get (facets, index), side + end), use)
      {
        const RwFacet *facet = rw_facets_get (facets, use / 4);
        for (int i = 0; i < facet->n_corners; i++)
          {
            const RwLink *link = &facet->links[i];
            if (link->facet != RW_NONE && link->bend < RW_CREASE_BEND
                && partition->patch_of[use / 4] == partition->patch_of[index]
                && partition->patch_of[link->facet] == partition->patch_of[index])
              steepest = MAX (steepest, link->bend);
          }
      }
  return steepest;
}

/* A freeform facet runs into a surface where it leans no more than its own patch bends. */
static gboolean
blends_into (const RwPartition *partition, int index, int side, const RwSurface *surface)
{
  const RwFacet *facet = rw_facets_get (partition->facets, index);
  RwVec3 normal;
  rw_surface_distance (surface, rw_facets_middle (partition->facets, facet, side), &normal);
  double lean =
      rw_length (rw_cross (normal, rw_facets_side_normal (partition->facets, facet, side)));
  double allowed = RW_DEGREES (facet->curved ? 8 : 2) + bend_nearby (partition, index, side);
  return lean < sin (MIN (allowed, RW_CREASE_BEND));
}

static gboolean
is_creased (const RwPartition *partition, int index, int side)
{
  const RwFacet *facet = rw_facets_get (partition->facets, index);
  const RwLink *link = &facet->links[side];
  const RwSurface *near = rw_partition_surface_of (partition, index);
  const RwSurface *far = rw_partition_surface_of (partition, link->facet);
  if (link->ruling != RW_RULED_NOT)
    return link->ruling == RW_RULED_SHARP;
  if (near == far)
    return near->kind == RW_SURFACE_FREEFORM && link->bend >= RW_CREASE_BEND;
  if (link->bend > G_PI_2)
    return TRUE;
  if (near->kind == RW_SURFACE_FREEFORM)
    return far->kind == RW_SURFACE_FREEFORM || !blends_into (partition, index, side, far);
  if (far->kind == RW_SURFACE_FREEFORM)
    return !blends_into (partition, link->facet, link->side, near);
  return !rw_partition_are_tangent (partition->facets, facet, side, near, far);
}

void
rw_partition_find_creases (RwPartition *partition)
{
  for (int i = 0; i < rw_facets_count (partition->facets); i++)
    {
      const RwFacet *facet = rw_facets_get (partition->facets, i);
      for (int side = 0; side < facet->n_corners; side++)
        {
          const RwLink *link = &facet->links[side];
          if (link->facet > i)
            partition->creased[4 * i + side] = partition->creased[4 * link->facet + link->side] =
                is_creased (partition, i, side);
        }
    }
}
