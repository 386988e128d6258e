#include "core/io/rw-index-set.h"

#include <string.h>

typedef struct
{
  guint32 hash; /* 0 where the slot is free. */
  RwIndex index;
} Slot;

struct RwIndexSet
{
  const RwMesh *mesh;
  RwIndexKey key;
  Slot *slots;
  gsize mask, count;
};

RwIndexSet *
rw_index_set_new (const RwMesh *mesh, RwIndexKey key)
{
  RwIndexSet *set = g_new (RwIndexSet, 1);
  *set = (RwIndexSet){ mesh, key, g_new0 (Slot, 64), 63, 0 };
  return set;
}

void
rw_index_set_free (RwIndexSet *set)
{
  if (set != NULL)
    g_free (set->slots);
  g_free (set);
}

static guint32
hash_bytes (const char *bytes, gsize size)
{
  guint64 hash = size;
  for (gsize i = 0; i + sizeof (guint32) <= size; i += sizeof (guint32))
    {
      guint32 word;
      memcpy (&word, bytes + i, sizeof word);
      hash = (hash ^ word) * 0x9e3779b97f4a7c15U;
      hash ^= hash >> 32;
    }
  return (guint32) hash | 1U << 31;
}

static void
grow (RwIndexSet *set)
{
  g_autofree Slot *old = set->slots;
  gsize n_old = set->mask + 1;
  set->slots = g_new0 (Slot, 2 * n_old);
  set->mask = 2 * n_old - 1;
  for (gsize i = 0; i < n_old; i++)
    {
      if (old[i].hash == 0)
        continue;
      gsize at = old[i].hash & set->mask;
      while (set->slots[at].hash != 0)
        at = (at + 1) & set->mask;
      set->slots[at] = old[i];
    }
}

RwIndex
rw_index_set_intern (RwIndexSet *set, const void *bytes, gsize size, RwIndex index)
{
  if (3 * set->count > 2 * set->mask)
    grow (set);
  guint32 hash = hash_bytes (bytes, size);
  gsize at = hash & set->mask;
  for (; set->slots[at].hash != 0; at = (at + 1) & set->mask)
    {
      if (set->slots[at].hash != hash)
        continue;
      gsize other_size;
      const void *other = set->key (set->mesh, set->slots[at].index, &other_size);
      if (other_size == size && memcmp (other, bytes, size) == 0)
        return set->slots[at].index;
    }
  set->slots[at] = (Slot){ hash, index };
  set->count++;
  return index;
}
