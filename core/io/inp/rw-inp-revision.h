#pragma once

/* A deck as it reads once the user has renamed and deleted groups. */

#include "core/io/inp/rw-inp-deck.h"
#include "core/io/rw-writing.h"

typedef struct
{
  RwInpDeck deck;                     /* It shares with the original all that has not changed. */
  GPtrArray *blocks, *arrays, *lists; /* What it does not share. */
} RwInpRevision;

/* New names are made to fit @rules, and such changes are reported. */
RwInpRevision *rw_inp_revision_new (RwWriting *writing, const RwInpDeck *original,
                                    const RwNameRules *rules);
void rw_inp_revision_free (RwInpRevision *revision);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwInpRevision, rw_inp_revision_free)
