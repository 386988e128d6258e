#pragma once

/* The places of mid-side nodes. Quadratic cells are remeshed through their corners, and get these
 * last. */

#include "core/remesh/rw-extract.h"

typedef struct
{
  int ends[2];
  RwVec3 xyz;
  RwIndex node;         /* The old node that stays, or one of its twins; else RW_NONE. */
  guint8 old_dimension; /* Of the edge's carrier before the edit. */
  guint8 placed;
} RwMidside;

typedef struct RwMidsides RwMidsides;

/* Keeps the old nodes of untouched edges, puts new ones on the true surfaces, and pulls them back
 * where a Jacobian would turn negative. Fails where that is not enough. */
RwMidsides *rw_midsides_new (const RwExtract *extract, GError **error);
void rw_midsides_free (RwMidsides *middles);

const RwMidside *rw_midsides_get (RwMidsides *middles, int a, int b);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwMidsides, rw_midsides_free)
