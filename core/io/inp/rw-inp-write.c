#include "core/io/inp/rw-inp-revision.h"
#include "core/io/inp/rw-inp-writer.h"
#include "core/io/rw-colour-notes.h"

static const RwNameRules name_rules = {
  .max_length = RW_INP_MAX_NAME_LENGTH, .punctuation = "_-.", .letter_first = TRUE, .any_case = TRUE
};

static void
clear_writer (RwInpWriter *writer)
{
  g_free (writer->types);
  g_free (writer->node_homes);
  g_free (writer->cell_homes);
  g_hash_table_unref (writer->guests);
  g_ptr_array_unref (writer->members);
  g_array_unref (writer->states);
  rw_names_free (writer->names);
  g_free (writer->set_names);
  g_string_free (writer->definitions, TRUE);
  g_ptr_array_unref (writer->conditions);
  g_ptr_array_unref (writer->fresh);
  g_free (writer->material_names);
}

/* Puts together all but the mesh, first, as that tells which further sets are needed. Sets @breaks,
 * by card, to where the card starts in the text. */
static GString *
compose (RwInpWriter *writer, gsize *breaks)
{
  const RwInpDeck *deck = writer->deck;
  GString *text = g_string_new (NULL);
  int n_cards = (int) deck->cards->len;
  guint step = 0;
  for (int i = 0; i <= n_cards; i++)
    {
      if (i == deck->first_step)
        rw_inp_append_fresh_model (writer, text);
      for (; step < deck->step_ends->len && g_array_index (deck->step_ends, int, step) <= i; step++)
        rw_inp_append_fresh_loads (writer, (int) step, text);
      breaks[i] = text->len;
      if (i == n_cards)
        rw_inp_append_fresh_steps (writer, text);
      else if (rw_inp_deck_card (deck, i)->role == RW_INP_CARD_SET)
        rw_inp_append_set_card (writer, i, text);
      else if (rw_inp_deck_card (deck, i)->role == RW_INP_CARD_OTHER)
        rw_inp_append_card (writer, i, text);
    }
  return text;
}

static void
write_rest_of_mesh (RwInpWriter *writer)
{
  rw_inp_write_homeless_elements (writer);
  rw_output_bytes (writer->writing->output, writer->definitions->str, writer->definitions->len);
}

static int
find_last (const RwInpDeck *deck, RwInpCardRole role)
{
  int card = (int) deck->cards->len - 1;
  while (card >= 0 && rw_inp_deck_card (deck, card)->role != role)
    card--;
  return card;
}

static void
write_deck (RwInpWriter *writer)
{
  const RwInpDeck *deck = writer->deck;
  RwOutput *output = writer->writing->output;
  g_autofree gsize *breaks = g_new (gsize, deck->cards->len + 1);
  g_autoptr (GString) text = compose (writer, breaks);

  int last_of_nodes = find_last (deck, RW_INP_CARD_NODES);
  int last_of_mesh = MAX (last_of_nodes, find_last (deck, RW_INP_CARD_ELEMENTS));
  if (last_of_mesh == RW_NONE)
    {
      rw_inp_write_homeless_nodes (writer);
      write_rest_of_mesh (writer);
    }
  gsize written = 0;
  for (int i = 0; i <= last_of_mesh; i++)
    {
      if (!rw_inp_card_is_mesh (rw_inp_deck_card (deck, i)))
        continue;
      rw_output_bytes (output, text->str + written, breaks[i] - written);
      written = breaks[i];
      rw_inp_write_mesh_card (writer, i);
      if (i == last_of_nodes)
        rw_inp_write_homeless_nodes (writer);
      if (i == last_of_mesh)
        write_rest_of_mesh (writer);
      rw_inp_write_closing_comments (writer, rw_inp_deck_card (deck, i));
    }
  rw_output_bytes (output, text->str + written, text->len - written);
}

static void
write_colours (RwInpWriter *writer)
{
  int n_groups = rw_groups_count (writer->model->groups);
  g_autofree const char **names = g_new0 (const char *, n_groups + 1);
  for (int group = 0; group < n_groups; group++)
    for (RwInpSetKind kind = 0; kind < RW_INP_N_SET_KINDS; kind++)
      {
        const char *name = writer->set_names[group][kind];
        /* A load may have added a set of another kind, under a longer name. */
        if (name != NULL && (names[group] == NULL || strlen (name) < strlen (names[group])))
          names[group] = name;
      }
  rw_colour_notes_write (writer->writing, RW_INP_COMMENT, names);
}

static void
report_flattening (RwWriting *writing, const RwInpDeck *deck)
{
  rw_writing_lose (writing, "Parts and instances are written as one flat mesh: sets are named "
                            "INSTANCE.SET, and numbers that two instances share are shifted");
  for (guint i = 0; i < deck->flattening_losses->len; i++)
    rw_writing_lose (writing, "%s", (const char *) g_ptr_array_index (deck->flattening_losses, i));
}

gboolean
rw_inp_write (RwWriting *writing, GError **error G_GNUC_UNUSED)
{
  const RwModel *model = writing->model;
  g_autoptr (RwInpDeck) blank = rw_inp_deck_new ();
  const RwInpDeck *deck = writing->same_format ? model->source.data : blank;
  if (deck->assembly_text != NULL && model->revision == 0)
    {
      rw_output_bytes (writing->output, deck->assembly_text->str, deck->assembly_text->len);
      rw_colour_notes_write (writing, RW_INP_COMMENT, NULL);
      return TRUE;
    }
  if (deck->assembly_text != NULL)
    report_flattening (writing, deck);

  g_autoptr (RwInpRevision) revision = rw_inp_revision_new (writing, deck, &name_rules);
  RwInpWriter writer = { .writing = writing,
                         .model = model,
                         .mesh = model->mesh,
                         .deck = &revision->deck,
                         .names = rw_names_new (&name_rules),
                         .definitions = g_string_new (NULL),
                         .highest_element = model->mesh->highest_cell };
  rw_inp_plan_mesh (&writer);
  rw_inp_plan_sets (&writer);
  rw_inp_plan_conditions (&writer);
  write_deck (&writer);
  write_colours (&writer);
  clear_writer (&writer);
  return TRUE;
}
