#include "render/rw-patch.h"

#include "core/mesh/rw-basis.h"

/* From the first node, which keeps a plane far from the origin exactly flat. */
static RwVec3
offset_at (const RwFacePatch *patch, RwFacePlace place)
{
  double weights[RW_MAX_CELL_NODES];
  rw_basis_evaluate (patch->kind, rw_vec3 (place.u, place.v, 0), weights);
  RwVec3 offset = { 0 };
  for (int i = 1; i < rw_cell_shapes[patch->kind].n_nodes; i++)
    offset = rw_add_scaled (offset, rw_sub (patch->points[i], patch->points[0]), weights[i]);
  return offset;
}

RwVec3
rw_patch_point (const RwFacePatch *patch, RwFacePlace place)
{
  return rw_add (patch->points[0], offset_at (patch, place));
}

RwVec3
rw_patch_normal (const RwFacePatch *patch, RwFacePlace place)
{
  const RwVec3 *p = patch->points;
  if (patch->kind == RW_CELL_TRI3)
    return rw_unit (rw_cross (rw_sub (p[1], p[0]), rw_sub (p[2], p[0])));

  /* Just inside, since a collapsed or quarter-point corner has no tangents. Central differences
   * are exact for quadratics. */
  double u = 0.999 * place.u + 0.0004, v = 0.999 * place.v + 0.0004;
  RwVec3 along_u = rw_sub (offset_at (patch, (RwFacePlace){ u + 1, v }),
                           offset_at (patch, (RwFacePlace){ u - 1, v }));
  RwVec3 along_v = rw_sub (offset_at (patch, (RwFacePlace){ u, v + 1 }),
                           offset_at (patch, (RwFacePlace){ u, v - 1 }));
  return rw_unit (rw_cross (along_u, along_v));
}

RwFacePlace
rw_patch_on_edge (RwCellKind kind, int edge, double along)
{
  static const RwFacePlace triangle[] = { { 0, 0 }, { 1, 0 }, { 0, 1 }, { 0, 0 } };
  static const RwFacePlace quad[] = { { 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 }, { 0, 0 } };
  const RwFacePlace *from = (rw_cell_shapes[kind].n_corners == 3 ? triangle : quad) + edge;
  return (RwFacePlace){ from[0].u + along * (from[1].u - from[0].u),
                        from[0].v + along * (from[1].v - from[0].v) };
}

gboolean
rw_patch_is_curved (const RwFacePatch *patch)
{
  const RwCellShape *shape = &rw_cell_shapes[patch->kind];
  for (int i = 0; patch->kind != shape->linear && i < shape->n_corners; i++)
    {
      RwVec3 from = patch->points[i], to = patch->points[(i + 1) % shape->n_corners];
      if (rw_distance2 (patch->points[shape->n_corners + i], rw_lerp (from, to, 0.5))
          > 1e-6 * rw_distance2 (from, to))
        return TRUE;
    }
  return FALSE;
}

static void
add_triangle (RwPatchGrid *grid, int a, int b, int c)
{
  guint8 *triangle = grid->triangles[grid->n_triangles++];
  triangle[0] = (guint8) a;
  triangle[1] = (guint8) b;
  triangle[2] = (guint8) c;
}

void
rw_patch_grid (RwCellKind kind, int divisions, RwPatchGrid *grid)
{
  int narrowing = rw_cell_shapes[kind].n_corners == 3;
  grid->n_places = grid->n_triangles = 0;
  for (int row = 0; row <= divisions; row++)
    {
      int length = divisions + 1 - narrowing * row;
      for (int column = 0; column < length; column++)
        {
          int here = grid->n_places++, above = here + length;
          grid->places[here] =
              (RwFacePlace){ (double) column / divisions, (double) row / divisions };
          if (row < divisions && column + 1 < length)
            add_triangle (grid, here, here + 1, above);
          if (row < divisions && column + 1 + narrowing < length)
            add_triangle (grid, here + 1, above + 1, above);
        }
    }
}

void
rw_patch_edge_distances (RwCellKind kind, RwFacePlace place, double distances[4])
{
  gboolean is_triangle = rw_cell_shapes[kind].n_corners == 3;
  distances[0] = place.u;
  distances[1] = place.v;
  distances[2] = is_triangle ? 1 - place.u - place.v : 1 - place.u;
  distances[3] = is_triangle ? 1 : 1 - place.v;
}
