/* Parts a freeform patch that lies on both sides of a crease. */

#include "core/shapes/rw-shapes-private.h"

/* Each facet goes to the side that reaches it first. Returns those of the second. */
static GArray *
share_out (const RwPartition *partition, const GArray *pairs, int patch)
{
  g_autofree guint8 *sides = g_new0 (guint8, rw_facets_count (partition->facets));
  g_autoptr (GArray) queue = rw_indices_new ();
  for (guint i = 0; i < pairs->len; i++)
    {
      int facet = rw_index_at (pairs, i);
      if (partition->patch_of[facet] == patch && sides[facet] == 0)
        {
          sides[facet] = 1 + i % 2;
          g_array_append_val (queue, facet);
        }
    }
  GArray *second = rw_indices_new ();
  RW_FOREACH_INDEX (queue, facet)
    {
      const RwFacet *own = rw_facets_get (partition->facets, facet);
      if (sides[facet] == 2)
        g_array_append_val (second, facet);
      for (int side = 0; side < own->n_corners; side++)
        if (rw_partition_is_seam (partition, facet, side) && sides[own->links[side].facet] == 0)
          {
            sides[own->links[side].facet] = sides[facet];
            g_array_append_val (queue, own->links[side].facet);
          }
    }
  return second;
}

static void
part (RwPartition *partition, const GArray *pairs, int patch)
{
  g_autoptr (GArray) second = share_out (partition, pairs, patch);
  const RwSurface surface = rw_partition_patch (partition, patch)->surface;
  rw_partition_claim (partition, &surface, second);
  GArray *members = rw_partition_patch (partition, patch)->members;
  for (guint i = members->len; i-- > 0;)
    if (partition->patch_of[rw_index_at (members, i)] != patch)
      g_array_remove_index_fast (members, i);
}

void
rw_shapes_part (RwShapes *shapes, const GArray *pairs)
{
  RwPartition *partition = shapes->partition;
  int count = rw_partition_count (partition);
  for (guint i = 0; i < pairs->len; i += 2)
    {
      int facet = rw_index_at (pairs, i), patch = partition->patch_of[facet];
      if (patch < count && patch == partition->patch_of[rw_index_at (pairs, i + 1)]
          && rw_partition_is_freeform (partition, facet))
        part (partition, pairs, patch);
    }
  if (rw_partition_count (partition) > count)
    rw_partition_interpolate (partition);
}
