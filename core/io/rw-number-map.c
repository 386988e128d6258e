#include "core/io/rw-number-map.h"

/* The array may have this many slots, and this many more for each number. */
#define FREE_SLOTS 4096
#define SLOTS_PER_NUMBER 8

RwNumberMap *
rw_number_map_new (const char *noun)
{
  RwNumberMap *map = g_new0 (RwNumberMap, 1);
  map->noun = noun;
  map->sparse = g_hash_table_new (NULL, NULL);
  return map;
}

void
rw_number_map_free (RwNumberMap *map)
{
  if (map == NULL)
    return;
  g_free (map->dense);
  g_hash_table_unref (map->sparse);
  g_free (map);
}

RwIndex
rw_number_map_find_sparse (const RwNumberMap *map, gint64 number)
{
  if (number < 1 || number > RW_MAX_NUMBER)
    return RW_NONE;
  return GPOINTER_TO_INT (g_hash_table_lookup (map->sparse, GUINT_TO_POINTER (number))) - 1;
}

static void
grow_dense (RwNumberMap *map, guint64 size)
{
  map->dense = g_renew (RwIndex, map->dense, size);
  G_STATIC_ASSERT (RW_NONE == -1);
  memset (map->dense + map->n_dense, 0xff, (size - map->n_dense) * sizeof (RwIndex));
  map->n_dense = size;
}

void
rw_number_map_set (RwNumberMap *map, RwNumber number, RwIndex index)
{
  if (map->count++ == 0 && number > FREE_SLOTS)
    map->base = number;
  guint64 slot = number - map->base;
  if (slot >= map->n_dense && slot < FREE_SLOTS + SLOTS_PER_NUMBER * map->count)
    grow_dense (map, slot + slot / 2 + 16);
  if (slot < map->n_dense)
    map->dense[slot] = index;
  else
    g_hash_table_insert (map->sparse, GUINT_TO_POINTER (number), GINT_TO_POINTER (index + 1));
  map->has_sparse |= slot >= map->n_dense;
}

gboolean
rw_number_map_add (RwNumberMap *map, gint64 number, RwIndex index, RwInput *input, GError **error)
{
  if (number < 1 || number > RW_MAX_NUMBER)
    return rw_input_fail (input, error,
                          "%s number %" G_GINT64_FORMAT " is not within 1 to %" G_GINT64_FORMAT,
                          map->noun, number, RW_MAX_NUMBER);
  guint64 slot = (guint64) number - map->base;
  if ((slot < map->n_dense && map->dense[slot] != RW_NONE)
      || (map->has_sparse && rw_number_map_find_sparse (map, number) != RW_NONE))
    return rw_input_fail (input, error, "%s %" G_GINT64_FORMAT " is defined twice", map->noun,
                          number);
  rw_number_map_set (map, (RwNumber) number, index);
  return TRUE;
}
