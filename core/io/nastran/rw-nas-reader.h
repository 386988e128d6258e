#pragma once

/* What the parts of the Nastran reader share. It looks at one card at a time. The first error
 * sticks, and later values are harmless, so only loops need to check. */

#include "core/io/nastran/rw-nas-deck.h"
#include "core/io/rw-members.h"

typedef struct
{
  RwModel *model;
  RwNasDeck *deck;
  RwNumberMap *nodes, *elements;
  GHashTable *marks;
  GHashTable *frames;       /* From an id to its coordinate system. */
  GArray *node_frames;      /* gint64, by node: the system that its place is still given in. */
  guint8 *understood;       /* By card. */
  gint64 range_budget;      /* How much more THRU may search. */
  struct RwNasLoads *loads; /* While they are read. */
  int card;
  GArray *fields; /* RwSpan */
  GError *error;
} RwNasReader;

typedef struct
{
  const char *name;
  void (*read) (RwNasReader *reader);
} RwNasRule;

/* rw-nas-read.c */

/* Turns to a card, and returns the one before. */
int rw_nas_visit (RwNasReader *reader, int card);

/* The same for case control, whose fields are its words. */
void rw_nas_visit_control (RwNasReader *reader, int card);

/* Reads each bulk card that is still unread and that a rule is for. The last rule's name is NULL;
 * if it has a function, that gets all the others. */
void rw_nas_read_cards (RwNasReader *reader, const RwNasRule *rules);

/* Records what the card became. */
void rw_nas_claim (RwNasReader *reader, RwNasRole role, int item);

char *rw_nas_dup_place (const RwNasReader *reader);
void rw_nas_fail (RwNasReader *reader, const char *format, ...) G_GNUC_PRINTF (2, 3);
void rw_nas_warn (RwNasReader *reader, const char *format, ...) G_GNUC_PRINTF (2, 3);

RwSpan rw_nas_field (const RwNasReader *reader, guint field);
gboolean rw_nas_is (const RwNasReader *reader, guint field, const char *text);

/* These give @fallback for a blank. */
gint64 rw_nas_integer (RwNasReader *reader, guint field, gint64 fallback);
double rw_nas_real (RwNasReader *reader, guint field, double fallback);
RwVec3 rw_nas_vector (RwNasReader *reader, guint field);

/* 123 as RwFreedoms. */
guint rw_nas_freedoms (RwNasReader *reader, guint field);

/* The node or element in a field; RW_NONE after an error. */
RwIndex rw_nas_item (RwNasReader *reader, const RwNumberMap *map, guint field);

/* RwIndex: the numbers and THRU ranges from @first up to @end that are defined. Counts the single
 * numbers that are not in @n_missing. */
GArray *rw_nas_list (RwNasReader *reader, const RwNumberMap *map, guint first, guint end,
                     int *n_missing);

/* The name that a preprocessor's comment gives the card, or NULL. */
char *rw_nas_dup_commented_name (const RwNasReader *reader);

/* rw-nas-frames.c */
void rw_nas_index_frames (RwNasReader *reader);
void rw_nas_place_nodes (RwNasReader *reader);

/* A vector that is given in a system's axes at the point @at. */
RwVec3 rw_nas_to_basic (RwNasReader *reader, gint64 id, RwVec3 vector, RwVec3 at);

void rw_nas_read_mesh (RwNasReader *reader);
void rw_nas_read_sets (RwNasReader *reader);
void rw_nas_read_links (RwNasReader *reader);
void rw_nas_read_control (RwNasReader *reader);
void rw_nas_read_loads (RwNasReader *reader);

/* The face of a solid that has all of @with and not @without, with @n_corners unless that is 0. */
int rw_nas_find_face (RwNasReader *reader, RwIndex cell, const RwIndex *with, int n_with,
                      RwIndex without, int n_corners);

/* Adds a step that selects nothing yet. */
RwNasStep *rw_nas_add_step (RwNasReader *reader, const char *name, RwStepKind kind, int card);

/* Whether a command of case control takes a set, as DISP does. */
gboolean rw_nas_is_output_request (RwSpan command);
