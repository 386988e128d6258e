#pragma once

/* How the faces round a detail grow together when it goes: the *seams* in which they will meet, and
 * the *knots* at which those end. Faces and vertices are numbered as the caller likes. */

#include "core/details/rw-track.h"
#include "core/mesh/rw-indices.h"

/* An edge of the detail's border, which has the detail on its left. */
typedef struct
{
  int from, to;
  RwVec3 at;          /* Of `from`. */
  int face;           /* Beyond it. */
  gboolean is_spring; /* That face is one that a blend rests on. */
  /* Of the edge that arrives at `from` between two faces: its direction, or zero; and the inner
   * face that it borders, or NULL. */
  RwVec3 heading;
  const RwSurface *inner;
} RwRimEdge;

typedef struct
{
  RwVec3 at;
  int vertex; /* Of the rim; RW_NONE for a new corner. */
} RwScarKnot;

typedef struct
{
  int knots[2]; /* RW_NONE for a closed one. One on the rim comes first. */
  int faces[2]; /* Left and right. */
  RwTrack track;
  GArray *guide; /* RwVec3: roughly its way. */
} RwSeam;

typedef const RwSurface *(*RwSurfaceOfFace) (gconstpointer data, int face);

typedef struct
{
  GArray *knots; /* RwScarKnot */
  GArray *seams; /* RwSeam */
  RwSurfaceOfFace surface_of;
  gconstpointer data;
  RwVec3 trouble; /* Where it failed. */
} RwScar;

RwScar *rw_scar_new (RwSurfaceOfFace surface_of, gconstpointer data);
void rw_scar_free (RwScar *scar);

/* For a mouth or a root: the RwRimEdges of one loop, in order. The edges that arrive at it go on
 * until they meet, the nearest two first. FALSE where they do not. */
gboolean rw_scar_close_loop (RwScar *scar, const GArray *rim);

/* For a blend: each support takes the part of it that is nearest, and the borders of those parts
 * become seams. @corners has three vertices for each triangle, and @places their RwVec3s. @rim has
 * all its RwRimEdges, in any order. FALSE where the faces at a knot do not meet within @reach. */
gboolean rw_scar_share_out (RwScar *scar, const GArray *corners, const GArray *places,
                            const GArray *rim, double reach);

int rw_scar_add_knot (RwScar *scar, RwVec3 at, int vertex);

/* Takes the guide. */
void rw_scar_add_seam (RwScar *scar, RwSeam seam);

/* The track of the edge that arrives where @edge starts, after the face @before. */
RwTrack rw_scar_track_at (const RwScar *scar, int before, const RwRimEdge *edge, double scale);

static inline RwScarKnot *
rw_scar_knot (const RwScar *scar, int knot)
{
  return &g_array_index (scar->knots, RwScarKnot, knot);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwScar, rw_scar_free)
