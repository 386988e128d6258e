#include "render/rw-detail-signs.h"

#define GHOST_OPACITY 0.3

RwColour
rw_colour_of_detail (RwDetailKind kind)
{
  /* After Paul Tol's "vibrant" and "muted" palettes, to stay distinct under colour blindness. */
  static const guint32 palette[] = {
    [RW_DETAIL_THROUGH_HOLE] = 0xcc3311, [RW_DETAIL_BLIND_HOLE] = 0xee3377,
    [RW_DETAIL_BOSS] = 0x009988,         [RW_DETAIL_RIB] = 0x00763e,
    [RW_DETAIL_POCKET] = 0x882255,       [RW_DETAIL_FILLET] = 0x332288,
    [RW_DETAIL_CHAMFER] = 0x33bbee,
  };
  return rw_colour (palette[kind], 1);
}

/* A curved face bulges past a coarser picture of itself, so it is drawn a hair above. */
static void
draw_facet (const RwMesh *mesh, const RwIndex corners[3], RwColour colour, RwDrawing *drawing)
{
  RwFacePatch patch = { .kind = RW_CELL_TRI6 };
  double sag = 0;
  for (int i = 0; i < 3; i++)
    {
      RwIndex middle = rw_mesh_find_middle (mesh, corners[i], corners[(i + 1) % 3]);
      RwVec3 chord = rw_lerp (mesh->xyz[corners[i]], mesh->xyz[corners[(i + 1) % 3]], 0.5);
      patch.points[i] = mesh->xyz[corners[i]];
      patch.points[3 + i] = middle != RW_NONE ? mesh->xyz[middle] : chord;
      sag = fmax (sag, rw_distance (patch.points[3 + i], chord));
    }
  RwPatchGrid grid;
  rw_patch_grid (patch.kind, rw_patch_is_curved (&patch) ? 3 : 1, &grid);
  guint32 first = drawing->face_vertices->len;
  for (int i = 0; i < grid.n_places; i++)
    {
      double edges[4];
      RwVec3 normal = rw_unit (rw_patch_normal (&patch, grid.places[i]));
      RwDrawnVertex vertex = { .position = rw_add_scaled (rw_patch_point (&patch, grid.places[i]),
                                                          normal, 0.3 * sag),
                               .colour = colour };
      rw_patch_edge_distances (patch.kind, grid.places[i], edges);
      rw_drawing_add_face_vertex (drawing, &vertex, normal, edges);
    }
  rw_drawing_add_grid (drawing, first, &grid);
}

void
rw_detail_draw (const RwDetails *details, int index, gboolean whole, RwColour colour,
                RwDrawing *drawing)
{
  const RwDetail *detail = rw_details_get (details, index);
  const RwMesh *mesh = rw_details_model (details)->mesh;
  RW_FOREACH_INDEX (detail->facets, facet)
    if (whole || rw_details_owner (details, facet) == index)
      draw_facet (mesh, rw_details_facet (details, facet), colour, drawing);
}

void
rw_subdomain_draw (const RwSubdomain *subdomain, RwColour colour, RwDrawing *drawing)
{
  RwColour faint = colour;
  faint.alpha = (guint8) (GHOST_OPACITY * colour.alpha);
  for (guint i = 0; i < subdomain->triangles->len; i++)
    {
      const int *v = g_array_index (subdomain->triangles, RwGraftTriangle, i).v;
      rw_drawing_add_triangle (drawing, rw_subdomain_point (subdomain, v[0]),
                               rw_subdomain_point (subdomain, v[1]),
                               rw_subdomain_point (subdomain, v[2]), faint);
    }
  for (guint i = 0; i < subdomain->edges->len; i++)
    {
      const int *ends = g_array_index (subdomain->edges, RwGraftEdge, i).ends;
      rw_drawing_add_line (drawing, rw_subdomain_point (subdomain, ends[0]),
                           rw_subdomain_point (subdomain, ends[1]), 2, colour);
    }
}
