#pragma once

/* Splits cells into tetrahedra and triangles that match: each quadrilateral face gets one diagonal,
 * and each solid becomes the cone from one point over its faces. */

#include "core/base/rw-task.h"
#include "core/mesh/rw-mesh.h"

/* Stands for a new node in the middle of a solid that no corner can see all of. */
#define RW_SPLIT_CENTRE (-2)

typedef struct
{
  int count;
  RwIndex corners[12][4];
} RwPieces;

typedef struct RwSplit RwSplit;

/* Chooses the diagonals. Fails only by cancellation. */
RwSplit *rw_split_new (const RwMesh *mesh, const RwTask *task, GError **error);
void rw_split_free (RwSplit *split);

gboolean rw_split_applies (RwCellKind kind);

/* There are no pieces where some would be flat or inverted. */
void rw_split_cell (const RwSplit *split, RwIndex cell, RwPieces *pieces);

/* The mean of a cell's distinct corners. */
RwVec3 rw_split_centre (const RwMesh *mesh, RwIndex cell);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwSplit, rw_split_free)
