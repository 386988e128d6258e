#include "core/io/inp/rw-inp-deck.h"

static void
free_set (gpointer data)
{
  RwInpSet *set = data;
  g_free (set->name);
  g_array_unref (set->members);
  g_free (set);
}

static void
free_clause (gpointer data)
{
  RwInpClause *clause = data;
  g_free (clause->key);
  g_free (clause->tail);
  g_array_unref (clause->owners);
  g_array_unref (clause->needs);
  g_free (clause);
}

RwInpDeck *
rw_inp_deck_new (void)
{
  RwInpDeck *deck = g_new0 (RwInpDeck, 1);
  deck->strings = g_string_chunk_new (1 << 16);
  deck->cards = g_ptr_array_new_with_free_func ((GDestroyNotify) rw_inp_card_free);
  deck->sets = g_ptr_array_new_with_free_func (free_set);
  deck->clauses = g_ptr_array_new_with_free_func (free_clause);
  deck->step_ends = g_array_new (FALSE, FALSE, sizeof (int));
  deck->node_tails = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  deck->open_ends = g_hash_table_new (NULL, NULL);
  deck->edge_notes = g_ptr_array_new_with_free_func (g_free);
  deck->colour_notes = g_string_new (NULL);
  deck->flattening_losses = g_ptr_array_new_with_free_func (g_free);
  return deck;
}

void
rw_inp_deck_free (RwInpDeck *deck)
{
  g_string_chunk_free (deck->strings);
  g_ptr_array_unref (deck->cards);
  g_ptr_array_unref (deck->sets);
  g_ptr_array_unref (deck->clauses);
  g_array_unref (deck->step_ends);
  g_ptr_array_unref (deck->edge_notes);
  g_hash_table_unref (deck->node_tails);
  g_hash_table_unref (deck->open_ends);
  g_string_free (deck->colour_notes, TRUE);
  if (deck->assembly_text != NULL)
    g_string_free (deck->assembly_text, TRUE);
  g_ptr_array_unref (deck->flattening_losses);
  g_free (deck);
}

int
rw_inp_deck_add_set (RwInpDeck *deck, RwInpSetKind kind, const char *name)
{
  RwInpSet *set = g_new (RwInpSet, 1);
  *set = (RwInpSet){ .kind = kind,
                     .name = g_strdup (name),
                     .group = RW_NONE,
                     .members = rw_indices_new (),
                     .last_card = RW_NONE };
  g_ptr_array_add (deck->sets, set);
  return (int) deck->sets->len - 1;
}

int
rw_inp_deck_add_clause (RwInpDeck *deck, int card, RwConditionKind kind, int set)
{
  RwInpClause *clause = g_new (RwInpClause, 1);
  *clause = (RwInpClause){ .card = card,
                           .kind = kind,
                           .set = set,
                           .run = (int) deck->clauses->len,
                           .material = RW_NONE,
                           .owners = rw_indices_new (),
                           .needs = g_array_new (FALSE, FALSE, sizeof (RwInpNeed)) };
  g_ptr_array_add (deck->clauses, clause);
  return (int) deck->clauses->len - 1;
}
