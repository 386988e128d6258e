#pragma once

/* Places in a mesh's arrays, and lists of them. */

#include <glib.h>

typedef gint32 RwIndex;

#define RW_NONE (-1)

static inline GArray *
rw_indices_new (void)
{
  return g_array_new (FALSE, FALSE, sizeof (RwIndex));
}

static inline RwIndex
rw_index_at (const GArray *indices, guint i)
{
  return g_array_index (indices, RwIndex, i);
}

/* @seen has a flag for each index. */
static inline void
rw_indices_add_once (GArray *indices, guint8 *seen, RwIndex index)
{
  if (!seen[index])
    g_array_append_val (indices, index);
  seen[index] = TRUE;
}

#define RW_FOREACH_INDEX(array, index)                                                             \
  for (RwIndex index##_rank = 0, index;                                                            \
       (guint) index##_rank < (array)->len                                                         \
       && ((index) = g_array_index (array, RwIndex, index##_rank), TRUE);                          \
       index##_rank++)
