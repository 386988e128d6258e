#include "core/io/nastran/rw-nas-groups.h"
#include "core/io/nastran/rw-nas-materials.h"

#define SNIFFED_BYTES 65536

static gboolean
sniff (RwSpan content)
{
  content.end = content.start + MIN (rw_span_length (content), SNIFFED_BYTES);
  while (!rw_span_is_empty (content))
    {
      RwSpan line = rw_span_trim (rw_span_take_line (&content));
      if (rw_span_starts_with (line, "BEGIN BULK") || rw_span_is (line, "CEND")
          || rw_span_is (rw_nas_name_of (line), "GRID"))
        return TRUE;
    }
  return FALSE;
}

static void
lose_kept (RwWriting *writing)
{
  const RwNasDeck *deck = writing->model->source.data;
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);
  g_autofree gboolean *stays = g_new0 (gboolean, deck->cards->len + 1);
  if (writing->keeps_laws)
    rw_nas_flag_material_cards (writing->model, stays);
  int n_own = 0;
  for (int i = 0; i < (int) deck->cards->len; i++)
    {
      n_own += rw_nas_card (deck, i)->has_own_data;
      if (rw_nas_card (deck, i)->role != RW_NAS_KEPT || stays[i])
        continue;
      RwSpan text = rw_nas_card_text (deck, i);
      g_autofree char *name = rw_span_dup (rw_nas_name_of (rw_span_take_line (&text)));
      if (!g_hash_table_contains (seen, name))
        {
          g_hash_table_add (seen, name);
          g_ptr_array_add (names, g_steal_pointer (&name));
        }
    }
  rw_writing_lose_named (writing,
                         "Of these Nastran cards only isotropic materials, thicknesses and "
                         "combined loads go to other formats",
                         names);
  if (deck->n_control_cards > 1)
    rw_writing_lose (writing, "Nastran's solution options and output requests are left out");
  for (guint i = 0; i < deck->traits->len; i++)
    n_own += g_array_index (deck->traits, RwNasTraits, i).offset != 0;
  if (n_own > 0)
    rw_writing_lose (writing,
                     "The angles, offsets and corner thicknesses of single shells are left out");
  if (deck->n_turned_nodes > 0)
    rw_writing_lose (writing,
                     "%d nodes lose their own axes for displacements: their supports and equations "
                     "now act along x, y and z",
                     deck->n_turned_nodes);
}

const RwFormat rw_format_nastran = {
  .name = "nastran",
  .title = "Nastran",
  .extensions = { "bdf", "nas", "dat", "fem" },
  .holds = RW_HOLDS_GROUPS | RW_HOLDS_NUMBERS | RW_HOLDS_ANALYSIS | RW_HOLDS_COLOURS,
  .cell_kinds = (RW_ALL_SHAPES | RW_KIND_BIT (RW_CELL_OTHER)) & ~RW_KIND_BIT (RW_CELL_HEX27),
  .sniff = sniff,
  .read = rw_nas_read,
  .write = rw_nas_write,
  .lose_kept = lose_kept,
  .complete_load_case = rw_nas_complete_load_case,
  .dup_material_cards = rw_nas_dup_material_cards,
  .complete_material = rw_nas_complete_material,
  .dup_user_of_group = rw_nas_dup_user_of_group,
};
