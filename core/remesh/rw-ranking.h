#pragma once

/* Work lists that are taken in order of a key, the least first. Ties fall by index, so results
 * repeat. */

#include <glib.h>

typedef struct
{
  float key;
  int a, b; /* A vertex, a simplex, or the ends of an edge. */
} RwRanked;

static inline GArray *
rw_ranking_new (void)
{
  return g_array_new (FALSE, FALSE, sizeof (RwRanked));
}

static inline void
rw_ranking_add (GArray *ranking, double key, int a, int b)
{
  RwRanked item = { (float) key, a, b };
  g_array_append_val (ranking, item);
}

static inline int
rw_ranked_compare (gconstpointer first, gconstpointer second)
{
  const RwRanked *x = first, *y = second;
  return x->key != y->key ? (x->key < y->key ? -1 : 1) : x->a != y->a ? x->a - y->a : x->b - y->b;
}

static inline GArray *
rw_ranking_sort (GArray *ranking)
{
  g_array_sort (ranking, rw_ranked_compare);
  return ranking;
}

static inline RwRanked
rw_ranked (const GArray *ranking, guint i)
{
  return g_array_index (ranking, RwRanked, i);
}
