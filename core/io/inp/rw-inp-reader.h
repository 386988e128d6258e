#pragma once

/* The state of reading, and its stages. As in CalculiX, nodes, elements, sets and surfaces are read
 * in that order and before all other cards, wherever they stand. */

#include "core/io/inp/rw-inp-deck.h"
#include "core/io/inp/rw-inp-types.h"
#include "core/io/rw-members.h"

typedef struct
{
  RwModel *model;
  RwInpDeck *deck;
  RwNumberMap *nodes, *cells;
  RwIndex n_elements;                    /* The cells after these are marks. */
  GHashTable *names[RW_INP_N_SET_KINDS]; /* Key to the set's index plus 1. */
  GHashTable *marks;                     /* For rw_mesh_mark. */
  GHashTable *lists;                     /* GBytes of what a list holds, to its index plus 1. */
  GHashTable *types;                     /* GQuark to RwInpType. */
  guint64 n_members;                     /* Of all sets. */
  RwInpFields *fields;
  int step;
  int linked_nodes; /* The pinned list of all equations' nodes, or RW_NONE. */
} RwInpReader;

/* The stages. */
gboolean rw_inp_read_mesh (RwInpReader *reader, GError **error);
gboolean rw_inp_read_sets (RwInpReader *reader, GError **error);
void rw_inp_read_analysis (RwInpReader *reader);
void rw_inp_read_rulings (RwInpReader *reader);

/* These make the conditions of one card, or return FALSE where it is not one of theirs. */
gboolean rw_inp_read_rows (RwInpReader *reader, int index);
gboolean rw_inp_read_links (RwInpReader *reader, int index);

/* The set of this name, or RW_NONE. */
int rw_inp_find_set (const RwInpReader *reader, RwInpSetKind kind, const char *name);

/* The same for a surface of faces or else of nodes. */
int rw_inp_find_surface (const RwInpReader *reader, const char *name);

/* Finds the set, or makes it. */
int rw_inp_open_set (RwInpReader *reader, RwInpSetKind kind, const char *name);

/* Appends a member, and labels it where the set has a group. */
void rw_inp_add_member (RwInpReader *reader, RwInpSet *set, RwIndex item);

/* The set's group, which is made if need be. */
int rw_inp_group_of_set (RwInpReader *reader, int index);

/* A nameless set with a hidden group. Equal lists are one set. */
int rw_inp_list (RwInpReader *reader, RwInpSetKind kind, const GArray *members, gboolean pinned);

/* The node or element whose number is @word, or RW_NONE. */
RwIndex rw_inp_find_item (const RwInpReader *reader, RwInpSetKind kind, const char *word);

/* Appends what @word, a number or a set's name, stands for. Returns FALSE where it is neither. */
gboolean rw_inp_expand (const RwInpReader *reader, RwInpSetKind kind, const char *word,
                        GArray *items);

RwInpType rw_inp_type_of_cell (RwInpReader *reader, RwIndex cell);

/* The side of @cell that a label names, or -1. */
int rw_inp_side_of_cell (RwInpReader *reader, RwIndex cell, const RwInpLabel *label);

/* The mark on a side, which is made if need be. */
RwIndex rw_inp_mark (RwInpReader *reader, RwIndex cell, int side);

/* Adds the condition of a clause, on the group of its set. */
RwCondition *rw_inp_add_condition (RwInpReader *reader, int index, RwInpPlace place);

/* Makes a condition of no known kind from what rows may name. */
void rw_inp_keep_unknown (RwInpReader *reader, int index, guint first_row, guint end_row);

/* The nodes of all the options in @keys, by number or by set, as a pinned group, or RW_NONE. */
int rw_inp_pin_options (RwInpReader *reader, const RwInpCard *card, const char *keys);

static inline GArray *
rw_inp_entries_new (void)
{
  return g_array_new (FALSE, FALSE, sizeof (RwEntry));
}

static inline void
rw_inp_add_need (GArray *needs, RwInpNeed need)
{
  g_array_append_val (needs, need);
}
