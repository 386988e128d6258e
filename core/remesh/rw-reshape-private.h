#pragma once

#include "core/remesh/rw-reshape.h"

/* One triangle of a piece. */
typedef struct
{
  int triangle;
  const RwSkinPiece *piece;
  int old_surface;
} RwPieceTriangle;

/* The complex's index of a surface of the RwReshape. */
static inline int
rw_reshape_surface (const RwComplex *complex, int surface)
{
  return complex->first_tool_surface + surface;
}

/* Imprints the pieces' bounds, and returns their RwPieceTriangles. */
GArray *rw_outline_pieces (RwComplex *complex, GError **error);

/* Gives the edges of the retagged @triangles the curves that they must go to. */
gboolean rw_retag_piece_edges (RwComplex *complex, const GArray *triangles, GError **error);

/* Brings all stray vertices home in small steps, while the cells around them adapt. */
gboolean rw_morph (RwComplex *complex, const RwTask *task, GError **error);
