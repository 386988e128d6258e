#include "core/geom/rw-simplex.h"
#include "core/shapes/rw-shapes-private.h"

enum
{
  NEAR_RINGS = 1, /* Of facets round those asked for: enough for normals, and for most fits. */
  FAR_RINGS = 5,
  SURE_FACETS = 24,
  FEWEST_SEEDS = 600, /* A narrow blend may show only once its neighbours are known. */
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
      if (patch->surface.kind != RW_SURFACE_PLANE && patch->members->len < SURE_FACETS)
        return FALSE;
    }
  return TRUE;
}

static RwPartition *
find_analytic (RwFacets *facets, GHashTable *rulings, int n_seeds, gboolean thorough)
{
  rw_facets_take_rulings (facets, rulings);
  RwPartition *partition = rw_partition_new (facets);
  rw_partition_find_planes (partition);
  rw_partition_find_curved (partition, n_seeds, thorough);
  rw_partition_tidy (partition);
  return partition;
}

static RwShapes *
finish (RwShapes *shapes)
{
  rw_partition_share_out_rest (shapes->partition);
  rw_partition_find_creases (shapes->partition);
  rw_partition_interpolate (shapes->partition);
  return shapes;
}

RwShapes *
rw_shapes_of_facets (RwFacets *facets, GHashTable *rulings)
{
  rw_facets_link (facets);
  RwShapes *shapes = g_new (RwShapes, 1);
  *shapes = (RwShapes){ facets, find_analytic (facets, rulings, rw_facets_count (facets), TRUE) };
  return finish (shapes);
}

RwShapes *
rw_shapes_new_ruled (const RwMesh *mesh, const RwIndex *nodes, int n_nodes, GHashTable *rulings)
{
  RwShapes *shapes = g_new (RwShapes, 1);
  shapes->facets = rw_facets_new (mesh, nodes, n_nodes);
  int n_asked = rw_facets_count (shapes->facets);
  gboolean whole = !rw_facets_widen (shapes->facets, NEAR_RINGS);
  int n_near = rw_facets_count (shapes->facets);
  shapes->partition = find_analytic (shapes->facets, rulings, whole ? n_near : n_asked, whole);
  if (!whole && !is_settled (shapes->partition, n_asked))
    {
      rw_partition_free (shapes->partition);
      rw_facets_widen (shapes->facets, FAR_RINGS);
      int n_seeds = MIN (MAX (n_near, FEWEST_SEEDS), rw_facets_count (shapes->facets));
      shapes->partition = find_analytic (shapes->facets, rulings, n_seeds, TRUE);
    }
  return finish (shapes);
}

RwShapes *
rw_shapes_new (const RwModel *model, const RwIndex *nodes, int n_nodes)
{
  g_autoptr (GHashTable) rulings = rw_rulings_collect (model->mesh, model->groups);
  return rw_shapes_new_ruled (model->mesh, nodes, n_nodes, rulings);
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
  return rw_partition_count (shapes->partition);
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

/* Halving the sides quarters the error of a flat measure, which gives the limit. */
static double
curved_area (const RwFacets *facets, const RwFacet *facet)
{
  if (!facet->curved)
    return facet->area;
  int n = facet->n_corners;
  RwVec3 centre = rw_facets_centre (facets, facet), middles[4] = { 0 };
  for (int i = 0; i < n; i++)
    middles[i] = rw_facets_middle (facets, facet, i);
  double halved =
      n == 3 ? rw_length (rw_triangle_normal (middles[0], middles[1], middles[2])) / 2 : 0;
  for (int i = 0; i < n; i++)
    {
      RwVec3 before = middles[(i + n - 1) % n];
      halved +=
          rw_length (rw_triangle_normal (before, rw_facets_corner (facets, facet, i), middles[i]))
          / 2;
      if (n == 4)
        halved += rw_length (rw_triangle_normal (before, middles[i], centre)) / 2;
    }
  return halved + (halved - facet->area) / 3;
}

double
rw_shapes_area (const RwShapes *shapes, int patch)
{
  const RwPatch *own = rw_partition_patch (shapes->partition, patch);
  double area = 0;
  for (guint rank = 0; rank < own->members->len; rank++)
    area += curved_area (shapes->facets, rw_partition_member (shapes->partition, own, rank));
  return area;
}
