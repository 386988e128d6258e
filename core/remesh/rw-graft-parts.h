#pragma once

/* What a graft is made of. A *face* is the triangles of one tag, turned so that they point out of
 * the material. */

#include "core/remesh/rw-tag.h"

/* Twice the tag, plus one where the simplices turn against the face. An inner face has both. */
typedef int RwGraftFace;

/* The faces at an edge. The first has it in its own turn, and so has the last, which lies inside
 * the material. RW_NONE for none. */
typedef enum
{
  RW_WING_LEFT,
  RW_WING_RIGHT,
  RW_WING_INNER,
  RW_N_WINGS
} RwWing;

typedef struct
{
  int ends[2];
  RwGraftFace wings[RW_N_WINGS]; /* Of a new edge: only those that are to be paved up to it. */
  RwVec3 middle;                 /* On its true curve. */
  int tag;                       /* Of an edge whose groups it has, or RW_NONE. */
  gboolean turned;               /* It runs against the edges of that tag. */
} RwGraftEdge;

typedef struct
{
  int v[3]; /* In its face's turn. */
  RwGraftFace face;
  int bodies[2]; /* The tags of the tetrahedra behind and ahead; RW_NONE for none. */
} RwGraftTriangle;
