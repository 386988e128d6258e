#pragma once

/* A GHashTable from two indices in either order, such as an edge's ends, to a third. */

#include <glib.h>

G_STATIC_ASSERT (sizeof (gpointer) == sizeof (guint64));

static inline gpointer
rw_pair_key (int a, int b)
{
  return GSIZE_TO_POINTER ((gsize) (guint32) MIN (a, b) << 32 | (guint32) MAX (a, b));
}
static inline guint
rw_pair_hash (gconstpointer key)
{
  return (guint) (GPOINTER_TO_SIZE (key) * 0x9E3779B97F4A7C15U >> 32);
}
static inline GHashTable *
rw_pair_table_new (void)
{
  return g_hash_table_new (rw_pair_hash, NULL);
}

/* -1 where the pair is not in it. */
static inline int
rw_pair_table_find (GHashTable *table, int a, int b)
{
  return GPOINTER_TO_INT (g_hash_table_lookup (table, rw_pair_key (a, b))) - 1;
}
static inline void
rw_pair_table_set (GHashTable *table, int a, int b, int value)
{
  g_hash_table_insert (table, rw_pair_key (a, b), GINT_TO_POINTER (value + 1));
}
