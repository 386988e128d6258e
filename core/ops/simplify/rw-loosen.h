#pragma once

/* Frees a complex from its recognised surfaces, so that only groups, materials and the creases
 * between faces of standing divide it. */

#include "core/ops/simplify/rw-faces.h"
#include "core/remesh/rw-extract.h"

typedef struct
{
  RwComplex *complex;
  int *old_tags, *old_surfaces;       /* By original simplex. */
  GArray *kept_edges, *dropped_edges; /* int: original ones. */
  RwFaceRank *faces;                  /* By surface. */

  /* By vertex, with room for a stand-in for each of the original ones. */
  int n_original, vertex_room;
  double *radii;
  float *standings;    /* The highest among its faces. */
  GArray *star_starts; /* int, and one more: into `stars`. */
  GArray *stars;       /* int: the original triangles at each. */
} RwLoosening;

#define RW_FOREACH_OLD_TRIANGLE(loosening, vertex, s)                                              \
  for (int s##_rank = rw_index_at ((loosening)->star_starts, vertex), s;                           \
       s##_rank < rw_index_at ((loosening)->star_starts, (vertex) + 1)                             \
       && ((s) = rw_index_at ((loosening)->stars, s##_rank), TRUE);                                \
       s##_rank++)

/* Makes all triangles and edges loose, drops the edges that need not be kept, and pins the corners
 * of groups. @radii is by node. */
RwLoosening *rw_loosen (RwExtract *extract, const double *radii);
void rw_loosening_free (RwLoosening *loosening);

/* Adds a vertex at @p that is to stand for @vertex, on the face that @like is on. */
int rw_loosening_add_stand_in (RwLoosening *loosening, int vertex, int like, RwVec3 p);

/* Takes back the last, which nothing uses. */
void rw_loosening_drop_stand_in (RwLoosening *loosening);

gboolean rw_loosening_was_on (const RwLoosening *loosening, int vertex, int surface);

/* Ends the loosening: what lies on an old surface or curve gets it as carrier, for new mid-side
 * nodes. */
void rw_fasten (const RwLoosening *loosening);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwLoosening, rw_loosening_free)
