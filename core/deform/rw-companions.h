#pragma once

/* The faces that must go with a moved one, lest the part tear or kink: those that continue it
 * tangentially, the rest of a hole, and the blends along its border. */

#include "core/deform/rw-footing.h"

typedef enum
{
  RW_PART_STAYS,
  RW_PART_MOVES,
  RW_PART_RIDES, /* A blend: it keeps its distance from the faces that it joins. */
} RwPartKind;

typedef struct
{
  RwPartKind kind;
  int side;         /* Of one that moves: 1 or -1 as the offset goes with its normal, or 0. */
  GArray *supports; /* Of one that rides: patches (int), the moved ones first. */
} RwPart;

/* RwPart, by id of the footings. @patch may be a fence, which moves alone. With @shifts, the face
 * is not just offset. */
GArray *rw_companions_find (const RwFootings *footings, int patch, int side, gboolean shifts);

/* 1 where the normal of the facet's surface is its own, else -1. */
int rw_footing_side (const RwFootings *footings, const RwFooting *facet);
