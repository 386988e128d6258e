#include "core/io/inp/rw-inp-revision.h"

#include "core/io/inp/rw-inp-mentions.h"
#include "core/io/inp/rw-inp-writer.h"

typedef struct
{
  RwInpRevision *revision;
  const RwInpCard *card;
} Reviser;

static gpointer
own (RwInpRevision *revision, gpointer block)
{
  g_ptr_array_add (revision->blocks, block);
  return block;
}

/* A deleted set has no name, as one that a card lists by number. */
static void
revise_set (RwInpRevision *revision, RwWriting *writing, RwNames *names, int index)
{
  RwInpSet *set =
      own (revision, g_memdup2 (rw_inp_deck_set (&revision->deck, index), sizeof (RwInpSet)));
  const RwGroup *group = rw_groups_get (writing->model->groups, set->group);
  revision->deck.sets->pdata[index] = set;
  set->name = NULL;
  if (group->deleted)
    return;
  set->name = own (
      revision, g_strdup (rw_names_claim (names, rw_inp_space_of_kind (set->kind), group->name)));
  if (!g_str_equal (set->name, group->name))
    rw_writing_lose (writing, "Group %s is renamed %s", group->name, set->name);
}

/* Returns a flag for each set, or NULL where none has changed. */
static guint8 *
revise_sets (RwInpRevision *revision, RwWriting *writing, const RwNameRules *rules)
{
  g_autoptr (RwNames) names = rw_names_new (rules);
  int n_sets = (int) revision->deck.sets->len;
  g_autofree guint8 *changed = g_new0 (guint8, n_sets + 1);
  gboolean any = FALSE;
  for (int i = 0; i < n_sets; i++)
    {
      const RwInpSet *set = rw_inp_deck_set (&revision->deck, i);
      const RwGroup *group =
          set->group != RW_NONE ? rw_groups_get (writing->model->groups, set->group) : NULL;
      any |= changed[i] = group != NULL && (group->deleted || group->former_name != NULL);
      if (!changed[i] && set->name != NULL)
        rw_inp_reserve_name (names, set);
    }
  for (int i = 0; i < n_sets; i++)
    if (changed[i])
      revise_set (revision, writing, names, i);
  return any ? g_steal_pointer (&changed) : NULL;
}

/* Nodes and elements only lose the option of a deleted set. Its other cards are left out, listed
 * anew or made comments by the writer. */
static const char *
give_new_name (int set, const RwInpRow *row G_GNUC_UNUSED, gpointer user_data)
{
  const Reviser *reviser = user_data;
  const char *name = rw_inp_deck_set (&reviser->revision->deck, set)->name;
  return name == NULL && rw_inp_card_is_mesh (reviser->card) ? "" : name;
}

static void
revise_rows (RwInpRevision *revision, RwInpMentions *mentions, RwInpCard *card)
{
  g_ptr_array_add (revision->arrays, card->rows = g_array_copy (card->rows));
  if (card->unmarked != NULL)
    g_ptr_array_add (revision->lists,
                     card->unmarked = g_ptr_array_copy (card->unmarked, NULL, NULL));
  for (guint i = 0; i < card->rows->len; i++)
    {
      RwInpRow *row = rw_inp_card_row (card, i);
      char *text = rw_inp_mentions_visit_row (mentions, card, row);
      guint rank;
      if (text == NULL)
        continue;
      if (card->unmarked != NULL && g_ptr_array_find (card->unmarked, row->text, &rank))
        card->unmarked->pdata[rank] = text;
      row->text = own (revision, text);
    }
}

static RwInpCard *
revise_card (RwInpRevision *revision, RwInpMentions *mentions, const RwInpCard *original)
{
  RwInpCard *card = own (revision, g_memdup2 (original, sizeof (RwInpCard)));
  char *text = rw_inp_mentions_visit_keywords (mentions, card);
  if (text != NULL)
    card->text = own (revision, text);
  if (rw_inp_card_is_mesh (card) && card->set != RW_NONE
      && rw_inp_deck_set (&revision->deck, card->set)->name == NULL)
    card->set = RW_NONE;
  revise_rows (revision, mentions, card);
  return card;
}

static GPtrArray *
borrow_all (GPtrArray *items)
{
  GPtrArray *borrowed = g_ptr_array_new ();
  g_ptr_array_extend (borrowed, items, NULL, NULL);
  return borrowed;
}

RwInpRevision *
rw_inp_revision_new (RwWriting *writing, const RwInpDeck *original, const RwNameRules *rules)
{
  RwInpRevision *revision = g_new (RwInpRevision, 1);
  *revision =
      (RwInpRevision){ *original, g_ptr_array_new_with_free_func (g_free),
                       g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref),
                       g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref) };
  g_ptr_array_add (revision->lists, revision->deck.sets = borrow_all (original->sets));
  g_ptr_array_add (revision->lists, revision->deck.cards = borrow_all (original->cards));
  g_autofree guint8 *changed = revise_sets (revision, writing, rules);
  if (changed == NULL)
    return revision;

  Reviser reviser = { revision, NULL };
  g_autoptr (RwInpMentions) mentions =
      rw_inp_mentions_new (original, changed, give_new_name, &reviser);
  for (int i = 0; i < (int) original->cards->len; i++)
    {
      reviser.card = rw_inp_deck_card (original, i);
      if (!reviser.card->spent)
        revision->deck.cards->pdata[i] = revise_card (revision, mentions, reviser.card);
    }
  return revision;
}

void
rw_inp_revision_free (RwInpRevision *revision)
{
  g_ptr_array_unref (revision->blocks);
  g_ptr_array_unref (revision->arrays);
  g_ptr_array_unref (revision->lists);
  g_free (revision);
}
