#include "core/io/nastran/rw-nas-deck.h"

static void
clear_step (gpointer step)
{
  for (int family = 0; family < RW_NAS_N_FAMILIES; family++)
    g_array_unref (((RwNasStep *) step)->terms[family]);
}

static void
clear_bundle (gpointer bundle)
{
  g_array_unref (((RwNasBundle *) bundle)->elements);
  g_array_unref (((RwNasBundle *) bundle)->graded);
}

RwNasDeck *
rw_nas_deck_new (void)
{
  RwNasDeck *deck = g_new (RwNasDeck, 1);
  *deck = (RwNasDeck){
    .text = g_string_new (NULL),
    .paths = g_ptr_array_new_with_free_func (g_free),
    .cards = g_array_new (FALSE, FALSE, sizeof (RwNasCard)),
    .steps = g_array_new (FALSE, FALSE, sizeof (RwNasStep)),
    .bundles = g_array_new (FALSE, FALSE, sizeof (RwNasBundle)),
    .uses = g_array_new (FALSE, FALSE, sizeof (RwNasUse)),
    .traits = g_array_new (FALSE, FALSE, sizeof (RwNasTraits)),
    .xyz = g_array_new (FALSE, FALSE, sizeof (RwVec3)),
  };
  g_array_set_clear_func (deck->steps, clear_step);
  g_array_set_clear_func (deck->bundles, clear_bundle);
  return deck;
}

void
rw_nas_deck_free (RwNasDeck *deck)
{
  GArray *arrays[] = {
    deck->cards, deck->steps, deck->bundles, deck->uses, deck->traits, deck->xyz
  };
  for (gsize i = 0; i < G_N_ELEMENTS (arrays); i++)
    g_array_unref (arrays[i]);
  g_string_free (deck->text, TRUE);
  g_ptr_array_unref (deck->paths);
  g_free (deck);
}

RwSpan
rw_nas_card_text (const RwNasDeck *deck, int card)
{
  return (RwSpan){ deck->text->str + rw_nas_card (deck, card)->start,
                   deck->text->str + rw_nas_card (deck, card)->end };
}

RwSpan
rw_nas_card_comments (const RwNasDeck *deck, int card)
{
  return (RwSpan){ deck->text->str + (card > 0 ? rw_nas_card (deck, card - 1)->end : 0),
                   deck->text->str + rw_nas_card (deck, card)->start };
}

RwNasTraits *
rw_nas_traits (RwNasDeck *deck, int group)
{
  while (deck->traits->len <= (guint) group)
    g_array_append_vals (deck->traits, &(RwNasTraits){ .frame = -1 }, 1);
  return &g_array_index (deck->traits, RwNasTraits, group);
}
