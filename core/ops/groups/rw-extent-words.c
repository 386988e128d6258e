#include "core/ops/groups/rw-extent-words.h"

const char *
rw_measure_name (int dimension)
{
  static const char *const names[] = { "length", "area", "volume" };
  return names[dimension - 1];
}

static void
append_count (GString *text, gint64 count, const char *noun)
{
  g_string_append_printf (text, "%s%" G_GINT64_FORMAT " %s%s", text->len > 0 ? "; " : "", count,
                          noun, count == 1 ? "" : "s");
}

char *
rw_extent_describe (const RwExtent *extent)
{
  static const char *const nouns[] = { "point", "edge", "face", "solid" };
  GString *text = g_string_new (NULL);
  for (int dimension = 3; dimension >= 0; dimension--)
    {
      if (extent->n_cells[dimension] == 0)
        continue;
      append_count (text, extent->n_cells[dimension], nouns[dimension]);
      char digits[G_ASCII_DTOSTR_BUF_SIZE];
      if (dimension > 0)
        g_string_append_printf (
            text, ", %s %s", rw_measure_name (dimension),
            g_ascii_formatd (digits, sizeof digits, "%g", extent->measures[dimension]));
    }
  if (extent->n_nodes > 0)
    append_count (text, extent->n_nodes, "node");
  return g_string_free (text->len > 0 ? text : g_string_append (text, "none"), FALSE);
}
