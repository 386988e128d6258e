#include "core/io/inp/rw-inp-card.h"

#include "core/io/rw-decimal.h"
#include "core/io/rw-number-map.h"

char *
rw_inp_dup_key (const char *word)
{
  char *key = g_malloc (strlen (word) + 1), *to = key;
  for (; *word != '\0'; word++)
    if (!rw_is_blank (*word) && *word != '"')
      *to++ = g_ascii_toupper (*word);
  *to = '\0';
  return key;
}

char *
rw_inp_dup_unquoted (const char *name)
{
  g_autoptr (GString) text = g_string_new (name);
  g_string_replace (text, "\"", "", 0);
  return g_strdup (text->str);
}

gboolean
rw_inp_is_among (const char *word, const char *words)
{
  gsize length = strlen (word);
  for (const char *at = words; length > 0 && (at = strstr (at, word)) != NULL; at += length)
    if ((at == words || at[-1] == ' ') && (at[length] == ' ' || at[length] == '\0'))
      return TRUE;
  return FALSE;
}

gboolean
rw_inp_is_data (RwSpan line)
{
  line = rw_span_trim (line);
  return !rw_span_is_empty (line) && line.start[0] != '*';
}

RwInpFields *
rw_inp_fields_new (void)
{
  RwInpFields *fields = g_new (RwInpFields, 1);
  *fields = (RwInpFields){ g_string_new (NULL), g_ptr_array_new () };
  return fields;
}

void
rw_inp_fields_free (RwInpFields *fields)
{
  g_string_free (fields->buffer, TRUE);
  g_ptr_array_unref (fields->words);
  g_free (fields);
}

guint
rw_inp_fields_split (RwInpFields *fields, const char *text)
{
  g_ptr_array_set_size (fields->words, 0);
  guint count = 0;
  for (char *start = g_string_assign (fields->buffer, text)->str; start != NULL;)
    {
      char *end = start;
      for (gboolean quoted = FALSE; *end != '\0' && (quoted || *end != ','); end++)
        quoted ^= *end == '"';
      char *next = *end == ',' ? end + 1 : NULL;
      *end = '\0';
      g_ptr_array_add (fields->words, g_strstrip (start));
      if (*start != '\0')
        count = fields->words->len;
      start = next;
    }
  g_ptr_array_set_size (fields->words, (int) count);
  return count;
}

gboolean
rw_inp_parse_number (const char *word, RwNumber *number)
{
  gint64 value;
  if (!rw_span_to_integer (rw_span (word), &value) || value < 0 || value > RW_MAX_NUMBER)
    return FALSE;
  *number = (RwNumber) value;
  return TRUE;
}

gboolean
rw_inp_fields_reals (const RwInpFields *fields, guint first, int count, double *values)
{
  for (int i = 0; i < count; i++)
    {
      const char *word = rw_inp_field (fields, first + i);
      values[i] = 0;
      if (*word != '\0' && !rw_span_to_double (rw_span (word), &values[i]))
        return FALSE;
    }
  return TRUE;
}

void
rw_inp_append_real (GString *text, double value)
{
  char digits[RW_DECIMAL_SIZE];
  int length = rw_decimal_format_within (digits, value, RW_INP_MAX_NUMBER_LENGTH, FALSE);
  g_string_append_len (g_string_append (text, ", "), digits, length);
}

gboolean
rw_inp_fail (GError **error, RwError code, RwInpPlace place, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *cause = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  return rw_fail (error, code, "%s:%d: %s", place.file, place.line, cause);
}

static void
clear_option (gpointer data)
{
  RwInpOption *option = data;
  g_free (option->key);
  g_free (option->written);
  g_free (option->value);
}

static void
parse_keyword_line (RwInpCard *card)
{
  g_autoptr (RwInpFields) fields = rw_inp_fields_new ();
  guint count = rw_inp_fields_split (fields, card->text == NULL ? "*" : card->text);
  card->keyword = rw_inp_dup_key (rw_inp_field (fields, 0) + 1);
  for (guint i = 1; i < count; i++)
    {
      g_auto (GStrv) halves = g_strsplit (rw_inp_field (fields, i), "=", 2);
      if (halves[0] == NULL)
        continue;
      RwInpOption option = { rw_inp_dup_key (halves[0]), g_strdup (g_strstrip (halves[0])),
                             halves[1] == NULL ? NULL : g_strdup (g_strstrip (halves[1])) };
      g_array_append_val (card->options, option);
    }
}

RwInpCard *
rw_inp_card_new (const char *text, RwInpPlace place)
{
  RwInpCard *card = g_new (RwInpCard, 1);
  *card = (RwInpCard){ .text = g_strdup (text),
                       .options = g_array_new (FALSE, FALSE, sizeof (RwInpOption)),
                       .rows = g_array_new (FALSE, FALSE, sizeof (RwInpRow)),
                       .place = place,
                       .needs = g_array_new (FALSE, FALSE, sizeof (RwInpNeed)),
                       .frame = rw_inp_frame_identity (),
                       .clause = RW_NONE,
                       .set = RW_NONE };
  g_array_set_clear_func (card->options, clear_option);
  parse_keyword_line (card);

  if (rw_inp_card_is (card, "NODE") || rw_inp_card_is (card, "ELEMENT"))
    {
      card->role = rw_inp_card_is (card, "NODE") ? RW_INP_CARD_NODES : RW_INP_CARD_ELEMENTS;
      card->spans = g_array_new (FALSE, FALSE, sizeof (RwInpSpan));
      card->anchors = rw_indices_new ();
    }
  else if (rw_inp_is_among (card->keyword, "NSET ELSET SURFACE"))
    {
      card->role = RW_INP_CARD_SET;
      card->sources = g_array_new (FALSE, FALSE, sizeof (int));
      card->owners = rw_indices_new ();
      card->unmarked = g_ptr_array_new ();
    }
  return card;
}

RwInpCard *
rw_inp_card_copy (const RwInpCard *card)
{
  RwInpCard *copy = rw_inp_card_new (card->text, card->place);
  g_array_append_vals (copy->rows, card->rows->data, card->rows->len);
  if (card->spans != NULL)
    g_array_append_vals (copy->spans, card->spans->data, card->spans->len);
  return copy;
}

void
rw_inp_card_free (RwInpCard *card)
{
  g_free (card->text);
  g_free (card->keyword);
  g_array_unref (card->options);
  g_array_unref (card->rows);
  g_array_unref (card->needs);
  g_clear_pointer (&card->spans, g_array_unref);
  g_clear_pointer (&card->anchors, g_array_unref);
  g_clear_pointer (&card->sources, g_array_unref);
  g_clear_pointer (&card->owners, g_array_unref);
  g_clear_pointer (&card->unmarked, g_ptr_array_unref);
  g_free (card);
}

char *
rw_inp_card_dup_title (const RwInpCard *card)
{
  return g_strstrip (g_ascii_strup (card->text, (gssize) strcspn (card->text, ",")));
}

guint
rw_inp_card_next_data (const RwInpCard *card, guint row)
{
  while (row < card->rows->len && !rw_inp_is_data (rw_span (rw_inp_card_row (card, row)->text)))
    row++;
  return row;
}

const char *
rw_inp_card_option (const RwInpCard *card, const char *key)
{
  for (guint i = 0; i < card->options->len; i++)
    {
      const RwInpOption *option = &g_array_index (card->options, RwInpOption, i);
      if (g_str_equal (option->key, key))
        return option->value == NULL ? "" : option->value;
    }
  return NULL;
}

gboolean
rw_inp_card_option_is (const RwInpCard *card, const char *key, const char *word)
{
  const char *value = rw_inp_card_option (card, key);
  g_autofree char *found = rw_inp_dup_key (value == NULL ? "" : value);
  return g_str_equal (found, word);
}

void
rw_inp_card_change_option (RwInpCard *card, const char *key, const char *value)
{
  if (rw_inp_card_option (card, key) == NULL)
    return;
  GString *text = g_string_new_len (card->text, (gssize) strcspn (card->text, ","));
  for (guint i = 0; i < card->options->len;)
    {
      RwInpOption *option = &g_array_index (card->options, RwInpOption, i);
      gboolean is_wanted = g_str_equal (option->key, key);
      if (is_wanted && value == NULL)
        {
          g_array_remove_index (card->options, i);
          continue;
        }
      if (is_wanted)
        {
          g_free (option->value);
          option->value = g_strdup (value);
        }
      g_string_append_printf (text, ", %s", option->written);
      if (option->value != NULL)
        g_string_append_printf (text, "=%s", option->value);
      i++;
    }
  g_free (card->text);
  card->text = g_string_free (text, FALSE);
}
