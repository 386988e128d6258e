#pragma once

/* The cards that define a material, which go with it into another model. */

#include "core/io/inp/rw-inp-deck.h"

/* Whether a card is one of those that stand under *MATERIAL. */
gboolean rw_inp_card_is_of_material (const RwInpCard *card);

/* As RwFormat's `dup_material_cards`: all but the *MATERIAL line. */
char *rw_inp_dup_material_cards (const RwModel *model, const RwMaterial *material);

/* Refuses the cards of a material from another deck where a linear solution cannot follow them. */
gboolean rw_inp_complete_material (const RwMaterial *material, RwStepKind kind,
                                   double *free_temperature, GError **error);
