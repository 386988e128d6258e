/* CalculiX and Abaqus input decks. */

#include "core/io/inp/rw-inp-assembly.h"
#include "core/io/inp/rw-inp-materials.h"
#include "core/io/inp/rw-inp-mentions.h"
#include "core/io/inp/rw-inp-reader.h"
#include "core/io/inp/rw-inp-scan.h"
#include "core/io/inp/rw-inp-writer.h"
#include "core/io/rw-colour-notes.h"
#include "core/io/rw-format.h"

/* Comments may fill pages before the first card. */
#define SNIFFED_LINES 1000

static gboolean
sniff (RwSpan content)
{
  for (int i = 0; i < SNIFFED_LINES && !rw_span_is_empty (content); i++)
    {
      RwSpan line = rw_span_trim (rw_span_take_line (&content));
      if (!rw_span_is_empty (line) && !rw_span_starts_with (line, "**"))
        return rw_span_length (line) > 1 && line.start[0] == '*' && g_ascii_isalpha (line.start[1]);
    }
  return FALSE;
}

static RwInpReader
start_reader (RwModel *model, RwInpDeck *deck)
{
  RwInpReader reader = {
    .model = model,
    .deck = deck,
    .nodes = rw_number_map_new ("node"),
    .cells = rw_number_map_new ("element"),
    .marks = rw_marks_new (),
    .lists =
        g_hash_table_new_full (g_bytes_hash, g_bytes_equal, (GDestroyNotify) g_bytes_unref, NULL),
    .types = g_hash_table_new_full (NULL, NULL, NULL, g_free),
    .fields = rw_inp_fields_new (),
    .step = RW_NONE,
    .linked_nodes = RW_NONE,
  };
  for (RwInpSetKind kind = 0; kind < RW_INP_N_SET_KINDS; kind++)
    reader.names[kind] = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  return reader;
}

static void
clear_reader (RwInpReader *reader)
{
  rw_number_map_free (reader->nodes);
  rw_number_map_free (reader->cells);
  g_hash_table_unref (reader->marks);
  g_hash_table_unref (reader->lists);
  g_hash_table_unref (reader->types);
  rw_inp_fields_free (reader->fields);
  for (RwInpSetKind kind = 0; kind < RW_INP_N_SET_KINDS; kind++)
    g_hash_table_unref (reader->names[kind]);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RwInpReader, clear_reader)

static gboolean
read_deck (RwInput *input, const RwReadOptions *options G_GNUC_UNUSED, RwModel *model,
           GError **error)
{
  RwInpDeck *deck = model->source.data = rw_inp_deck_new ();
  model->source.free_data = (GDestroyNotify) rw_inp_deck_free;
  g_autoptr (GPtrArray) included = g_ptr_array_new_with_free_func ((GDestroyNotify) rw_input_free);
  g_auto (RwInpReader) reader = start_reader (model, deck);
  if (!rw_inp_scan (deck, input, included, error) || !rw_inp_flatten (deck, model->warnings, error)
      || !rw_inp_read_mesh (&reader, error) || !rw_inp_read_sets (&reader, error))
    return FALSE;
  rw_inp_read_analysis (&reader);
  rw_inp_read_rulings (&reader);
  g_autofree char *colours = rw_inp_dup_unquoted (deck->colour_notes->str);
  rw_colour_notes_read (model->groups, rw_span (colours), RW_INP_COMMENT);
  deck->n_cells = model->mesh->n_cells;
  deck->highest_node = model->mesh->highest_node;
  deck->highest_cell = model->mesh->highest_cell;
  return TRUE;
}

/* Options that change what a step, load or section means, and that the model does not hold. */
static void
lose_options (RwWriting *writing, const RwInpDeck *deck)
{
  static const char *const keys[] = { "OP", "NLGEOM", "AMPLITUDE", "ORIENTATION" };
  g_autoptr (GPtrArray) lost = g_ptr_array_new ();
  for (gsize k = 0; k < G_N_ELEMENTS (keys); k++)
    for (int i = 0; i < (int) deck->cards->len; i++)
      {
        const RwInpCard *card = rw_inp_deck_card (deck, i);
        if (rw_inp_card_option (card, keys[k]) == NULL
            || rw_inp_card_option_is (card, keys[k], "NO")
            || rw_inp_card_option_is (card, keys[k], "MOD"))
          continue;
        g_ptr_array_add (lost, (gpointer) (k == 0 ? "OP=NEW" : keys[k]));
        break;
      }
  rw_writing_lose_named (writing, "These options of steps, loads and sections are left out", lost);
}

/* The cards that made no condition, material or step. */
static void
lose_kept (RwWriting *writing)
{
  const RwInpDeck *deck = writing->model->source.data;
  g_autoptr (GPtrArray) titles = g_ptr_array_new_with_free_func (g_free);
  for (int i = 0; i < (int) deck->cards->len; i++)
    {
      const RwInpCard *card = rw_inp_deck_card (deck, i);
      gboolean is_lost =
          card->is_only_kept
          && !(writing->keeps_laws && i < deck->first_step && rw_inp_card_is_of_material (card));
      g_autofree char *title = is_lost ? rw_inp_card_dup_title (card) : NULL;
      if (title != NULL && !g_ptr_array_find_with_equal_func (titles, title, g_str_equal, NULL))
        g_ptr_array_add (titles, g_steal_pointer (&title));
    }
  rw_writing_lose_named (writing, "The deck's comments and these cards are left out", titles);
  if (writing->keeps_laws)
    lose_options (writing, deck);
  if (deck->assembly_text != NULL)
    rw_writing_lose (writing, "Parts and instances become one flat mesh");
}

const RwFormat rw_format_inp = {
  .name = "inp",
  .title = "CalculiX",
  .extensions = { "inp" },
  .holds = RW_HOLDS_GROUPS | RW_HOLDS_NUMBERS | RW_HOLDS_ELEMENT_TYPES | RW_HOLDS_ANALYSIS
           | RW_HOLDS_COLOURS,
  .cell_kinds = RW_ALL_SHAPES | RW_KIND_BIT (RW_CELL_OTHER),
  .sniff = sniff,
  .read = read_deck,
  .write = rw_inp_write,
  .lose_kept = lose_kept,
  .complete_load_case = rw_inp_complete_load_case,
  .dup_material_cards = rw_inp_dup_material_cards,
  .complete_material = rw_inp_complete_material,
  .dup_user_of_group = rw_inp_dup_user_of_group,
};
