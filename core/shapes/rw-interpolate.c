/* Cubic triangles over freeform patches: the quadratic faces themselves where they are curved, and
 * elsewhere curved sides that follow the normals at the nodes. */

#include "core/shapes/rw-bezier.h"
#include "core/shapes/rw-freeform.h"
#include "core/shapes/rw-partition.h"

typedef struct
{
  RwVec3 normal; /* On the side of its facet's. */
  guint8 known;
  guint8 open; /* At the patch's border or a crease. */
  guint8 sure; /* Not estimated from one side only. */
} Corner;

typedef struct
{
  const RwPartition *partition;
  const RwFacets *facets;
  Corner *corners; /* By use. */
  gint8 *turns;    /* By facet: 1 or -1 against its patch's normal, once known. */
} Builder;

/* A use, and whether its facet is turned against the first of the fan. */
typedef struct
{
  int use;
  double sign;
} Blade;

static gboolean
is_freeform (const Builder *builder, int facet)
{
  return rw_partition_surface_of (builder->partition, facet)->kind == RW_SURFACE_FREEFORM;
}

/* Whether the same patch goes on smoothly across a side. */
static gboolean
is_seam (const Builder *builder, int facet, int side)
{
  int next = rw_facets_get (builder->facets, facet)->links[side].facet;
  return next != RW_NONE && !builder->partition->creased[4 * facet + side]
         && builder->partition->patch_of[next] == builder->partition->patch_of[facet];
}

/* Max's weights, which are exact on a sphere. */
static RwVec3
weighted_normal (const RwFacets *facets, int use)
{
  const RwFacet *facet = rw_facets_get (facets, use / 4);
  RwVec3 here = rw_facets_corner (facets, facet, use % 4);
  RwVec3 a = rw_sub (rw_facets_corner (facets, facet, use % 4 + 1), here);
  RwVec3 b = rw_sub (rw_facets_corner (facets, facet, use % 4 + facet->n_corners - 1), here);
  return facet->area > 0
             ? rw_scale (rw_cross (a, b), 1 / MAX (rw_dot (a, a) * rw_dot (b, b), G_MINDOUBLE))
             : facet->normal;
}

/* Adds the blade across one of a blade's sides, or notes in @corner why the fan ends. */
static void
extend_fan (Builder *builder, GArray *fan, Blade blade, int side, Corner *corner)
{
  const RwFacet *facet = rw_facets_get (builder->facets, blade.use / 4);
  const RwLink *link = &facet->links[side];
  int point = facet->corners[blade.use % 4];
  if (!is_seam (builder, blade.use / 4, side))
    {
      corner->open = TRUE;
      if (link->facet != RW_NONE && !builder->partition->creased[blade.use / 4 * 4 + side])
        {
          rw_surface_distance (rw_partition_surface_of (builder->partition, link->facet),
                               rw_facets_point (builder->facets, point)->xyz, &corner->normal);
          corner->sure = TRUE;
        }
      return;
    }
  const RwFacet *next = rw_facets_get (builder->facets, link->facet);
  int place = next->corners[link->side] == point ? link->side : (link->side + 1) % next->n_corners;
  Blade added = { 4 * link->facet + place, link->turned ? -blade.sign : blade.sign };
  if (!builder->corners[added.use].known)
    g_array_append_val (fan, added);
  builder->corners[added.use].known = TRUE;
}

/* The facets round a use's point, between creases. The result says how the fan ends, and has the
 * normal of a tangent analytic neighbour where there is one. */
static Corner
find_fan (Builder *builder, int use, GArray *fan)
{
  Corner corner = { .known = TRUE };
  g_array_append_vals (g_array_set_size (fan, 0), &(Blade){ use, 1 }, 1);
  builder->corners[use].known = TRUE;
  for (guint i = 0; i < fan->len; i++)
    {
      Blade blade = g_array_index (fan, Blade, i);
      int n = rw_facets_get (builder->facets, blade.use / 4)->n_corners;
      extend_fan (builder, fan, blade, blade.use % 4, &corner);
      extend_fan (builder, fan, blade, (blade.use % 4 + n - 1) % n, &corner);
    }
  return corner;
}

/* The sure normals next to a use, mirrored across the sides that lead to it as on a sphere. */
static RwVec3
mirrored_normals (const Builder *builder, int use)
{
  const RwFacet *facet = rw_facets_get (builder->facets, use / 4);
  RwVec3 sum = { 0 }, here = rw_facets_corner (builder->facets, facet, use % 4);
  for (int i = 0; i < facet->n_corners; i++)
    {
      const Corner *other = &builder->corners[use / 4 * 4 + i];
      RwVec3 along = rw_unit (rw_sub (rw_facets_corner (builder->facets, facet, i), here));
      if (other->sure)
        sum =
            rw_add (sum, rw_add_scaled (other->normal, along, -2 * rw_dot (other->normal, along)));
    }
  return sum;
}

static void
estimate_normal (Builder *builder, int use, GArray *fan, gboolean mirror)
{
  Corner corner = find_fan (builder, use, fan);
  RwVec3 mean = { 0 }, mirrored = { 0 };
  for (guint i = 0; i < fan->len; i++)
    {
      Blade blade = g_array_index (fan, Blade, i);
      mean = rw_add_scaled (mean, weighted_normal (builder->facets, blade.use), blade.sign);
      if (mirror)
        mirrored = rw_add_scaled (mirrored, mirrored_normals (builder, blade.use), blade.sign);
    }
  if (corner.sure)
    corner.normal = rw_scale (corner.normal, copysign (1, rw_dot (corner.normal, mean)));
  else
    corner.normal = rw_unit (rw_dot (mirrored, mean) > 0 ? mirrored : mean);
  corner.sure |= !corner.open;

  for (guint i = 0; i < fan->len; i++)
    {
      Blade blade = g_array_index (fan, Blade, i);
      builder->corners[blade.use] = corner;
      builder->corners[blade.use].normal = rw_scale (corner.normal, blade.sign);
    }
}

static void
estimate_normals (Builder *builder)
{
  g_autoptr (GArray) fan = g_array_new (FALSE, FALSE, sizeof (Blade));
  int n_uses = 4 * rw_facets_count (builder->facets);
  for (int pass = 0; pass < 2; pass++)
    {
      for (int use = 0; use < n_uses; use++)
        builder->corners[use].known = builder->corners[use].sure;
      for (int use = 0; use < n_uses; use++)
        if (!builder->corners[use].known && is_freeform (builder, use / 4)
            && use % 4 < rw_facets_get (builder->facets, use / 4)->n_corners)
          estimate_normal (builder, use, fan, pass == 1);
    }
}

/* The normal at one end of a side, of whatever lies across it. */
static RwVec3
normal_across (const Builder *builder, const RwLink *link, int point)
{
  const RwFacet *far = rw_facets_get (builder->facets, link->facet);
  RwVec3 normal;
  if (is_freeform (builder, link->facet))
    return builder
        ->corners[4 * link->facet
                  + (far->corners[link->side] == point ? link->side
                                                       : (link->side + 1) % far->n_corners)]
        .normal;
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
          triangle.open_sides |= (side != RW_NONE && !is_seam (builder, index, side)) << i;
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
          if (!is_seam (builder, index, side) || builder->turns[link->facet] != 0)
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
  g_autofree Corner *corners = g_new0 (Corner, 4 * (gsize) n);
  g_autofree gint8 *turns = g_new0 (gint8, n);
  Builder builder = { partition, partition->facets, corners, turns };
  estimate_normals (&builder);
  for (int facet = 0; facet < n; facet++)
    if (is_freeform (&builder, facet) && turns[facet] == 0)
      {
        RwFreeform *freeform = interpolate_patch (&builder, facet);
        g_ptr_array_add (partition->freeforms, freeform);
        rw_partition_patch (partition, partition->patch_of[facet])->surface =
            rw_freeform_surface (freeform);
      }
}
