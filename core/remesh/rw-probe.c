#include "core/remesh/rw-probe.h"

#include "core/mesh/rw-measure.h"

typedef struct
{
  int n_corners;
  RwVec3 corners[4];
} Piece;

static RwVec3
centre_of (const RwVec3 *corners, int n_corners)
{
  RwVec3 centre = corners[0];
  for (int i = 1; i < n_corners; i++)
    centre = rw_lerp (centre, corners[i], 1.0 / (i + 1));
  return centre;
}

/* Halves the longest edge, and returns its length. */
static double
halve (const Piece *piece, Piece halves[2])
{
  int a = 0, b = 1;
  for (int i = 0; i < piece->n_corners; i++)
    for (int j = 0; j < i; j++)
      if (rw_distance2 (piece->corners[i], piece->corners[j])
          > rw_distance2 (piece->corners[a], piece->corners[b]))
        {
          a = i;
          b = j;
        }
  halves[0] = halves[1] = *piece;
  halves[0].corners[a] = halves[1].corners[b] = rw_lerp (piece->corners[a], piece->corners[b], 0.5);
  return rw_distance (piece->corners[a], piece->corners[b]);
}

static gboolean
piece_touches (const RwTool *tool, const Piece *piece, double tolerance)
{
  Piece halves[2];
  double longest = halve (piece, halves),
         distance = fabs (rw_tool_distance (tool, centre_of (piece->corners, piece->n_corners)));
  if (distance < tolerance || !(distance < 0.75 * longest))
    return distance < tolerance;
  return piece_touches (tool, &halves[0], tolerance) || piece_touches (tool, &halves[1], tolerance);
}

gboolean
rw_tool_touches (const RwTool *tool, RwCellKind kind, const RwVec3 *corners)
{
  const RwCellShape *shape = &rw_cell_shapes[kind];
  RwVec3 centre = centre_of (corners, shape->n_corners);
  double size = 0;
  for (int i = 0; i < shape->n_corners; i++)
    size = fmax (size, 2 * rw_distance (centre, corners[i]));

  /* The cell is the cones from its centre over its sides. */
  for (int side = 0; side < shape->n_sides && size > 0; side++)
    {
      guint8 local[RW_MAX_SIDE_NODES];
      int n = rw_cell_shapes[rw_cell_side (kind, side, local)].n_corners;
      for (int i = 0; i < MAX (n - 2, 1); i++)
        {
          Piece cone = { shape->dimension + 1,
                         { centre, corners[local[0]], corners[local[i + 1]],
                           corners[local[MIN (i + 2, n - 1)]] } };
          if (piece_touches (tool, &cone, 0.01 * size))
            return TRUE;
        }
    }
  return FALSE;
}

static double
count_in (const RwTool *tool, RwCellKind kind, const Piece *piece, double limit)
{
  Piece halves[2];
  double longest = halve (piece, halves),
         size = rw_tool_size_limit (tool, centre_of (piece->corners, piece->n_corners));
  double least = fmax (size - tool->grading * longest / 2, fmin (tool->size, tool->rim_size));
  if (longest < 10 * least)
    {
      /* The volume and area of regular cells. */
      double measure =
          kind == RW_CELL_TET4 ? size * size * size / (6 * G_SQRT2) : size * size * sqrt (3) / 4;
      return fabs (rw_cell_measure (kind, piece->corners)) / measure;
    }
  double count = count_in (tool, kind, &halves[0], limit);
  return count > limit ? count : count + count_in (tool, kind, &halves[1], limit - count);
}

double
rw_tool_count_cells (const RwTool *tool, RwCellKind kind, const RwVec3 *corners, double limit)
{
  Piece piece = { .n_corners = rw_cell_shapes[kind].n_corners };
  for (int i = 0; i < piece.n_corners; i++)
    piece.corners[i] = corners[i];
  return count_in (tool, kind, &piece, limit);
}
