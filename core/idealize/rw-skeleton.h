#pragma once

/* A division as a discrete model for the mesher: the sheets, and the borders of the solids. */

#include "core/cad/rw-cad.h"
#include "core/idealize/rw-division.h"

typedef enum
{
  RW_PIECE_SHEET,
  RW_PIECE_SOLID,
  RW_PIECE_SKIN,  /* Of a solid, where the body's was. */
  RW_PIECE_FOOT,  /* Of a solid, where a wall was cut off it. */
  RW_PIECE_JOINT, /* The same for a bar. */
  RW_PIECE_INNER, /* Between two materials. */
  RW_PIECE_BAR,   /* These two are lines, and not the mesher's. */
  RW_PIECE_SPOKE,
} RwPieceKind;

/* What some elements stand for. Compared as bytes. */
typedef struct
{
  RwPieceKind kind;
  int owner; /* As in the division; for a joint or a spoke, the bar. */
  RwLabel label, cover;
  int dresses[2]; /* A sheet's two; the first for skin. */
} RwPiece;

/* Each group of the model is the piece of the same index, in @pieces. */
RwCad *rw_skeleton_new (const RwDivision *division, double size, GArray *pieces);

/* The index of @piece, which is appended where it is new. */
int rw_pieces_intern (GArray *pieces, RwPiece piece);
