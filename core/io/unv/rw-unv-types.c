#include "core/io/unv/rw-unv.h"

#define N_SURFACE_KINDS 4

/* Descriptors by family, the usual one first: shells, plane stress, plane strain, plates, membranes
 * and solids of revolution. */
static const RwCellKind surface_kinds[N_SURFACE_KINDS] = { RW_CELL_TRI3, RW_CELL_TRI6,
                                                           RW_CELL_QUAD4, RW_CELL_QUAD8 };
static const int surfaces[][N_SURFACE_KINDS] = {
  { 91, 92, 94, 95 }, { 41, 42, 44, 45 }, { 51, 52, 54, 55 },
  { 61, 62, 64, 65 }, { 74, 72, 71, 75 }, { 81, 82, 84, 85 },
};

/* The format's own list has no pyramids; Salome takes the number of the cubic wedge for one of
 * thirteen nodes, and has none of five. */
static const int usual[RW_N_CELL_KINDS] = {
  [RW_CELL_POINT] = 161,   [RW_CELL_LINE2] = 11, [RW_CELL_LINE3] = 24,  [RW_CELL_TET4] = 111,
  [RW_CELL_TET10] = 118,   [RW_CELL_PYR5] = 312, [RW_CELL_PYR13] = 114, [RW_CELL_WEDGE6] = 112,
  [RW_CELL_WEDGE15] = 113, [RW_CELL_HEX8] = 115, [RW_CELL_HEX20] = 116,
};

gboolean
rw_unv_is_beam (int descriptor)
{
  return descriptor >= 11 && descriptor <= 32;
}

static int
dimension_of (int descriptor)
{
  if (rw_unv_is_beam (descriptor) || descriptor == 171 || descriptor == 172)
    return 1;
  if (descriptor >= 41 && descriptor <= 96)
    return 2;
  if ((descriptor >= 101 && descriptor <= 119) || descriptor == usual[RW_CELL_PYR5])
    return 3;
  return descriptor == usual[RW_CELL_POINT] ? 0 : RW_NONE;
}

/* By the count of nodes, as writers differ: Salome's three-node edge is a "tapered beam". */
RwCellKind
rw_unv_kind (int descriptor, int n_nodes)
{
  /* Nine nodes are a cubic triangle, and a thick parabolic wedge has none half way up. */
  for (RwCellKind kind = 0; kind < RW_CELL_HEX27; kind++)
    if (kind != RW_CELL_QUAD9 && rw_cell_shapes[kind].dimension == dimension_of (descriptor)
        && rw_cell_shapes[kind].n_nodes == n_nodes)
      return kind;
  return RW_CELL_OTHER;
}

int
rw_unv_descriptor (int example, RwCellKind kind)
{
  gsize family = 0;
  for (gsize i = 0; i < G_N_ELEMENTS (surfaces) * N_SURFACE_KINDS; i++)
    if (surfaces[i / N_SURFACE_KINDS][i % N_SURFACE_KINDS] == example)
      family = i / N_SURFACE_KINDS;
  for (int i = 0; i < N_SURFACE_KINDS; i++)
    if (surface_kinds[i] == kind)
      return surfaces[family][i];
  return usual[kind];
}

/* The format walks round each layer of a cell, mid-side nodes in passing, from the bottom up. */
const guint8 *
rw_unv_node_order (RwCellKind kind)
{
  /* clang-format off */
  static const guint8 line3[] = { 0, 2, 1 };
  static const guint8 tri6[] = { 0, 3, 1, 4, 2, 5 };
  static const guint8 quad8[] = { 0, 4, 1, 5, 2, 6, 3, 7 };
  static const guint8 tet10[] = { 0, 4, 1, 5, 2, 6,  7, 8, 9,  3 };
  static const guint8 pyr13[] = { 0, 5, 1, 6, 2, 7, 3, 8,  9, 10, 11, 12,  4 };
  static const guint8 wedge15[] = { 0, 6, 1, 7, 2, 8,  12, 13, 14,  3, 9, 4, 10, 5, 11 };
  static const guint8 hex20[] = { 0, 8, 1, 9, 2, 10, 3, 11,  16, 17, 18, 19,
                                  4, 12, 5, 13, 6, 14, 7, 15 };
  static const guint8 *const orders[RW_N_CELL_KINDS] = {
    [RW_CELL_LINE3] = line3, [RW_CELL_TRI6] = tri6, [RW_CELL_QUAD8] = quad8,
    [RW_CELL_TET10] = tet10, [RW_CELL_PYR13] = pyr13, [RW_CELL_WEDGE15] = wedge15,
    [RW_CELL_HEX20] = hex20,
  };
  /* clang-format on */
  return orders[kind];
}
