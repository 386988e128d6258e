#pragma once

/* What the reader keeps of a deck, for the writer: its cards in order, with includes in place and
 * assemblies flattened, and how they map onto the model. */

#include "core/io/inp/rw-inp-card.h"
#include "core/io/inp/rw-inp-forms.h"
#include "core/io/rw-load-case.h"

/* How the comments of rw-inp-rulings.c start. */
#define RW_INP_EDGE_NOTE "**REWORK EDGE "

/* Each has its own names. */
typedef enum
{
  RW_INP_SET_NODES,
  RW_INP_SET_ELEMENTS,
  RW_INP_SET_NODE_SURFACE,
  RW_INP_SET_FACES,
  RW_INP_N_SET_KINDS,
} RwInpSetKind;

/* A set or surface, or what a card lists by number. */
typedef struct
{
  RwInpSetKind kind;
  char *name; /* As written, with any quotes; NULL for a list. */
  /* RW_NONE for the element sets that preprocessors make to list a surface's faces: as groups,
   * their ragged borders would only hinder the remesher. */
  int group;
  GArray *members;    /* RwIndex, in the deck's order. */
  int last_card;      /* The last *NSET, *ELSET or *SURFACE that adds to it, or RW_NONE. */
  gboolean on_shells; /* Its faces are those of shells, even where a solid has them too. */
} RwInpSet;

/* What a card says for one condition, whose `source` is the clause's index. Rows that list items by
 * number can make several clauses together: a run, which is kept or written anew as a whole. */
typedef struct
{
  int card;
  RwConditionKind kind;
  const RwInpForm *form;  /* NULL where the rows are only ever kept or left out. */
  int set;                /* What the rows name or list, or RW_NONE. */
  int run;                /* The first clause of its run. */
  gboolean has_no_target; /* A body load on all elements. */
  int material;           /* Of a section. */
  char *key;              /* The fields between the target and the values, each after a comma. */
  RwInpLabel label;
  char *tail;     /* The values in the same way, where they are not understood. */
  GArray *owners; /* RwIndex: the elements that the rows name for their faces. */
  GArray *needs;  /* RwInpNeed */
} RwInpClause;

typedef struct
{
  GStringChunk *strings;
  GPtrArray *cards;   /* RwInpCard */
  GPtrArray *sets;    /* RwInpSet */
  GPtrArray *clauses; /* RwInpClause */
  GArray *step_ends;  /* int, by step: its *END STEP card, or the number of cards. */
  int first_step;     /* Its card, or the number of cards. */

  GHashTable *node_tails; /* By node, the fields after its coordinates. */
  GHashTable *open_ends;  /* By cell, a mask of the places where a network element has node 0. */
  gboolean abaqus_edges;  /* Shells' edges are E1, E2..., not CalculiX's S3, S4... */

  GPtrArray *edge_notes; /* char *: the rest of each such comment. They are written anew. */
  GString *colour_notes; /* Their lines, which are in no card. */

  /* The mesh as it was read. */
  RwIndex n_cells;
  RwNumber highest_node, highest_cell;

  /* Only for a deck of parts and instances. */
  GString *assembly_text;
  GPtrArray *flattening_losses; /* char * */
} RwInpDeck;

RwInpDeck *rw_inp_deck_new (void);
void rw_inp_deck_free (RwInpDeck *deck);

gboolean rw_inp_complete_load_case (const RwModel *model, RwLoadCase *load_case, GError **error);

/* These return the new item's index. */
int rw_inp_deck_add_set (RwInpDeck *deck, RwInpSetKind kind, const char *name);
int rw_inp_deck_add_clause (RwInpDeck *deck, int card, RwConditionKind kind, int set);

static inline RwInpCard *
rw_inp_deck_card (const RwInpDeck *deck, int card)
{
  return g_ptr_array_index (deck->cards, card);
}

static inline RwInpSet *
rw_inp_deck_set (const RwInpDeck *deck, int set)
{
  return g_ptr_array_index (deck->sets, set);
}

static inline RwInpClause *
rw_inp_deck_clause (const RwInpDeck *deck, int clause)
{
  return g_ptr_array_index (deck->clauses, clause);
}

static inline gboolean
rw_inp_set_holds_nodes (RwInpSetKind kind)
{
  return kind == RW_INP_SET_NODES || kind == RW_INP_SET_NODE_SURFACE;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwInpDeck, rw_inp_deck_free)
