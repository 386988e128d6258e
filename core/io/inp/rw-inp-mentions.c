#include "core/io/inp/rw-inp-mentions.h"

/* The kinds of set that a word may name, as bits. The lowest that has such a set is meant. */
enum
{
  NODES = 1 << RW_INP_SET_NODES,
  ELEMENTS = 1 << RW_INP_SET_ELEMENTS,
  SURFACES = 1 << RW_INP_SET_NODE_SURFACE | 1 << RW_INP_SET_FACES,
  ANY = NODES | ELEMENTS | SURFACES,
};

struct RwInpMentions
{
  const RwInpDeck *deck;
  const guint8 *wanted;
  RwInpMentionVisitor visit;
  gpointer user_data;
  GHashTable *sets[RW_INP_N_SET_KINDS]; /* From a key to its set plus 1. */
  RwInpFields *fields;
};

RwInpMentions *
rw_inp_mentions_new (const RwInpDeck *deck, const guint8 *wanted, RwInpMentionVisitor visit,
                     gpointer user_data)
{
  RwInpMentions *self = g_new (RwInpMentions, 1);
  *self = (RwInpMentions){ deck, wanted, visit, user_data, .fields = rw_inp_fields_new () };
  for (RwInpSetKind kind = 0; kind < RW_INP_N_SET_KINDS; kind++)
    self->sets[kind] = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  for (int i = 0; i < (int) deck->sets->len; i++)
    {
      const RwInpSet *set = rw_inp_deck_set (deck, i);
      if (set->name != NULL)
        g_hash_table_insert (self->sets[set->kind], rw_inp_dup_key (set->name),
                             GINT_TO_POINTER (i + 1));
    }
  return self;
}

void
rw_inp_mentions_free (RwInpMentions *self)
{
  for (RwInpSetKind kind = 0; kind < RW_INP_N_SET_KINDS; kind++)
    g_hash_table_unref (self->sets[kind]);
  rw_inp_fields_free (self->fields);
  g_free (self);
}

static const char *
visit_word (RwInpMentions *self, const char *word, guint kinds, const RwInpRow *row)
{
  g_autofree char *key = rw_inp_dup_key (word);
  for (RwInpSetKind kind = 0; kind < RW_INP_N_SET_KINDS; kind++)
    {
      int set = GPOINTER_TO_INT (g_hash_table_lookup (self->sets[kind], key)) - 1;
      if (set != RW_NONE && kinds & 1U << kind)
        return self->wanted[set] ? self->visit (set, row, self->user_data) : NULL;
    }
  return NULL;
}

static guint
kinds_of_option (const RwInpCard *card, const char *key)
{
  if (g_str_equal (key, "NAME"))
    return rw_inp_card_is (card, "SURFACE") ? SURFACES : 0;
  if (strstr (key, "NSET") != NULL || strstr (key, "NODE") != NULL)
    return NODES;
  if (strstr (key, "ELSET") != NULL || strstr (key, "ELEMENT") != NULL)
    return ELEMENTS;
  return strstr (key, "SURFACE") != NULL || rw_inp_is_among (key, "SLAVE MASTER SECONDARY MAIN")
             ? SURFACES
             : 0;
}

char *
rw_inp_mentions_visit_keywords (RwInpMentions *self, const RwInpCard *card)
{
  g_autoptr (RwInpCard) changed = NULL;
  for (guint i = 0; i < card->options->len; i++)
    {
      const RwInpOption *option = &g_array_index (card->options, RwInpOption, i);
      RwNumber number;
      /* Outside NSET and ELSET, a number is that of a node or element. */
      if (option->value == NULL
          || (strstr (option->key, "SET") == NULL && rw_inp_parse_number (option->value, &number)))
        continue;
      const char *word =
          visit_word (self, option->value, kinds_of_option (card, option->key), NULL);
      if (word == NULL)
        continue;
      if (changed == NULL)
        changed = rw_inp_card_new (card->text, card->place);
      rw_inp_card_change_option (changed, option->key, *word != '\0' ? word : NULL);
    }
  return changed != NULL ? g_strdup (changed->text) : NULL;
}

static guint
kinds_in_set_card (const RwInpDeck *deck, const RwInpCard *card, guint field)
{
  RwInpSetKind kind = rw_inp_deck_set (deck, card->set)->kind;
  if (kind == RW_INP_SET_NODES || kind == RW_INP_SET_ELEMENTS)
    return 1U << kind;
  if (rw_inp_card_option (card, "COMBINE") != NULL)
    return SURFACES;
  return field > 0 ? 0 : kind == RW_INP_SET_FACES ? ELEMENTS : NODES;
}

static guint
kinds_of_field (const RwInpDeck *deck, const RwInpCard *card, const RwInpRow *row, guint field)
{
  if (card->role == RW_INP_CARD_SET)
    return kinds_in_set_card (deck, card, field);
  if (rw_inp_is_among (card->keyword, "EQUATION MPC"))
    return NODES;
  if (rw_inp_is_among (card->keyword, "TIE CONTACTPAIR SURFACE")
      || rw_inp_card_option_is (card, "TYPE", "CONTACTPAIR"))
    return SURFACES;

  /* CalculiX takes a surface in place of an element set. */
  static const guint targets[] = { [RW_INP_ON_NODES] = NODES,
                                   [RW_INP_ON_ELEMENTS] = ELEMENTS | SURFACES,
                                   [RW_INP_ON_SURFACE] = SURFACES };
  const RwInpForm *form = rw_inp_form_of_card (card, NULL);
  if (form != NULL)
    return field == 0 || form->key == RW_INP_KEY_LIST ? targets[form->target] : 0;
  int clause = row->clause != RW_NONE ? row->clause : card->clause;
  return clause != RW_NONE && rw_inp_deck_clause (deck, clause)->kind == RW_CONDITION_UNKNOWN ? ANY
                                                                                              : 0;
}

char *
rw_inp_mentions_visit_row (RwInpMentions *self, const RwInpCard *card, const RwInpRow *row)
{
  if (!rw_inp_is_data (rw_span (row->text)))
    return NULL;
  gboolean has_changed = FALSE;
  for (guint i = 0, count = rw_inp_fields_split (self->fields, row->text); i < count; i++)
    {
      double number;
      const char *word = rw_inp_field (self->fields, i);
      if (rw_span_to_double (rw_span (word), &number))
        continue;
      word = visit_word (self, word, kinds_of_field (self->deck, card, row, i), row);
      has_changed |= word != NULL;
      if (word != NULL)
        self->fields->words->pdata[i] = (gpointer) word;
    }
  if (!has_changed)
    return NULL;
  g_ptr_array_add (self->fields->words, NULL);
  return g_strjoinv (", ", (char **) self->fields->words->pdata);
}

/* The search for a card that needs a set. */
typedef struct
{
  const RwInpDeck *deck;
  guint8 *standing_runs; /* By clause: its run still has a condition. */
  const RwInpCard *card;
  char *user;
} Search;

static const char *
note_user (int set G_GNUC_UNUSED, const RwInpRow *row, gpointer user_data)
{
  Search *search = user_data;
  int clause = row != NULL && row->clause != RW_NONE ? row->clause : search->card->clause;
  if (search->user != NULL || (clause != RW_NONE && !search->standing_runs[clause]))
    return NULL;
  RwInpPlace place = row != NULL ? row->place : search->card->place;
  g_autofree char *title = rw_inp_card_dup_title (search->card);
  search->user = g_strdup_printf ("%s at %s:%d", title, place.file, place.line);
  return NULL;
}

char *
rw_inp_dup_user_of_group (const RwModel *model, int group)
{
  const RwInpDeck *deck = model->source.data;
  g_autofree guint8 *wanted = g_new0 (guint8, deck->sets->len + 1);
  for (int i = 0; i < (int) deck->sets->len; i++)
    wanted[i] = rw_inp_deck_set (deck, i)->group == group;
  g_autofree guint8 *standing_runs = g_new0 (guint8, deck->clauses->len + 1);
  for (guint i = 0; i < model->analysis->conditions->len; i++)
    {
      const RwCondition *condition = rw_analysis_condition (model->analysis, i);
      if (!condition->dropped && (guint) condition->source < deck->clauses->len)
        standing_runs[rw_inp_deck_clause (deck, condition->source)->run] = TRUE;
    }

  Search search = { deck, standing_runs, NULL, NULL };
  g_autoptr (RwInpMentions) mentions = rw_inp_mentions_new (deck, wanted, note_user, &search);
  for (int i = 0; i < (int) deck->cards->len; i++)
    {
      const RwInpCard *card = search.card = rw_inp_deck_card (deck, i);
      /* A set that is made of this one is listed anew, unless its rows can only be kept. */
      gboolean keeps_rows =
          card->role == RW_INP_CARD_SET && card->unmarked->len > 0 && !wanted[card->set];
      if (card->text == NULL || card->spent || (card->role != RW_INP_CARD_OTHER && !keeps_rows))
        continue;
      g_free (rw_inp_mentions_visit_keywords (mentions, card));
      for (guint row = 0; row < card->rows->len; row++)
        g_free (rw_inp_mentions_visit_row (mentions, card, rw_inp_card_row (card, row)));
    }
  return search.user;
}
