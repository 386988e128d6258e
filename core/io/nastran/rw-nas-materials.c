#include "core/io/nastran/rw-nas-materials.h"

#define MATS1_TABLE 2
#define LONGEST_FIELD 16

static gboolean
starts_with (RwSpan name, const char *stem)
{
  return rw_span_length (name) >= strlen (stem)
         && g_ascii_strncasecmp (name.start, stem, strlen (stem)) == 0;
}

static gboolean
is_table_field (RwSpan name, guint field)
{
  return starts_with (name, "MATT") ? field > 1
                                    : starts_with (name, "MATS1") && field == MATS1_TABLE;
}

static gint64
integer_at (const GArray *fields, guint field)
{
  gint64 value;
  return field < fields->len && rw_span_to_integer (g_array_index (fields, RwSpan, field), &value)
             ? value
             : 0;
}

gint64
rw_nas_material_id (const RwNasDeck *deck, const RwMaterial *material)
{
  g_autoptr (GArray) fields = g_array_new (FALSE, FALSE, sizeof (RwSpan));
  rw_nas_split (rw_nas_card_text (deck, material->source), fields);
  return integer_at (fields, 1);
}

static void
find_cards (const RwNasDeck *deck, const char *stem, gint64 id, GArray *cards)
{
  g_autoptr (GArray) fields = g_array_new (FALSE, FALSE, sizeof (RwSpan));
  for (int card = 0; card < (int) deck->cards->len; card++)
    if (rw_nas_card (deck, card)->role == RW_NAS_KEPT
        && starts_with (rw_span_trim (rw_nas_card_text (deck, card)), stem))
      {
        rw_nas_split (rw_nas_card_text (deck, card), fields);
        if (integer_at (fields, 1) == id)
          g_array_append_val (cards, card);
      }
}

/* From 1. A table that is new to @tables adds its card to @cards. */
static guint
rank_table (const RwNasDeck *deck, gint64 id, GArray *tables, GArray *cards)
{
  for (guint i = 0; i < tables->len; i++)
    if (g_array_index (tables, gint64, i) == id)
      return i + 1;
  find_cards (deck, "TABLEM", id, cards);
  find_cards (deck, "TABLES", id, cards);
  return g_array_append_val (tables, id)->len;
}

/* Returns the cards. */
static GArray *
append_material (const RwNasDeck *deck, const RwMaterial *material, GString *text)
{
  GArray *cards = rw_indices_new ();
  g_autoptr (GArray) fields = g_array_new (FALSE, FALSE, sizeof (RwSpan)),
                     tables = g_array_new (FALSE, FALSE, sizeof (gint64));
  find_cards (deck, "MAT", rw_nas_material_id (deck, material), cards);
  find_cards (deck, "CREEP", rw_nas_material_id (deck, material), cards);
  for (guint i = 0; i < cards->len; i++)
    {
      rw_nas_split (rw_nas_card_text (deck, rw_index_at (cards, i)), fields);
      RwSpan name = g_array_index (fields, RwSpan, 0);
      g_string_append_printf (text, "%.*s", RW_SPAN_ARGS (name));
      for (guint k = 1; k < fields->len; k++)
        {
          gboolean is_table = k == 1 ? starts_with (name, "TABLE") : is_table_field (name, k);
          g_string_append_c (text, ',');
          if (is_table && integer_at (fields, k) > 0)
            g_string_append_printf (text, "%u",
                                    rank_table (deck, integer_at (fields, k), tables, cards));
          else if (k > 1)
            g_string_append_printf (text, "%.*s", RW_SPAN_ARGS (g_array_index (fields, RwSpan, k)));
        }
      g_string_append_c (text, '\n');
    }
  return cards;
}

char *
rw_nas_dup_material_cards (const RwModel *model, const RwMaterial *material)
{
  g_autoptr (GString) text = g_string_new (NULL);
  g_array_unref (append_material (model->source.data, material, text));
  return g_ascii_strup (text->str, -1);
}

void
rw_nas_flag_material_cards (const RwModel *model, gboolean *flags)
{
  g_autoptr (GString) text = g_string_new (NULL);
  for (guint i = 0; i < model->analysis->materials->len; i++)
    {
      const RwMaterial *material = &g_array_index (model->analysis->materials, RwMaterial, i);
      if (material->source == RW_NONE)
        continue;
      g_autoptr (GArray) cards = append_material (model->source.data, material, text);
      RW_FOREACH_INDEX (cards, card)
        flags[card] = TRUE;
    }
}

gint64
rw_nas_print_material_cards (RwNasPrinter *printer, const char *cards, gint64 id)
{
  gint64 highest = id;
  g_auto (GStrv) lines = g_strsplit (cards, "\n", 0);
  for (char **line = lines; *line != NULL; line++)
    {
      g_auto (GStrv) fields = g_strsplit (*line, ",", 0);
      if (g_strv_length (fields) < 2 || strlen (fields[0]) > RW_NAS_FIELD_WIDTH)
        continue;
      rw_nas_begin (printer, fields[0],
                    id + CLAMP (g_ascii_strtoll (fields[1], NULL, 10), 0, G_MAXINT));
      for (guint k = 2; fields[k] != NULL; k++)
        {
          gint64 table;
          double value;
          if (is_table_field (rw_span (fields[0]), k)
              && g_ascii_string_to_signed (fields[k], 10, 1, G_MAXINT, &table, NULL))
            {
              rw_nas_put_integer (printer, id + table);
              highest = MAX (highest, id + table);
            }
          else if (strlen (fields[k]) > LONGEST_FIELD
                   && rw_span_to_double (rw_span (fields[k]), &value))
            rw_nas_put_real (printer, value);
          else
            rw_nas_put_text (printer, fields[k]);
        }
      rw_nas_end (printer);
    }
  return highest;
}
