#pragma once

/* What Rework and its TetGen helper send each other, on the helper's standard input and output: a
 * header, three doubles for each point, then the cells as ints. Triangles go in; all points, old
 * ones first, and the tetrahedra come back. */

typedef struct
{
  int n_points;
  int n_cells;
} RwTetgenHeader;

/* The helper's exit status: TetGen's own codes, and one for a broken message. */
typedef enum
{
  RW_TETGEN_OUT_OF_MEMORY = 1,
  RW_TETGEN_SELF_INTERSECTION = 3,
  RW_TETGEN_TINY_FEATURE = 4,
  RW_TETGEN_CLOSE_FACETS = 5,
  RW_TETGEN_BAD_MESSAGE = 64,
} RwTetgenStatus;
