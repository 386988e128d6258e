#include "core/mesh/rw-cell.h"

/* clang-format off */
static const guint8 line_edges[][2] = { { 0, 1 } };
static const guint8 quad_edges[][2] = { { 0, 1 }, { 1, 2 }, { 2, 3 }, { 3, 0 } };
static const guint8 tet_edges[][2] = { { 0, 1 }, { 1, 2 }, { 2, 0 }, { 0, 3 }, { 1, 3 }, { 2, 3 } };
static const guint8 pyr_edges[][2] = { { 0, 1 }, { 1, 2 }, { 2, 3 }, { 3, 0 },
                                       { 0, 4 }, { 1, 4 }, { 2, 4 }, { 3, 4 } };
static const guint8 wedge_edges[][2] = { { 0, 1 }, { 1, 2 }, { 2, 0 }, { 3, 4 }, { 4, 5 }, { 5, 3 },
                                         { 0, 3 }, { 1, 4 }, { 2, 5 } };
static const guint8 hex_edges[][2] = { { 0, 1 }, { 1, 2 }, { 2, 3 }, { 3, 0 }, { 4, 5 }, { 5, 6 },
                                       { 6, 7 }, { 7, 4 }, { 0, 4 }, { 1, 5 }, { 2, 6 }, { 3, 7 } };

/* The number of corners, then the corners. */
static const guint8 tet_faces[][5] = { { 3, 0, 2, 1 }, { 3, 0, 1, 3 }, { 3, 1, 2, 3 }, { 3, 0, 3, 2 } };
static const guint8 pyr_faces[][5] = { { 4, 0, 3, 2, 1 }, { 3, 0, 1, 4 }, { 3, 1, 2, 4 },
                                       { 3, 2, 3, 4 }, { 3, 3, 0, 4 } };
static const guint8 wedge_faces[][5] = { { 3, 0, 2, 1 }, { 3, 3, 4, 5 }, { 4, 0, 1, 4, 3 },
                                         { 4, 1, 2, 5, 4 }, { 4, 2, 0, 3, 5 } };
static const guint8 hex_faces[][5] = { { 4, 0, 3, 2, 1 }, { 4, 4, 5, 6, 7 }, { 4, 0, 1, 5, 4 },
                                       { 4, 1, 2, 6, 5 }, { 4, 2, 3, 7, 6 }, { 4, 3, 0, 4, 7 } };
static const guint8 hex_face_centres[] = { 24, 25, 22, 21, 23, 20 };

const RwCellShape rw_cell_shapes[RW_N_CELL_KINDS] = {
  { "point",   0,  1, 1,  0, 0, RW_CELL_POINT,  RW_CELL_POINT,   NULL },
  { "line2",   1,  2, 2,  1, 0, RW_CELL_LINE2,  RW_CELL_LINE3,   line_edges },
  { "line3",   1,  3, 2,  1, 0, RW_CELL_LINE2,  RW_CELL_LINE3,   line_edges },
  { "tri3",    2,  3, 3,  3, 3, RW_CELL_TRI3,   RW_CELL_TRI6,    tet_edges },
  { "tri6",    2,  6, 3,  3, 3, RW_CELL_TRI3,   RW_CELL_TRI6,    tet_edges },
  { "quad4",   2,  4, 4,  4, 4, RW_CELL_QUAD4,  RW_CELL_QUAD8,   quad_edges },
  { "quad8",   2,  8, 4,  4, 4, RW_CELL_QUAD4,  RW_CELL_QUAD8,   quad_edges },
  { "quad9",   2,  9, 4,  4, 4, RW_CELL_QUAD4,  RW_CELL_QUAD9,   quad_edges },
  { "tet4",    3,  4, 4,  6, 4, RW_CELL_TET4,   RW_CELL_TET10,   tet_edges },
  { "tet10",   3, 10, 4,  6, 4, RW_CELL_TET4,   RW_CELL_TET10,   tet_edges },
  { "pyr5",    3,  5, 5,  8, 5, RW_CELL_PYR5,   RW_CELL_PYR13,   pyr_edges },
  { "pyr13",   3, 13, 5,  8, 5, RW_CELL_PYR5,   RW_CELL_PYR13,   pyr_edges },
  { "wedge6",  3,  6, 6,  9, 5, RW_CELL_WEDGE6, RW_CELL_WEDGE15, wedge_edges },
  { "wedge15", 3, 15, 6,  9, 5, RW_CELL_WEDGE6, RW_CELL_WEDGE15, wedge_edges },
  { "hex8",    3,  8, 8, 12, 6, RW_CELL_HEX8,   RW_CELL_HEX20,   hex_edges },
  { "hex20",   3, 20, 8, 12, 6, RW_CELL_HEX8,   RW_CELL_HEX20,   hex_edges },
  { "hex27",   3, 27, 8, 12, 6, RW_CELL_HEX8,   RW_CELL_HEX27,   hex_edges },
  { "other",   0,  0, 0,  0, 0, RW_CELL_OTHER,  RW_CELL_OTHER,   NULL },
};
/* clang-format on */

int
rw_cell_middle (RwCellKind kind, int a, int b)
{
  const RwCellShape *shape = &rw_cell_shapes[kind];
  if (kind == shape->linear)
    return -1;
  for (int i = 0; i < shape->n_edges; i++)
    if ((shape->edges[i][0] == a && shape->edges[i][1] == b)
        || (shape->edges[i][0] == b && shape->edges[i][1] == a))
      return shape->n_corners + i;
  return -1;
}

static const guint8 *
face_corners (RwCellKind kind, int side)
{
  switch (rw_cell_shapes[kind].linear)
    {
    case RW_CELL_TET4:
      return tet_faces[side];
    case RW_CELL_PYR5:
      return pyr_faces[side];
    case RW_CELL_WEDGE6:
      return wedge_faces[side];
    default:
      return hex_faces[side];
    }
}

RwCellKind
rw_cell_side (RwCellKind kind, int side, guint8 local[RW_MAX_SIDE_NODES])
{
  const RwCellShape *shape = &rw_cell_shapes[kind];
  if (shape->dimension == 2)
    {
      local[0] = shape->edges[side][0];
      local[1] = shape->edges[side][1];
      local[2] = (guint8) (shape->n_corners + side);
      return kind == shape->linear ? RW_CELL_LINE2 : RW_CELL_LINE3;
    }

  const guint8 *face = face_corners (kind, side);
  int n = face[0];
  for (int i = 0; i < n; i++)
    local[i] = face[1 + i];
  if (kind == shape->linear)
    return n == 3 ? RW_CELL_TRI3 : RW_CELL_QUAD4;
  for (int i = 0; i < n; i++)
    local[n + i] = (guint8) rw_cell_middle (kind, face[1 + i], face[1 + (i + 1) % n]);
  if (kind != RW_CELL_HEX27)
    return n == 3 ? RW_CELL_TRI6 : RW_CELL_QUAD8;
  local[8] = hex_face_centres[side];
  return RW_CELL_QUAD9;
}
