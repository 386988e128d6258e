#pragma once

/* The state of writing, and its stages. A model of another format is written with an empty deck, to
 * which everything is new. */

#include "core/io/inp/rw-inp-deck.h"
#include "core/io/inp/rw-inp-types.h"
#include "core/io/rw-members.h"

/* Spaces of names. CalculiX looks a load's target up among element sets and surfaces alike. */
enum
{
  RW_INP_NODE_NAMES,
  RW_INP_ELEMENT_NAMES,
  RW_INP_MATERIAL_NAMES,
  RW_INP_OTHER_NAMES,
};

/* How a set of the deck stands now. */
typedef struct
{
  gboolean changed, emptied;
  GArray *newcomers; /* RwIndex: the members that none of its cards gives. */
} RwInpSetState;

typedef struct
{
  RwWriting *writing;
  const RwModel *model;
  const RwMesh *mesh;
  const RwInpDeck *deck;

  GQuark *types; /* By cell; 0 for one that is no element of the deck. */
  /* By node and by cell, the card that it is written in, or RW_NONE for one after the deck's own.
   */
  int *node_homes, *cell_homes;
  GHashTable *guests; /* By card, a GArray of the items that it gets beside its own. */

  GPtrArray *members; /* By group, a GArray of RwIndex. */
  GArray *states;     /* RwInpSetState, by set. */
  RwNames *names;
  const char *(*set_names)[RW_INP_N_SET_KINDS]; /* By group, those that are defined so far. */
  GString *definitions;                         /* Of new sets; they follow the mesh. */
  RwNumber highest_element;

  GPtrArray *conditions; /* By clause, a GPtrArray of its RwCondition that are not dropped. */
  GPtrArray *fresh;      /* RwCondition: those that have no place in the deck. */
  const char **material_names;
} RwInpWriter;

/* A side of an element; RW_NONE where there is none. */
typedef struct
{
  RwIndex cell;
  int side;
  RwInpFamily family;
  gboolean is_inward; /* It was asked for by a face that points into its solid. */
} RwInpFace;

gboolean rw_inp_write (RwWriting *writing, GError **error);

/* Nodes and elements. */

void rw_inp_plan_mesh (RwInpWriter *writer);

/* Writes a card of nodes or elements, but for the comments at its end. */
void rw_inp_write_mesh_card (RwInpWriter *writer, int index);
void rw_inp_write_closing_comments (RwInpWriter *writer, const RwInpCard *card);
void rw_inp_write_homeless_nodes (RwInpWriter *writer);
void rw_inp_write_homeless_elements (RwInpWriter *writer);

RwInpFamily rw_inp_family_of (const RwInpWriter *writer, RwIndex cell);

/* The face that a mark or a cell stands for. A shell element stands for its positive face. */
RwInpFace rw_inp_locate (const RwInpWriter *writer, RwIndex cell, gboolean prefers_shells);

/* Sets and surfaces. */

int rw_inp_space_of_kind (RwInpSetKind kind);

/* Keeps new names from that of a set of the deck. */
void rw_inp_reserve_name (RwNames *names, const RwInpSet *set);

void rw_inp_plan_sets (RwInpWriter *writer);
void rw_inp_append_set_card (RwInpWriter *writer, int index, GString *text);

/* Defines a group of ruled edges, as comments. FALSE for any other group. */
gboolean rw_inp_define_rulings (RwInpWriter *writer, int group);

/* The name under which a group is a set of this kind. The set is defined if need be. */
const char *rw_inp_name_set (RwInpWriter *writer, int group, RwInpSetKind kind);

/* Defines a set under a free name like @name, which it returns. */
const char *rw_inp_define_set (RwInpWriter *writer, RwInpSetKind kind, const char *name,
                               const GArray *items);

gboolean rw_inp_all_live (const RwMesh *mesh, const GArray *cells);

static inline const GArray *
rw_inp_members (const RwInpWriter *writer, int group)
{
  return g_ptr_array_index (writer->members, group);
}

static inline const RwInpSetState *
rw_inp_set_state (const RwInpWriter *writer, int set)
{
  return &g_array_index (writer->states, RwInpSetState, set);
}

/* The deck's other cards. */

void rw_inp_plan_conditions (RwInpWriter *writer);
void rw_inp_append_card (RwInpWriter *writer, int index, GString *text);

/* The card as it was read, or the same as a comment. */
void rw_inp_append_verbatim (const RwInpCard *card, gboolean as_comment, GString *text);

/* The rows of a condition. @clause is the one that it comes from, or NULL. */
void rw_inp_append_rows (RwInpWriter *writer, const RwCondition *condition, const RwInpForm *form,
                         const RwInpClause *clause, GString *text);

/* Cards for what has no place in the deck. */

void rw_inp_append_fresh_model (RwInpWriter *writer, GString *text);
void rw_inp_append_fresh_loads (RwInpWriter *writer, int step, GString *text);
void rw_inp_append_fresh_steps (RwInpWriter *writer, GString *text);

/* Whether its cards stand in a step, rather than before all steps. */
gboolean rw_inp_is_step_condition (const RwCondition *condition);

/* Reports a condition that cannot be written. */
void rw_inp_lose_condition (RwInpWriter *writer, const RwCondition *condition);
