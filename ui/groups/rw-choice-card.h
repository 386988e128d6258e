#pragma once

/* Shows a choice, in figures and in the viewport. It makes a group of it, or changes the group that
 * it is. */

#include "ui/groups/rw-choice.h"
#include "ui/rw-mode.h"

#define RW_TYPE_CHOICE_CARD (rw_choice_card_get_type ())
G_DECLARE_FINAL_TYPE (RwChoiceCard, rw_choice_card, RW, CHOICE_CARD, GtkBox)

/* It has a choice of its own. @name is what a new group is called at first. */
RwChoiceCard *rw_choice_card_new (const RwDesk *desk, const char *name);
RwChoice *rw_choice_card_get_choice (RwChoiceCard *self);

/* Makes or renames the group, as soon as the choice is settled. */
void rw_choice_card_apply (RwChoiceCard *self);
