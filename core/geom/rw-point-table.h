#pragma once

/* A GHashTable whose keys are borrowed points (RwVec3 *), equal where they are in exactly one
 * place. */

#include <string.h>

#include "core/geom/rw-vec3.h"

static inline guint
rw_point_hash (gconstpointer data)
{
  const RwVec3 *p = data;
  /* Adding zero turns -0 into 0. */
  double mixed = p->x + 0.7548776662466927 * p->y + 0.5698402909980532 * p->z + 0.0;
  guint64 bits;
  memcpy (&bits, &mixed, sizeof bits);
  return (guint) (bits * 0x9E3779B97F4A7C15U >> 32);
}

static inline gboolean
rw_point_equal (gconstpointer a, gconstpointer b)
{
  return rw_equal (*(const RwVec3 *) a, *(const RwVec3 *) b);
}
static inline GHashTable *
rw_point_table_new (void)
{
  return g_hash_table_new (rw_point_hash, rw_point_equal);
}
