#pragma once

/* From a file's numbers of nodes or elements to indices: an array where they are dense, and a hash
 * table for the rest, so that memory follows their count and not their size. */

#include "core/io/rw-input.h"
#include "core/mesh/rw-mesh.h"

#define RW_MAX_NUMBER ((gint64) 1 << 31)

typedef struct
{
  const char *noun;
  guint64 base, n_dense, count;
  RwIndex *dense;
  GHashTable *sparse;
  gboolean has_sparse;
} RwNumberMap;

/* @noun, a static string such as "node", is for messages. */
RwNumberMap *rw_number_map_new (const char *noun);
void rw_number_map_free (RwNumberMap *map);

/* Refuses a number that is taken, or outside 1 to RW_MAX_NUMBER. */
gboolean rw_number_map_add (RwNumberMap *map, gint64 number, RwIndex index, RwInput *input,
                            GError **error);

/* The quick way to add a number. FALSE, with nothing done, where it takes rw_number_map_add. */
static inline gboolean
rw_number_map_add_dense (RwNumberMap *map, guint64 number, RwIndex index)
{
  guint64 slot = number - map->base;
  if (number - 1 >= (guint64) RW_MAX_NUMBER || slot >= map->n_dense || map->dense[slot] != RW_NONE
      || map->has_sparse)
    return FALSE;
  map->dense[slot] = index;
  map->count++;
  return TRUE;
}

/* Adds or replaces a number that is known to be in range. */
void rw_number_map_set (RwNumberMap *map, RwNumber number, RwIndex index);

RwIndex rw_number_map_find_sparse (const RwNumberMap *map, gint64 number);

/* RW_NONE where the number is not defined. */
static inline RwIndex
rw_number_map_find (const RwNumberMap *map, gint64 number)
{
  guint64 slot = (guint64) number - map->base;
  if (slot < map->n_dense && map->dense[slot] != RW_NONE)
    return map->dense[slot];
  return rw_number_map_find_sparse (map, number);
}

/* Refuses a number that is not defined. */
static inline gboolean
rw_number_map_get (const RwNumberMap *map, gint64 number, RwIndex *index, RwInput *input,
                   GError **error)
{
  *index = rw_number_map_find (map, number);
  return *index != RW_NONE
         || rw_input_fail (input, error, "%s %" G_GINT64_FORMAT " is not defined", map->noun,
                           number);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwNumberMap, rw_number_map_free)
