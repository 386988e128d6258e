#pragma once

/* Kinds of cell and their local numbering, which is Abaqus's: corners first, then one node for each
 * edge in the order of `edges`, then face and body centres. Where Abaqus has no such cell or
 * differs by element type (line3: end, end, middle; pyramids; hex27) the numbering is VTK's.
 *
 * The first face of a solid, in node order, turns anticlockwise seen from the rest of the cell. */

#include <glib.h>

#define RW_MAX_CELL_NODES 27
#define RW_MAX_SIDE_NODES 9

typedef enum
{
  RW_CELL_POINT,
  RW_CELL_LINE2,
  RW_CELL_LINE3,
  RW_CELL_TRI3,
  RW_CELL_TRI6,
  RW_CELL_QUAD4,
  RW_CELL_QUAD8,
  RW_CELL_QUAD9,
  RW_CELL_TET4,
  RW_CELL_TET10,
  RW_CELL_PYR5,
  RW_CELL_PYR13,
  RW_CELL_WEDGE6,
  RW_CELL_WEDGE15,
  RW_CELL_HEX8,
  RW_CELL_HEX20,
  RW_CELL_HEX27,
  RW_CELL_OTHER, /* A solver's element with no shape that we know: any number of nodes up to 255. */
  RW_N_CELL_KINDS,
} RwCellKind;

typedef struct
{
  const char *name; /* "tet10" */
  int dimension;
  int n_nodes;
  int n_corners;
  int n_edges;
  int n_sides; /* Faces of a solid, edges of a shell; in the order of Abaqus's S1, S2... */
  RwCellKind linear;
  RwCellKind quadratic;
  const guint8 (*edges)[2];
} RwCellShape;

extern const RwCellShape rw_cell_shapes[RW_N_CELL_KINDS];

/* One side as a cell of its own, facing outward: fills @local with the owner's local node numbers.
 */
RwCellKind rw_cell_side (RwCellKind kind, int side, guint8 local[RW_MAX_SIDE_NODES]);

/* The local number of the node between two local corners, or -1. */
int rw_cell_middle (RwCellKind kind, int a, int b);
