#pragma once

#include "core/remesh/join/rw-pit.h"

typedef struct
{
  RwVec3 corners[4];
  int tag, part;
} RwOldTet;

typedef struct
{
  int edge;
  int tag; /* RW_NONE for an edge that is only there to be frozen. */
} RwThaw;

struct RwPit
{
  RwComplex *complex;
  const RwContact *contact;
  GArray *old_tets; /* RwOldTet */
  GArray *walls;    /* int: three vertices each, turning out of the pit. */
  GArray *inner[2]; /* int, by part: the vertices that the digging left without any simplex. */
  GArray *frozen;   /* int: vertices. */
  GArray *thaws;    /* RwThaw */
};
