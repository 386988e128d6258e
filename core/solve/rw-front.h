#pragma once

/* The fronts of cracks: in each group whose name ends in _FRONT, the edges where two lips meet. */

#include "core/model/rw-model.h"

/* A corner node of a front. */
typedef struct
{
  RwIndex node;
  RwIndex middle;     /* On the edge to the next station, or RW_NONE. */
  int previous, next; /* Stations, or RW_NONE at an end. */
  int front, group;
  double along;
  RwVec3 ahead;  /* Unit: the way that the crack would grow. */
  RwVec3 normal; /* Unit: toward the material of the plus lip. */
} RwStation;

/* RwStation: front by front, each in the direction of `ahead` cross `normal`. A group with no such
 * edge adds to @warnings. */
GArray *rw_fronts_find (const RwModel *model, GPtrArray *warnings);
