#include "core/io/inp/rw-inp-scan.h"

#include "core/io/rw-colour-notes.h"
#include "core/io/rw-file-set.h"

#define MAX_INCLUDE_DEPTH 32
#define MAX_INCLUDES 10000
/* Real decks repeat small files, such as a step's loads; only a bomb repeats much. */
#define MAX_REPEATED_BYTES ((gsize) 256 << 20)

/* On other cards, INPUT names a file of results. */
#define CARDS_WITH_DATA_FILES                                                                      \
  "NODE ELEMENT NSET ELSET EQUATION MPC AMPLITUDE INITIALCONDITIONS TEMPERATURE FIELD "            \
  "NODALTHICKNESS DISTRIBUTION"

typedef struct
{
  RwInpDeck *deck;
  RwInput *main_input;
  GPtrArray *inputs;
  GPtrArray *open_paths; /* Canonical, from the main file down. */
  GHashTable *seen_paths;
  gsize repeated_bytes;
  RwInpCard *card; /* The one that rows go to. */
} Scan;

static gboolean scan_file (Scan *scan, RwInput *input, GError **error);

static RwInpPlace
current_place (Scan *scan, RwInput *input)
{
  return (RwInpPlace){ g_string_chunk_insert_const (scan->deck->strings, input->path),
                       (int) rw_input_line_number (input) };
}

static void
add_row (Scan *scan, const char *text, RwInpPlace place)
{
  RwInpRow row = { g_string_chunk_insert (scan->deck->strings, text), place, RW_NONE };
  g_array_append_val (scan->card->rows, row);
}

static void
add_line (Scan *scan, RwInput *input, RwSpan line)
{
  GArray *spans = scan->card->spans;
  if (spans == NULL)
    {
      g_autofree char *text = rw_span_dup (line);
      add_row (scan, text, current_place (scan, input));
      return;
    }
  RwInpSpan *last = spans->len > 0 ? &g_array_index (spans, RwInpSpan, spans->len - 1) : NULL;
  if (last != NULL && last->input == input && last->text.end == line.start)
    last->text.end = input->rest.start;
  else
    g_array_append_vals (spans, &(RwInpSpan){ input, { line.start, input->rest.start } }, 1);
}

/* Decks from Windows name files in any letter case. */
static char *
find_in_folder (const char *beside, const char *name)
{
  g_autofree char *folder = g_path_get_dirname (beside);
  g_autofree char *path = g_path_is_absolute (name) || g_str_equal (folder, ".")
                              ? g_strdup (name)
                              : g_build_filename (folder, name, NULL);
  return rw_file_find_in_any_case (path);
}

/* Solvers look in the folder that they run in, which is the main file's. */
static char *
find_included (Scan *scan, RwInput *input, const char *name)
{
  char *path = find_in_folder (scan->main_input->path, name);
  return path != NULL ? path : find_in_folder (input->path, name);
}

static gboolean
include (Scan *scan, RwInput *input, const char *written, GError **error)
{
  g_autofree char *name = g_strdelimit (rw_inp_dup_unquoted (written), "\\", '/');
  g_autofree char *path = find_included (scan, input, name);
  if (path == NULL)
    return rw_input_fail (input, error, "the included file \"%s\" is missing", name);

  g_autofree char *canonical = g_canonicalize_filename (path, NULL);
  if (g_ptr_array_find_with_equal_func (scan->open_paths, canonical, g_str_equal, NULL))
    return rw_input_fail (input, error, "\"%s\" includes itself", name);
  if (scan->open_paths->len > MAX_INCLUDE_DEPTH || scan->inputs->len >= MAX_INCLUDES)
    return rw_input_refuse (input, error, RW_ERROR_LIMIT,
                            "a deck may include %d files, nested %d deep", MAX_INCLUDES,
                            MAX_INCLUDE_DEPTH);

  RwInput *included = rw_input_open (path, input->task, error);
  if (included == NULL)
    {
      g_prefix_error (error, "%s:%d: ", input->path, (int) rw_input_line_number (input));
      return FALSE;
    }
  g_ptr_array_add (scan->inputs, included);
  if (!g_hash_table_add (scan->seen_paths, g_steal_pointer (&canonical)))
    scan->repeated_bytes += rw_span_length (included->content);
  if (scan->repeated_bytes > MAX_REPEATED_BYTES)
    return rw_input_refuse (input, error, RW_ERROR_LIMIT,
                            "files that are included again come to more than %d MiB",
                            (int) (MAX_REPEATED_BYTES >> 20));
  return scan_file (scan, included, error);
}

/* Abaqus continues a keyword line that ends in a comma. CalculiX does not, and its decks have such
 * commas before data, so the next line must look like options. */
static gboolean
continues_keyword_line (RwSpan line)
{
  if (!rw_inp_is_data (line))
    return FALSE;
  RwSpan first = rw_span_take_field (&line, ',');
  return rw_span_find (first, "=") != NULL || rw_span_is (first, "GENERATE")
         || rw_span_is (first, "INTERNAL") || rw_span_is (first, "UNSORTED")
         || rw_span_is (first, "NLGEOM") || rw_span_is (first, "SMALL SLIDING");
}

static char *
take_keyword_line (RwInput *input, RwSpan line)
{
  g_autoptr (GString) text = g_string_new_len (line.start, (gssize) rw_span_length (line));
  while (rw_span_trim (line).end[-1] == ',')
    {
      RwSpan rest = input->rest;
      line = rw_span_take_line (&rest);
      if (!continues_keyword_line (line))
        break;
      rw_input_line (input, &line);
      g_string_append_len (text, line.start, (gssize) rw_span_length (line));
    }
  return rw_span_dup (rw_span (text->str));
}

static gboolean
start_card (Scan *scan, RwInput *input, RwSpan line, GError **error)
{
  RwInpPlace place = current_place (scan, input);
  g_autofree char *text = take_keyword_line (input, line);
  g_autoptr (RwInpCard) card = rw_inp_card_new (text, place);
  g_autofree char *file = g_strdup (rw_inp_card_option (card, "INPUT"));

  if (rw_inp_card_is (card, "INCLUDE"))
    {
      if (file == NULL)
        return rw_input_fail (input, error, "*INCLUDE names no INPUT");
      g_autofree char *note = g_strconcat ("** Included from ", file, NULL);
      if (scan->card->spans == NULL)
        add_row (scan, note, place);
      return include (scan, input, file, error);
    }

  scan->card = g_steal_pointer (&card);
  g_ptr_array_add (scan->deck->cards, scan->card);
  if (file == NULL || !rw_inp_is_among (scan->card->keyword, CARDS_WITH_DATA_FILES))
    return TRUE;
  rw_inp_card_change_option (scan->card, "INPUT", NULL);
  return include (scan, input, file, error);
}

static gboolean
is_keyword_line (RwSpan line)
{
  line = rw_span_trim (line);
  return !rw_span_is_empty (line) && line.start[0] == '*' && !rw_span_starts_with (line, "**");
}

static gboolean
scan_file (Scan *scan, RwInput *input, GError **error)
{
  g_ptr_array_add (scan->open_paths, g_canonicalize_filename (input->path, NULL));
  for (RwSpan line; rw_input_line (input, &line);)
    {
      if (rw_span_starts_with (line, RW_INP_EDGE_NOTE))
        g_ptr_array_add (
            scan->deck->edge_notes,
            rw_span_dup ((RwSpan){ line.start + strlen (RW_INP_EDGE_NOTE), line.end }));
      else if (rw_is_colour_note (line, RW_INP_COMMENT))
        g_string_append_len (scan->deck->colour_notes, line.start, input->rest.start - line.start);
      else if (!is_keyword_line (line))
        add_line (scan, input, line);
      else if (!start_card (scan, input, line, error))
        return FALSE;
    }
  g_ptr_array_remove_index (scan->open_paths, scan->open_paths->len - 1);
  return TRUE;
}

gboolean
rw_inp_scan (RwInpDeck *deck, RwInput *input, GPtrArray *inputs, GError **error)
{
  g_autoptr (GPtrArray) open_paths = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GHashTable) seen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  Scan scan = { deck, input, inputs, open_paths, seen, 0, NULL };
  scan.card = rw_inp_card_new (NULL, current_place (&scan, input));
  g_ptr_array_add (deck->cards, scan.card);
  return scan_file (&scan, input, error);
}
