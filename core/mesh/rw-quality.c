#include "core/mesh/rw-quality.h"

#include "core/geom/rw-simplex.h"

/* Each corner, then its neighbours in right-handed order. A pyramid's apex has four, so is left
 * out. */
/* clang-format off */
static const guint8 pyr_corners[][4] = { { 0, 1, 3, 4 }, { 1, 2, 0, 4 }, { 2, 3, 1, 4 }, { 3, 0, 2, 4 } };
static const guint8 wedge_corners[][4] = { { 0, 1, 2, 3 }, { 1, 2, 0, 4 }, { 2, 0, 1, 5 },
                                           { 3, 5, 4, 0 }, { 4, 3, 5, 1 }, { 5, 4, 3, 2 } };
static const guint8 hex_corners[][4] = { { 0, 1, 3, 4 }, { 1, 2, 0, 5 }, { 2, 3, 1, 6 }, { 3, 0, 2, 7 },
                                         { 4, 7, 5, 0 }, { 5, 4, 6, 1 }, { 6, 5, 7, 2 }, { 7, 6, 4, 3 } };
/* clang-format on */

/* The Q of a regular cell's corner. */
#define SQUARE_CORNER 0.7174389352143009
#define CUBE_CORNER 0.7320508075688772
#define PYRAMID_CORNER 0.6563387984470709
#define WEDGE_CORNER 0.7161782905632391

/* The corners of a collapsed edge do not count: decks make wedges and triangles that way. */
static double
solid_quality (const RwVec3 *points, const guint8 (*corners)[4], int n_corners, double regular)
{
  double worst = INFINITY;
  for (int i = 0; i < n_corners; i++)
    {
      RwVec3 a = points[corners[i][0]], b = points[corners[i][1]];
      RwVec3 c = points[corners[i][2]], d = points[corners[i][3]];
      if (!rw_equal (a, b) && !rw_equal (a, c) && !rw_equal (a, d))
        worst = fmin (worst, rw_tet_quality (a, b, c, d) / regular);
    }
  return isinf (worst) ? 0 : fmin (worst, 1);
}

static double
quadrilateral_quality (const RwVec3 *points)
{
  RwVec3 normal = rw_cross (rw_sub (points[2], points[0]), rw_sub (points[3], points[1]));
  double worst = INFINITY;
  for (int i = 0; i < 4; i++)
    {
      RwVec3 a = points[i], b = points[(i + 1) % 4], c = points[(i + 3) % 4];
      if (!rw_equal (a, b) && !rw_equal (a, c))
        worst = fmin (worst, copysign (rw_triangle_quality (a, b, c) / SQUARE_CORNER,
                                       rw_dot (rw_triangle_normal (a, b, c), normal)));
    }
  return isinf (worst) ? 0 : fmin (worst, 1);
}

double
rw_cell_quality (RwCellKind kind, const RwVec3 *points)
{
  switch (rw_cell_shapes[kind].linear)
    {
    case RW_CELL_TRI3:
      return rw_triangle_quality (points[0], points[1], points[2]);
    case RW_CELL_QUAD4:
      return quadrilateral_quality (points);
    case RW_CELL_TET4:
      return rw_tet_quality (points[0], points[1], points[2], points[3]);
    case RW_CELL_PYR5:
      return solid_quality (points, pyr_corners, G_N_ELEMENTS (pyr_corners), PYRAMID_CORNER);
    case RW_CELL_WEDGE6:
      return solid_quality (points, wedge_corners, G_N_ELEMENTS (wedge_corners), WEDGE_CORNER);
    case RW_CELL_HEX8:
      return solid_quality (points, hex_corners, G_N_ELEMENTS (hex_corners), CUBE_CORNER);
    default:
      return 1;
    }
}

double
rw_mesh_cell_quality (const RwMesh *mesh, RwIndex cell)
{
  RwVec3 points[G_MAXUINT8];
  rw_mesh_cell_points (mesh, cell, points);
  return rw_cell_quality (mesh->cells[cell].kind, points);
}

void
rw_quality_add (RwQuality *quality, double q)
{
  quality->worst = quality->count == 0 ? q : MIN (quality->worst, q);
  quality->mean += (q - quality->mean) / (double) ++quality->count;
}

RwQuality
rw_mesh_quality (const RwMesh *mesh, int dimension)
{
  RwQuality quality = { 0 };
  RW_FOREACH_CELL (mesh, cell)
    if (rw_mesh_cell_shape (mesh, cell)->dimension == dimension && !rw_mesh_is_mark (mesh, cell))
      rw_quality_add (&quality, rw_mesh_cell_quality (mesh, cell));
  return quality;
}
