#include "core/shapes/rw-shapes-private.h"

enum
{
  NEAR_RINGS = 1, /* Of facets round those asked for: enough for normals, and for most fits. */
  FAR_RINGS = 5,
  SURE_FACETS = 24,
};

/* Whether the first @n_asked facets are in patches that a wider view would not change. */
static gboolean
is_settled (const RwPartition *partition, int n_asked)
{
  for (int facet = 0; facet < n_asked; facet++)
    {
      if (partition->patch_of[facet] == RW_NONE)
        return FALSE;
      const RwPatch *patch = rw_partition_patch (partition, partition->patch_of[facet]);
      if (patch->surface.kind != RW_SURFACE_PLANE && patch->n_facets < SURE_FACETS)
        return FALSE;
    }
  return TRUE;
}

static RwPartition *
find_analytic (const RwFacets *facets)
{
  RwPartition *partition = rw_partition_new (facets);
  rw_partition_find_analytic (partition);
  return partition;
}

RwShapes *
rw_shapes_new (const RwModel *model, const RwIndex *nodes, int n_nodes)
{
  RwShapes *shapes = g_new (RwShapes, 1);
  shapes->facets = rw_facets_new (model->mesh, nodes, n_nodes);
  int n_asked = rw_facets_count (shapes->facets);
  rw_facets_widen (shapes->facets, NEAR_RINGS);
  shapes->partition = find_analytic (shapes->facets);
  if (nodes != NULL && !is_settled (shapes->partition, n_asked)
      && rw_facets_widen (shapes->facets, FAR_RINGS))
    {
      rw_partition_free (shapes->partition);
      shapes->partition = find_analytic (shapes->facets);
    }
  rw_partition_share_out_rest (shapes->partition);
  rw_partition_find_creases (shapes->partition);
  rw_partition_interpolate (shapes->partition);
  return shapes;
}

void
rw_shapes_free (RwShapes *shapes)
{
  if (shapes == NULL)
    return;
  rw_partition_free (shapes->partition);
  rw_facets_free (shapes->facets);
  g_free (shapes);
}

int
rw_shapes_count (const RwShapes *shapes)
{
  return (int) shapes->partition->patches->len;
}

int
rw_shapes_find_patch (const RwShapes *shapes, const RwIndex *corners, int n_corners)
{
  g_return_val_if_fail (n_corners == 3 || n_corners == 4, RW_NONE);

  int facet = rw_facets_find (shapes->facets, corners, n_corners);
  return facet != RW_NONE ? shapes->partition->patch_of[facet] : RW_NONE;
}

const RwSurface *
rw_shapes_surface (const RwShapes *shapes, int patch)
{
  return &rw_partition_patch (shapes->partition, patch)->surface;
}

gboolean
rw_shapes_is_sharp (const RwShapes *shapes, RwIndex a, RwIndex b)
{
  int side = rw_facets_find_side (shapes->facets, a, b);
  return side != RW_NONE
         && (shapes->partition->creased[side]
             || rw_facets_get (shapes->facets, side / 4)->links[side % 4].junction);
}

double
rw_shapes_area (const RwShapes *shapes, int patch)
{
  return rw_partition_patch (shapes->partition, patch)->area;
}
