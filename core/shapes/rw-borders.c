#include "core/shapes/rw-borders.h"

#include "core/shapes/rw-curves.h"
#include "core/shapes/rw-shapes-private.h"

struct RwBorders
{
  const RwShapes *shapes;
  GArray *edges; /* RwBorderEdge */
  int *edge_at;  /* By the side that rw_facets_find_side gives: its edge, or RW_NONE. */
  RwCurves *curves;
};

gboolean
rw_partition_find_border (const RwPartition *partition, int side, RwBorderKind *kind)
{
  const RwFacet *facet = rw_facets_get (partition->facets, side / 4);
  const RwLink *link = &facet->links[side % 4];
  if (link->junction || partition->creased[side])
    *kind = RW_BORDER_SHARP;
  else if (link->facet == RW_NONE)
    *kind = RW_BORDER_FREE;
  else if (partition->patch_of[link->facet] != partition->patch_of[side / 4])
    *kind = RW_BORDER_TANGENT;
  else if (rw_facets_get (partition->facets, link->facet)->labels != facet->labels)
    *kind = RW_BORDER_GROUP;
  else
    return FALSE;
  return TRUE;
}

/* The lowest two of the patches round an edge, as analytic ones come first. */
static void
find_patches (const RwPartition *partition, int first, int found[2])
{
  found[0] = partition->patch_of[first / 4];
  found[1] = RW_NONE;
  for (int side = rw_facets_next_side (partition->facets, first); side != first;
       side = rw_facets_next_side (partition->facets, side))
    {
      int patch = partition->patch_of[side / 4];
      if (patch != found[0] && (found[1] == RW_NONE || patch < found[1]))
        {
          found[1] = MAX (found[0], patch);
          found[0] = MIN (found[0], patch);
        }
    }
}

static void
add_edge (RwBorders *borders, int side, RwBorderKind kind, GArray *curve_edges)
{
  const RwFacets *facets = borders->shapes->facets;
  const RwFacet *facet = rw_facets_get (facets, side / 4);
  const RwFacetPoint *a = rw_facets_end (facets, side, 0), *b = rw_facets_end (facets, side, 1);
  if (rw_facets_edge_of (facets, side) != side)
    return;

  RwVec3 middle = rw_facets_middle (facets, facet, side % 4);

  RwBorderEdge edge = { .ends = { a->node, b->node },
                        .kind = kind,
                        .length = rw_curved_length (a->xyz, middle, b->xyz) };
  find_patches (borders->shapes->partition, side, edge.patches);
  borders->edge_at[side] = (int) borders->edges->len;
  g_array_append_val (borders->edges, edge);

  /* Two patches meet in one curve, also where the crease between them fades out. */
  RwCurveEdge curve_edge = { .ends = { a->node, b->node },
                             .has_middle = TRUE,
                             .middle = middle,
                             .kind = kind == RW_BORDER_TANGENT ? RW_BORDER_SHARP : kind };
  for (int i = 0; i < 2 && edge.patches[i] != RW_NONE; i++)
    curve_edge.surfaces[i] = rw_shapes_surface (borders->shapes, edge.patches[i]);
  g_array_append_val (curve_edges, curve_edge);
}

RwBorders *
rw_borders_new (const RwShapes *shapes)
{
  int n_sides = 4 * rw_facets_count (shapes->facets);
  RwBorders *borders = g_new (RwBorders, 1);
  *borders = (RwBorders){ .shapes = shapes,
                          .edges = g_array_new (FALSE, FALSE, sizeof (RwBorderEdge)),
                          .edge_at = g_new (int, n_sides) };

  g_autoptr (GArray) curve_edges = g_array_new (FALSE, FALSE, sizeof (RwCurveEdge));
  for (int side = 0; side < n_sides; side++)
    {
      RwBorderKind kind;
      borders->edge_at[side] = RW_NONE;
      if (side % 4 < rw_facets_get (shapes->facets, side / 4)->n_corners
          && rw_partition_find_border (shapes->partition, side, &kind))
        add_edge (borders, side, kind, curve_edges);
    }
  borders->curves = rw_curves_new (shapes->facets->mesh->xyz,
                                   (const RwCurveEdge *) curve_edges->data, (int) curve_edges->len);
  return borders;
}

void
rw_borders_free (RwBorders *borders)
{
  if (borders == NULL)
    return;
  rw_curves_free (borders->curves);
  g_array_unref (borders->edges);
  g_free (borders->edge_at);
  g_free (borders);
}

const RwBorderEdge *
rw_borders_edges (const RwBorders *borders, int *n_edges)
{
  *n_edges = (int) borders->edges->len;
  return (const RwBorderEdge *) borders->edges->data;
}

double
rw_borders_length (const RwBorders *borders, RwBorderKind kind)
{
  double length = 0;
  for (guint i = 0; i < borders->edges->len; i++)
    if (g_array_index (borders->edges, RwBorderEdge, i).kind == kind)
      length += g_array_index (borders->edges, RwBorderEdge, i).length;
  return length;
}

const RwBorderEdge *
rw_borders_find (const RwBorders *borders, RwIndex a, RwIndex b)
{
  int side = rw_facets_find_side (borders->shapes->facets, a, b);
  int edge = side != RW_NONE ? borders->edge_at[side] : RW_NONE;
  return edge != RW_NONE ? &g_array_index (borders->edges, RwBorderEdge, edge) : NULL;
}

const RwSurface *
rw_borders_surface (const RwBorders *borders, RwIndex a, RwIndex b)
{
  int side = rw_facets_find_side (borders->shapes->facets, a, b);
  return side != RW_NONE ? rw_partition_surface_of (borders->shapes->partition, side / 4) : NULL;
}

RwVec3
rw_borders_middle (const RwBorders *borders, RwIndex a, RwIndex b)
{
  const RwFacets *facets = borders->shapes->facets;
  int side = rw_facets_find_side (facets, a, b);
  if (side == RW_NONE)
    return rw_lerp (facets->mesh->xyz[a], facets->mesh->xyz[b], 0.5);

  RwVec3 middle = rw_facets_middle (facets, rw_facets_get (facets, side / 4), side % 4);
  if (borders->edge_at[side] != RW_NONE)
    return rw_curves_project (
        borders->curves, rw_curves_of_edge (borders->curves, borders->edge_at[side]), middle, NULL);
  return rw_surface_project (rw_partition_surface_of (borders->shapes->partition, side / 4),
                             middle);
}
