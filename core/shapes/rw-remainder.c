/* What no analytic surface claimed: smooth pieces become freeform, and jagged ones stay facets. */

#include "core/shapes/rw-region.h"

enum
{
  SCRAP_FACETS = 12, /* The pieces of a jagged border are mostly smaller. */
  FEW_FLATS = 3,
};

/* The unclaimed facets between creases. */
typedef struct
{
  GPtrArray *pieces; /* GArray of int. */
  int *size_at;      /* By facet: the facets in its piece or patch. */
} Remainder;

static Remainder
find_pieces (const RwPartition *partition, RwRegion *region)
{
  int n = rw_facets_count (partition->facets);
  Remainder remainder = { g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref),
                          g_new0 (int, n) };
  for (int facet = 0; facet < n; facet++)
    if (partition->patch_of[facet] != RW_NONE)
      remainder.size_at[facet] =
          (int) rw_partition_patch (partition, partition->patch_of[facet])->members->len;
    else if (remainder.size_at[facet] == 0)
      {
        rw_region_gather (region, facet, RW_CREASE_BEND, G_MAXINT);
        for (guint i = 0; i < region->members->len; i++)
          remainder.size_at[g_array_index (region->members, int, i)] = (int) region->members->len;
        g_ptr_array_add (remainder.pieces, g_array_copy (region->members));
      }
  return remainder;
}

/* Mostly border, and that against scraps or inside the material: bends this gentle are chance. */
static gboolean
is_jagged (const RwPartition *partition, const Remainder *remainder, const GArray *piece)
{
  guint rough_sides = 0;
  for (guint i = 0; i < piece->len; i++)
    {
      const RwFacet *facet = rw_facets_get (partition->facets, g_array_index (piece, int, i));
      if (facet->curved)
        return FALSE;
      for (int side = 0; side < facet->n_corners; side++)
        {
          const RwLink *link = &facet->links[side];
          if (link->facet == RW_NONE)
            rough_sides += facet->n_solids == 2 && piece->len < SCRAP_FACETS;
          else if (link->bend >= RW_CREASE_BEND)
            rough_sides += facet->n_solids == 2 || remainder->size_at[link->facet] < SCRAP_FACETS;
        }
    }
  return 2 * rough_sides >= piece->len;
}

/* One plane, or a few of more than a triangle each, as a shallow roof has. */
static gboolean
is_few_flats (RwRegion *region, const GArray *piece)
{
  g_autofree gboolean *covered = g_new0 (gboolean, piece->len);
  int n_flats = 0;
  for (guint i = 0; i < piece->len; i++)
    {
      if (covered[i])
        continue;
      rw_region_grow_flat (region, g_array_index (piece, int, i));
      if (++n_flats > FEW_FLATS || region->members->len == 0
          || (region->samples->len < 4 && piece->len > 1))
        return FALSE;
      for (guint k = i; k < piece->len; k++)
        covered[k] |= rw_region_has (region, g_array_index (piece, int, k));
    }
  return TRUE;
}

static gboolean
is_ruled_round (const RwFacets *facets, const GArray *piece)
{
  RW_FOREACH_INDEX (piece, facet)
    for (int side = 4 * facet; side < 4 * facet + rw_facets_get (facets, facet)->n_corners; side++)
      if (rw_facets_link_at (facets, side)->ruling == RW_RULED_SMOOTH
          && rw_facets_dihedral (facets, side) > RW_DEGREES (0.5))
        return TRUE;
  return FALSE;
}

static void
claim_flats (RwPartition *partition, RwRegion *region, const GArray *piece)
{
  for (guint i = 0; i < piece->len; i++)
    if (partition->patch_of[g_array_index (piece, int, i)] == RW_NONE)
      {
        rw_region_grow_flat (region, g_array_index (piece, int, i));
        if (region->members->len > 0)
          rw_partition_claim (partition, &region->surface, region->members);
      }
}

/* Warped quadrilaterals of a jagged piece stay apart. */
static void
claim_freeforms (RwPartition *partition, RwRegion *region, const GArray *piece, double max_bend)
{
  for (guint i = 0; i < piece->len; i++)
    if (partition->patch_of[g_array_index (piece, int, i)] == RW_NONE)
      {
        rw_region_gather (region, g_array_index (piece, int, i), max_bend, G_MAXINT);
        rw_partition_claim (partition, &(RwSurface){ .kind = RW_SURFACE_FREEFORM },
                            region->members);
      }
}

void
rw_partition_share_out_rest (RwPartition *partition)
{
  g_autoptr (RwRegion) region = rw_region_new (partition);
  Remainder remainder = find_pieces (partition, region);
  for (guint i = 0; i < remainder.pieces->len; i++)
    {
      const GArray *piece = g_ptr_array_index (remainder.pieces, i);
      gboolean faceted =
          !is_ruled_round (partition->facets, piece)
          && (is_jagged (partition, &remainder, piece) || is_few_flats (region, piece));
      if (faceted)
        claim_flats (partition, region, piece);
      claim_freeforms (partition, region, piece, faceted ? 0 : RW_CREASE_BEND);
    }
  g_ptr_array_unref (remainder.pieces);
  g_free (remainder.size_at);
}
