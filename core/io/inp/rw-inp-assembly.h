#pragma once

#include "core/io/inp/rw-inp-deck.h"

/* Where a scanned deck has parts and instances, keeps its text and replaces its cards by those of a
 * flat deck: a part's cards stand once for each instance, placed and renumbered, and an instance's
 * names become INSTANCE.NAME. */
gboolean rw_inp_flatten (RwInpDeck *deck, GPtrArray *warnings, GError **error);
