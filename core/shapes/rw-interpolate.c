/* Cubic triangles over freeform patches: the quadratic faces themselves where they are curved, and
 * elsewhere curved sides that follow the normals at the nodes. */

#include "core/shapes/rw-bezier.h"
#include "core/shapes/rw-freeform.h"
#include "core/shapes/rw-normals.h"

typedef struct
{
  const RwPartition *partition;
  const RwFacets *facets;
  const RwCornerNormal *corners; /* By use. */
  gint8 *turns;                  /* By facet: 1 or -1 against its patch's normal, once known. */
} Builder;

/* The normal at one end of a side, of whatever lies across it. */
static RwVec3
normal_across (const Builder *builder, const RwLink *link, int point)
{
  RwVec3 normal;
  if (rw_partition_is_freeform (builder->partition, link->facet))
    return builder->corners[rw_facets_use_across (builder->facets, link, point)].normal;
  rw_surface_distance (rw_partition_surface_of (builder->partition, link->facet),
                       rw_facets_point (builder->facets, point)->xyz, &normal);
  return normal;
}

/* The control next to corner @from on the way to @to, along @side or else a diagonal. */
static RwVec3
find_control (const Builder *builder, int index, int from, int to, int side)
{
  const RwFacets *facets = builder->facets;
  const RwFacet *facet = rw_facets_get (facets, index);
  const RwLink *link =
      side != RW_NONE && facet->links[side].facet != RW_NONE ? &facet->links[side] : NULL;
  RwVec3 a = rw_facets_corner (facets, facet, from), b = rw_facets_corner (facets, facet, to);

  if (facet->curved && side == RW_NONE)
    return rw_bezier_control_through (a, b, rw_facets_centre (facets, facet));
  if (facet->curved || (link != NULL && rw_facets_get (facets, link->facet)->curved))
    return rw_bezier_control_through (a, b, rw_facets_middle (facets, facet, side));

  RwVec3 normal = builder->corners[4 * index + from].normal, chord = rw_unit (rw_sub (b, a));
  if (link != NULL && builder->partition->creased[4 * index + side])
    {
      RwVec3 crease = rw_cross (normal, normal_across (builder, link, facet->corners[from]));
      gboolean clear = rw_length (crease) > 0.2
                       && fabs (rw_dot (rw_unit (crease), chord)) > cos (RW_CREASE_BEND);
      return rw_bezier_control_along (a, b, clear ? crease : chord);
    }
  return rw_bezier_control_along (a, b, rw_reject (chord, normal));
}

static void
add_triangles (const Builder *builder, int index, GArray *triangles)
{
  const RwFacet *facet = rw_facets_get (builder->facets, index);
  for (int first = 1; first + 1 < facet->n_corners; first++)
    {
      const int corners[] = { 0, first, first + 1, 0 };
      RwCubicTriangle triangle = { .turned = builder->turns[index] < 0 };
      for (int i = 0; i < 3; i++)
        {
          int from = corners[i], to = corners[i + 1],
              side = (from + 1) % facet->n_corners == to ? from : RW_NONE;
          triangle.corners[i] = rw_facets_corner (builder->facets, facet, from);
          triangle.controls[i][0] = find_control (builder, index, from, to, side);
          triangle.controls[i][1] = find_control (builder, index, to, from, side);
          triangle.open_sides |=
              (side != RW_NONE && !rw_partition_is_seam (builder->partition, index, side)) << i;
          triangle.open_corners |= builder->corners[4 * index + from].open << i;
        }
      g_array_append_val (triangles, triangle);
    }
}

/* Walks the patch from one facet, turning the others its way. */
static RwFreeform *
interpolate_patch (Builder *builder, int first)
{
  g_autoptr (GArray) queue = g_array_new (FALSE, FALSE, sizeof (int));
  g_autoptr (GArray) triangles = g_array_new (FALSE, FALSE, sizeof (RwCubicTriangle));
  builder->turns[first] = 1;
  g_array_append_val (queue, first);
  for (guint i = 0; i < queue->len; i++)
    {
      int index = g_array_index (queue, int, i);
      const RwFacet *facet = rw_facets_get (builder->facets, index);
      add_triangles (builder, index, triangles);
      for (int side = 0; side < facet->n_corners; side++)
        {
          const RwLink *link = &facet->links[side];
          if (!rw_partition_is_seam (builder->partition, index, side)
              || builder->turns[link->facet] != 0)
            continue;
          builder->turns[link->facet] =
              (gint8) (link->turned ? -builder->turns[index] : builder->turns[index]);
          g_array_append_val (queue, link->facet);
        }
    }
  return rw_freeform_new ((const RwCubicTriangle *) triangles->data, (int) triangles->len);
}

static gboolean
has_freeform (const RwPartition *partition)
{
  for (int i = 0; i < rw_partition_count (partition); i++)
    if (rw_partition_patch (partition, i)->surface.kind == RW_SURFACE_FREEFORM)
      return TRUE;
  return FALSE;
}

void
rw_partition_interpolate (RwPartition *partition)
{
  if (!has_freeform (partition))
    return;
  int n = rw_facets_count (partition->facets);
  g_autofree RwCornerNormal *corners = rw_partition_estimate_normals (partition);
  g_autofree gint8 *turns = g_new0 (gint8, n);
  Builder builder = { partition, partition->facets, corners, turns };

  for (int facet = 0; facet < n; facet++)
    if (rw_partition_is_freeform (partition, facet) && turns[facet] == 0)
      {
        RwFreeform *freeform = interpolate_patch (&builder, facet);
        g_ptr_array_add (partition->freeforms, freeform);
        rw_partition_patch (partition, partition->patch_of[facet])->surface =
            rw_freeform_surface (freeform);
      }
}
