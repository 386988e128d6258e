#pragma once

/* Draws a model as a look shows it, or just what belongs to some of its nodes. */

#include "render/rw-look.h"
#include "render/rw-piece.h"

/* Chosen for a whole scene, and kept by those that follow it, so that their pieces fit together. */
typedef struct
{
  RwVec3 origin;
  int divisions;     /* Of a curved edge. */
  guint piece_nodes; /* The most in one piece. */
} RwGrain;

typedef struct
{
  const RwModel *model;
  const RwLook *look;
  const GArray *swatches;
  const RwLabelLook *labels;
  const RwVec3 *opening; /* By node, or NULL. */
} RwBrush;

/* Appends to @pieces (RwPiece) what belongs to @nodes (RwIndex, each once), at their cost. With
 * NULL it draws all, and chooses the divisions and the size of pieces. */
void rw_brush_draw (const RwBrush *brush, const GArray *nodes, RwGrain *grain, GPtrArray *pieces);

/* The node that a cell of less than two dimensions belongs to. */
RwIndex rw_slender_cell_owner (const RwMesh *mesh, RwIndex cell);
