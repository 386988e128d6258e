#include "core/io/nastran/rw-nas-deck.h"
#include "core/io/rw-file-set.h"

#define MAX_INCLUDE_DEPTH 16
#define MAX_FILES 4096
#define MAX_TEXT ((gsize) 4 << 30)

/* From this place in the text on, lines come from this file. */
typedef struct
{
  gsize start;
  guint32 line;
  guint16 file;
} Piece;

static gboolean append_file (RwNasDeck *deck, GArray *pieces, RwInput *input, int depth,
                             GError **error);

static void
append_line (GString *text, RwSpan line)
{
  gsize start = text->len;
  for (const char *tab; (tab = memchr (line.start, '\t', rw_span_length (line))) != NULL;
       line.start = tab + 1)
    {
      g_string_append_len (text, line.start, tab - line.start);
      g_string_append_len (
          text, "        ",
          (gssize) (RW_NAS_FIELD_WIDTH - (text->len - start) % RW_NAS_FIELD_WIDTH));
    }
  g_string_append_c (g_string_append_len (text, line.start, (gssize) rw_span_length (line)), '\n');
}

/* A quoted name may go on over several lines. */
static char *
take_include_name (RwInput *input, RwSpan line)
{
  line = rw_span_trim (line);
  line = rw_span_trim ((RwSpan){ line.start + strlen ("INCLUDE"), line.end });
  if (!rw_span_starts_with (line, "'") && !rw_span_starts_with (line, "\""))
    return rw_span_dup (rw_span_trim (rw_nas_code_of (line)));
  char quote = *line.start++;
  g_autoptr (GString) name = g_string_new (NULL);
  for (gboolean closed = FALSE; !closed && name->len < PATH_MAX;)
    {
      closed = memchr (line.start, quote, rw_span_length (line)) != NULL;
      RwSpan part = rw_span_take_field (&line, quote);
      g_string_append_len (name, part.start, (gssize) rw_span_length (part));
      closed = closed || !rw_input_line (input, &line);
    }
  return rw_span_dup (rw_span (name->str));
}

/* Beside the file that names it, or the first file; a path from another machine, by its last part.
 */
static char *
find_include (const RwNasDeck *deck, const RwInput *input, char *name)
{
  g_strdelimit (name, "\\", '/');
  g_autofree char *here = g_path_get_dirname (input->path),
                  *top = g_path_get_dirname (deck->paths->pdata[0]),
                  *base = g_path_get_basename (name);
  const char *choices[][2] = { { g_path_is_absolute (name) ? "/" : here, name },
                               { top, name },
                               { here, base } };
  for (gsize i = 0; i < G_N_ELEMENTS (choices); i++)
    {
      g_autofree char *path = g_build_filename (choices[i][0], choices[i][1], NULL);
      if (rw_file_is_there (path))
        return g_steal_pointer (&path);
    }
  return NULL;
}

static gboolean
include (RwNasDeck *deck, GArray *pieces, RwInput *input, RwSpan line, int depth, GError **error)
{
  g_autofree char *name = take_include_name (input, line);
  g_autofree char *path = find_include (deck, input, name);
  input->place = line.start;
  if (path == NULL)
    return rw_input_fail (input, error, "the included file %s is missing", name);
  if (depth == MAX_INCLUDE_DEPTH || deck->paths->len == MAX_FILES || deck->text->len > MAX_TEXT)
    return rw_input_refuse (input, error, RW_ERROR_LIMIT,
                            "includes loop, or go past %d levels, %d files or 4 GB",
                            MAX_INCLUDE_DEPTH, MAX_FILES);
  g_autoptr (RwInput) included = rw_input_open (path, input->task, error);
  g_string_append_printf (deck->text, "$ Included from %s\n", g_strdelimit (name, "\r\n", ' '));
  return included != NULL && append_file (deck, pieces, included, depth + 1, error);
}

static gboolean
append_file (RwNasDeck *deck, GArray *pieces, RwInput *input, int depth, GError **error)
{
  Piece piece = { deck->text->len, 1, (guint16) deck->paths->len };
  g_ptr_array_add (deck->paths, g_strdup (input->path));
  g_array_append_val (pieces, piece);
  for (RwSpan line; rw_input_line (input, &line);)
    {
      if (!rw_input_step (input, error))
        return FALSE;
      if (!rw_span_starts_with (rw_span_trim (line), "INCLUDE"))
        {
          append_line (deck->text, line);
          if (depth == 0 && rw_span_starts_with (line, "ENDDATA"))
            break;
          continue;
        }
      if (!include (deck, pieces, input, line, depth, error))
        return FALSE;
      input->place = input->rest.start;
      piece.start = deck->text->len;
      piece.line = (guint32) rw_input_line_number (input);
      g_array_append_val (pieces, piece);
    }
  if (depth == 0)
    g_string_append_len (deck->text, input->rest.start, (gssize) rw_span_length (input->rest));
  return TRUE;
}

/* The end of BEGIN BULK, or of CEND where that is left out; else the start of the text. */
static const char *
find_bulk (RwSpan text)
{
  const char *start = text.start;
  for (gboolean in_control = FALSE; !rw_span_is_empty (text);)
    {
      RwSpan line = rw_span_take_line (&text), rest = line, word = rw_span_take_word (&rest);
      if (rw_span_is (word, "BEGIN"))
        return text.start;
      in_control |= rw_span_is (word, "CEND");
      if (rw_span_is (rw_nas_name_of (line), "GRID"))
        return in_control ? line.start : start;
    }
  return start;
}

static gboolean
continues (const RwNasDeck *deck, RwSpan line, gboolean in_bulk)
{
  int last = (int) deck->cards->len - 1;
  if (last < 0 || rw_nas_card (deck, last)->role != (in_bulk ? RW_NAS_KEPT : RW_NAS_CONTROL))
    return FALSE;
  RwSpan name = rw_nas_name_of (line);
  if (in_bulk)
    return rw_span_is_empty (name) || !(g_ascii_isalpha (*name.start) || *name.start == '=');
  RwSpan code = rw_span_trim (line);
  return g_ascii_isdigit (*code.start) || rw_span_starts_with (code, "THRU")
         || rw_span_starts_with (code, "EXCEPT");
}

static void
find_cards (RwNasDeck *deck, const GArray *pieces)
{
  RwSpan rest = { deck->text->str, deck->text->str + deck->text->len };
  const char *bulk = find_bulk (rest);
  RwNasCard card = { .item = RW_NONE };
  for (guint piece = 0; !rw_span_is_empty (rest); card.line++)
    {
      RwSpan line = rw_span_take_line (&rest);
      card.start = line.start - deck->text->str;
      card.end = rest.start - deck->text->str;
      for (; piece < pieces->len && g_array_index (pieces, Piece, piece).start <= card.start;
           piece++)
        {
          card.file = g_array_index (pieces, Piece, piece).file;
          card.line = g_array_index (pieces, Piece, piece).line;
        }
      gboolean in_bulk = line.start >= bulk, is_note = rw_span_starts_with (line, RW_NAS_NOTE);
      gboolean lists_sides = in_bulk && is_note && !rw_span_starts_with (line, RW_NAS_NOTE "NAME");
      if (!lists_sides && rw_span_is_empty (rw_span_trim (rw_nas_code_of (line))))
        continue;
      if (in_bulk && rw_span_starts_with (line, "ENDDATA"))
        {
          card.role = RW_NAS_END;
          card.end = deck->text->len;
          g_array_append_val (deck->cards, card);
          return;
        }
      card.role = lists_sides ? RW_NAS_SIDES : in_bulk ? RW_NAS_KEPT : RW_NAS_CONTROL;
      if (!lists_sides && continues (deck, line, in_bulk))
        rw_nas_card (deck, (int) deck->cards->len - 1)->end = card.end;
      else
        g_array_append_val (deck->cards, card);
      if (!in_bulk)
        deck->n_control_cards = (int) deck->cards->len;
    }
  card.role = RW_NAS_END;
  card.start = card.end = deck->text->len;
  card.line--;
  g_array_append_val (deck->cards, card);
}

gboolean
rw_nas_deck_scan (RwNasDeck *deck, RwInput *input, GError **error)
{
  g_autoptr (GArray) pieces = g_array_new (FALSE, FALSE, sizeof (Piece));
  if (!append_file (deck, pieces, input, 0, error))
    return FALSE;
  find_cards (deck, pieces);
  return TRUE;
}
