#include "core/remesh/rw-tag.h"

#include <string.h>

G_STATIC_ASSERT (sizeof (RwRider) == 12 && sizeof (RwTag) == 28 + RW_MAX_RIDERS * sizeof (RwRider));

gboolean
rw_cell_may_ride (const RwCell *cell)
{
  RwCellKind linear = rw_cell_shapes[cell->kind].linear;
  /* Meshers write edge groups as trusses. Beams and springs are the analyst's own, and stay. */
  return linear == RW_CELL_TRI3
         || (linear == RW_CELL_LINE2
             && (cell->type == 0
                 || g_ascii_strncasecmp (g_quark_to_string (cell->type), "T3D", 3) == 0));
}

RwTag
rw_tag_blank (int dimension)
{
  return (
      RwTag){ .dimension = (guint8) dimension, .surfaces = { RW_NONE, RW_NONE }, .curve = RW_NONE };
}

gboolean
rw_tag_add_rider (RwTag *tag, RwRider rider)
{
  int place = 0;
  while (place < tag->n_riders && memcmp (&tag->riders[place], &rider, sizeof rider) < 0)
    place++;
  /* Two typed elements in one place are two layers of stiffness. */
  if (place < tag->n_riders && rider.type == 0
      && memcmp (&tag->riders[place], &rider, sizeof rider) == 0)
    return TRUE;
  if (tag->n_riders == RW_MAX_RIDERS)
    return FALSE;
  for (int i = tag->n_riders++; i > place; i--)
    tag->riders[i] = tag->riders[i - 1];
  tag->riders[place] = rider;
  return TRUE;
}

RwTag
rw_tag_turned (const RwTag *tag)
{
  RwTag turned = *tag;
  turned.facing = (gint8) -tag->facing;
  turned.regions[RW_BEHIND] = tag->regions[RW_AHEAD];
  turned.regions[RW_AHEAD] = tag->regions[RW_BEHIND];
  turned.n_riders = 0;
  for (int i = 0; i < tag->n_riders; i++)
    {
      RwRider rider = tag->riders[i];
      rider.reversed = !rider.reversed;
      rider.side = rider.side == RW_BOTH_SIDES ? rider.side : !rider.side;
      rw_tag_add_rider (&turned, rider);
    }
  return turned;
}

gboolean
rw_tag_normalise (RwTag *tag)
{
  RwTag turned = rw_tag_turned (tag);
  if (memcmp (&turned, tag, sizeof turned) >= 0)
    return FALSE;
  *tag = turned;
  return TRUE;
}

static guint
hash_tag (gconstpointer data)
{
  const RwTag *tag = data;
  guint hash = tag->regions[0] + 31U * tag->riders[0].label;
  return ((hash * 1009U + (guint) tag->surfaces[0]) * 1009U + (guint) tag->surfaces[1]) * 1009U
         + (guint) tag->curve;
}

static gboolean
equal_tags (gconstpointer a, gconstpointer b)
{
  return memcmp (a, b, sizeof (RwTag)) == 0;
}

void
rw_tags_init (RwTags *tags)
{
  tags->tags = g_ptr_array_new_with_free_func (g_free);
  tags->known = g_hash_table_new (hash_tag, equal_tags);
}

void
rw_tags_clear (RwTags *tags)
{
  g_hash_table_unref (tags->known);
  g_ptr_array_unref (tags->tags);
}

int
rw_tags_intern (RwTags *tags, const RwTag *tag)
{
  gpointer found;
  if (g_hash_table_lookup_extended (tags->known, tag, NULL, &found))
    return GPOINTER_TO_INT (found);
  RwTag *copy = g_memdup2 (tag, sizeof *tag);
  g_hash_table_insert (tags->known, copy, GINT_TO_POINTER (tags->tags->len));
  g_ptr_array_add (tags->tags, copy);
  return (int) tags->tags->len - 1;
}
