#pragma once

/* The faces that can be seen when only some cells are drawn: skin, section and shells. */

#include "core/mesh/rw-adjacency.h"

typedef struct
{
  RwIndex cell;
  gint8 side;        /* Of a solid; RW_NONE where the cell is itself the face. */
  gboolean interior; /* A solid that is not drawn lies against it. */
} RwExposedFace;

/* RwExposedFace: the sides of @solids (RwIndex) that have a node in @wanted and lie against no
 * other of @drawn. These two have a flag for each node and cell. @solids are those of @drawn that
 * have a wanted node. */
GArray *rw_find_exposed_sides (const RwMesh *mesh, const GArray *solids, const guint8 *drawn,
                               const guint8 *wanted);

RwCellKind rw_exposed_face_nodes (const RwMesh *mesh, const RwExposedFace *face,
                                  RwIndex nodes[RW_MAX_SIDE_NODES]);

/* Drops the repeats that a collapsed cell has, and returns how many corners are left. */
int rw_distinct_corners (const RwIndex *nodes, int n_corners, RwIndex corners[4]);

typedef struct
{
  RwIndex nodes[3]; /* The ends, then the middle or RW_NONE. */
} RwCrease;

/* RwCrease: where @faces meet at a sharp angle, branch or end. */
GArray *rw_find_creases (const RwMesh *mesh, const GArray *faces);
