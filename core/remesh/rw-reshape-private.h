#pragma once

#include "core/geom/rw-simplex.h"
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

static inline RwVec3
rw_facet_normal (const RwComplex *complex, int triangle)
{
  const int *v = complex->simplices[triangle].v;
  return rw_triangle_normal (rw_position (complex, v[0]), rw_position (complex, v[1]),
                             rw_position (complex, v[2]));
}

static inline gboolean
rw_is_on_patches (const RwComplex *complex, int triangle, const GArray *patches)
{
  RW_FOREACH_INDEX (patches, patch)
    if (patch == rw_tag_of (complex, triangle)->surfaces[0])
      return TRUE;
  return FALSE;
}

/* Imprints the pieces' bounds, and returns their RwPieceTriangles. */
GArray *rw_outline_pieces (RwComplex *complex, GError **error);

/* Gives the edges of the retagged @triangles the curves that they must go to. */
gboolean rw_retag_piece_edges (RwComplex *complex, const GArray *triangles, GError **error);

/* Brings all stray vertices home in small steps, while the cells around them adapt. */
gboolean rw_morph (RwComplex *complex, const RwTask *task, GError **error);
