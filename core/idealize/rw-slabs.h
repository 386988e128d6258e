#pragma once

/* Faces that lie back to back, found by sounding the material under the whole skin. */

#include "core/idealize/rw-body.h"

typedef struct
{
  RwVec3 at, inward;
  double area;
  double depth;
  int triangle, hit; /* Of the skin. */
  int slab;          /* RW_NONE where the two faces are not opposed. */
} RwSounding;

/* The material between two opposed faces. */
typedef struct
{
  int faces[2]; /* Bottom and top. */
  double area, thickness;
  int wall;
} RwSlab;

typedef struct
{
  const RwBody *body;
  GArray *soundings;    /* RwSounding, face by face. */
  int *first_soundings; /* By face, and one more. */
  GArray *slabs;        /* RwSlab */
  GHashTable *by_faces; /* A pair table. */
  GPtrArray *on_face;   /* By face: its slabs (int). */
} RwSlabs;

/* Where a point is in a slab, on the true surfaces. */
typedef struct
{
  double height; /* Above the middle. */
  double thickness;
  RwVec3 normal;
} RwLevel;

RwSlabs *rw_slabs_find (const RwBody *body);
void rw_slabs_free (RwSlabs *slabs);

RwLevel rw_slab_level (const RwSlabs *slabs, int slab, RwVec3 p);

/* The slab between two triangles of the skin, which may be RW_NONE; or RW_NONE. */
int rw_slabs_between (const RwSlabs *slabs, int triangle, int other);

static inline RwSlab *
rw_slab (const RwSlabs *slabs, int slab)
{
  return &g_array_index (slabs->slabs, RwSlab, slab);
}

static inline const RwSounding *
rw_sounding (const RwSlabs *slabs, int sounding)
{
  return &g_array_index (slabs->soundings, RwSounding, sounding);
}

static inline const GArray *
rw_slabs_on_face (const RwSlabs *slabs, int face)
{
  return g_ptr_array_index (slabs->on_face, face);
}

#define RW_FOREACH_SOUNDING(slabs, face, i)                                                        \
  for (int i = (slabs)->first_soundings[face]; (i) < (slabs)->first_soundings[(face) + 1]; (i)++)
