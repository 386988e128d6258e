#include "core/io/unv/rw-unv.h"

static gboolean
sniff (RwSpan content)
{
  RwSpan rest = rw_span_trim (content);
  if (!rw_span_is (rw_span_trim (rw_span_take_line (&rest)), RW_UNV_DELIMITER))
    return FALSE;
  RwSpan dataset = rw_span_take_word (&rest);
  return !rw_span_is_empty (dataset) && g_ascii_isdigit (*dataset.start);
}

static void
lose_kept (RwWriting *writing)
{
  const RwUnvSource *source = writing->model->source.data;
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);
  for (guint i = 0; i < source->datasets->len; i++)
    {
      const RwUnvDataset *dataset = &g_array_index (source->datasets, RwUnvDataset, i);
      const char *meaning = dataset->number == RW_UNV_UNITS     ? " (units)"
                            : dataset->number == RW_UNV_SYSTEMS ? " (coordinate systems)"
                                                                : "";
      g_autofree char *name = g_strdup_printf ("%d%s", dataset->number, meaning);
      if (dataset->text != NULL
          && !g_ptr_array_find_with_equal_func (names, name, g_str_equal, NULL))
        g_ptr_array_add (names, g_steal_pointer (&name));
    }
  rw_writing_lose_named (writing, "These datasets of the universal file are left out", names);
  if (g_hash_table_size (source->examples) > 0)
    rw_writing_lose (writing, "The elements' numbers of property and material are left out");
}

const RwFormat rw_format_unv = {
  .name = "unv",
  .title = "I-DEAS",
  .extensions = { "unv", "uff" },
  .holds = RW_HOLDS_GROUPS | RW_HOLDS_NUMBERS,
  .cell_kinds = (RW_ALL_SHAPES | RW_KIND_BIT (RW_CELL_OTHER))
                & ~(RW_KIND_BIT (RW_CELL_QUAD9) | RW_KIND_BIT (RW_CELL_HEX27)),
  .sniff = sniff,
  .read = rw_unv_read,
  .write = rw_unv_write,
  .lose_kept = lose_kept,
};
