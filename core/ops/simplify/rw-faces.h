#pragma once

/* Which recognised faces give a part its shape, and which are details within the envelope. */

#include "core/remesh/rw-complex.h"

typedef struct
{
  /* Its area, if the envelope's radius cannot span its width and it has no host; else 0. */
  double standing;
  /* A larger face of standing, which it joins by itself or through other such details, and from
   * whose surface it strays by less than the radius. Or RW_NONE. */
  int host;
} RwFaceRank;

/* By surface. @surfaces gives each triangle's, and @radii is by vertex. Neighbours must turn alike.
 */
RwFaceRank *rw_rank_faces (const RwComplex *complex, const int *surfaces, const double *radii);
