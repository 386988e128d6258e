#pragma once

/* Where a deck's cards name its sets. The same word may name a node set, an element set, a material
 * and an output variable, so the place of a word tells which is meant. */

#include "core/io/inp/rw-inp-deck.h"

/* Returns the word that takes the place of the set's name, or NULL to leave it. On the
 * keyword line, @row is NULL, and "" takes the option away. */
typedef const char *(*RwInpMentionVisitor) (int set, const RwInpRow *row, gpointer user_data);

typedef struct RwInpMentions RwInpMentions;

/* Borrows @deck. Only the sets whose flag is set in @wanted are visited. */
RwInpMentions *rw_inp_mentions_new (const RwInpDeck *deck, const guint8 *wanted,
                                    RwInpMentionVisitor visit, gpointer user_data);
void rw_inp_mentions_free (RwInpMentions *self);

/* Each visits one line, and returns it with its replacements; or NULL where it has none. */
char *rw_inp_mentions_visit_keywords (RwInpMentions *self, const RwInpCard *card);
char *rw_inp_mentions_visit_row (RwInpMentions *self, const RwInpCard *card, const RwInpRow *row);

/* For RwFormat. */
char *rw_inp_dup_user_of_group (const RwModel *model, int group);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwInpMentions, rw_inp_mentions_free)
