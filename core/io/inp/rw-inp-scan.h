#pragma once

#include "core/io/inp/rw-inp-deck.h"

/* Splits a file and those that it includes into the deck's cards. Appends the included files to
 * @inputs (RwInput), which must outlive the use of the cards' spans. */
gboolean rw_inp_scan (RwInpDeck *deck, RwInput *input, GPtrArray *inputs, GError **error);
