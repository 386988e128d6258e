#include "render/rw-patch.h"

/* Where a quadrilateral's nodes stand on each axis: at its start, its end or its middle. */
static const guint8 quad_nodes[9][2] = { { 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 }, { 2, 0 },
                                         { 1, 2 }, { 2, 1 }, { 0, 2 }, { 2, 2 } };

void
rw_arc_weights (double along, double weights[3])
{
  weights[0] = (1 - along) * (1 - 2 * along);
  weights[1] = along * (2 * along - 1);
  weights[2] = 4 * along * (1 - along);
}

static void
triangle_weights (RwCellKind kind, RwPlace place, double *weights)
{
  const double linear[] = { 1 - place.u - place.v, place.u, place.v };
  for (int i = 0; i < 3; i++)
    {
      weights[i] = kind == RW_CELL_TRI3 ? linear[i] : linear[i] * (2 * linear[i] - 1);
      weights[3 + i] = 4 * linear[i] * linear[(i + 1) % 3];
    }
}

static void
quad_weights (RwCellKind kind, RwPlace place, double *weights)
{
  double by_u[3] = { 1 - place.u, place.u }, by_v[3] = { 1 - place.v, place.v };
  if (kind != RW_CELL_QUAD4)
    {
      rw_arc_weights (place.u, by_u);
      rw_arc_weights (place.v, by_v);
    }
  for (int i = 0; i < 9; i++)
    weights[i] = by_u[quad_nodes[i][0]] * by_v[quad_nodes[i][1]];

  /* Eight nodes are nine whose centre follows from the others. */
  for (int i = 0; kind == RW_CELL_QUAD8 && i < 8; i++)
    weights[i] += weights[8] * (i < 4 ? -0.25 : 0.5);
}

void
rw_patch_weights (RwCellKind kind, RwPlace place, double weights[RW_MAX_SIDE_NODES])
{
  if (rw_cell_shapes[kind].n_corners == 3)
    triangle_weights (kind, place, weights);
  else
    quad_weights (kind, place, weights);
}

/* From the first node, which keeps a plane far from the origin exactly flat. */
static RwVec3
offset_at (const RwPatch *patch, RwPlace place)
{
  double weights[RW_MAX_SIDE_NODES] = { 0 };
  rw_patch_weights (patch->kind, place, weights);
  RwVec3 offset = { 0 };
  for (int i = 1; i < rw_cell_shapes[patch->kind].n_nodes; i++)
    offset = rw_add_scaled (offset, rw_sub (patch->points[i], patch->points[0]), weights[i]);
  return offset;
}

RwVec3
rw_patch_point (const RwPatch *patch, RwPlace place)
{
  return rw_add (patch->points[0], offset_at (patch, place));
}

RwVec3
rw_patch_normal (const RwPatch *patch, RwPlace place)
{
  const RwVec3 *p = patch->points;
  if (patch->kind == RW_CELL_TRI3)
    return rw_unit (rw_cross (rw_sub (p[1], p[0]), rw_sub (p[2], p[0])));

  /* Just inside, since a collapsed or quarter-point corner has no tangents. Central differences
   * are exact for quadratics. */
  double u = 0.999 * place.u + 0.0004, v = 0.999 * place.v + 0.0004;
  RwVec3 along_u =
      rw_sub (offset_at (patch, (RwPlace){ u + 1, v }), offset_at (patch, (RwPlace){ u - 1, v }));
  RwVec3 along_v =
      rw_sub (offset_at (patch, (RwPlace){ u, v + 1 }), offset_at (patch, (RwPlace){ u, v - 1 }));
  return rw_unit (rw_cross (along_u, along_v));
}

RwPlace
rw_patch_on_edge (RwCellKind kind, int edge, double along)
{
  static const RwPlace triangle[] = { { 0, 0 }, { 1, 0 }, { 0, 1 }, { 0, 0 } };
  static const RwPlace quad[] = { { 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 }, { 0, 0 } };
  const RwPlace *from = (rw_cell_shapes[kind].n_corners == 3 ? triangle : quad) + edge;
  return (RwPlace){ from[0].u + along * (from[1].u - from[0].u),
                    from[0].v + along * (from[1].v - from[0].v) };
}

gboolean
rw_patch_is_curved (const RwPatch *patch)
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
          grid->places[here] = (RwPlace){ (double) column / divisions, (double) row / divisions };
          if (row < divisions && column + 1 < length)
            add_triangle (grid, here, here + 1, above);
          if (row < divisions && column + 1 + narrowing < length)
            add_triangle (grid, here + 1, above + 1, above);
        }
    }
}
