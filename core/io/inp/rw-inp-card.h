#pragma once

/* The syntax of a deck: a card is a keyword line with options, and the rows up to the next one. */

#include "core/io/rw-input.h"
#include "core/mesh/rw-mesh.h"

#define RW_INP_MAX_ROW_ENTRIES 16
#define RW_INP_MAX_NUMBER_LENGTH 20
#define RW_INP_MAX_NAME_LENGTH 80
#define RW_INP_COMMENT "** "

typedef struct
{
  const char *file;
  int line;
} RwInpPlace;

/* A data line, a comment or a blank line. Its strings are in the deck's chunk. */
typedef struct
{
  const char *text;
  RwInpPlace place;
  int clause; /* The first of the clauses that it is part of, or RW_NONE. */
} RwInpRow;

/* Lines that are still in their file's buffer. */
typedef struct
{
  RwInput *input;
  RwSpan text;
} RwInpSpan;

typedef struct
{
  char *key;     /* As from rw_inp_dup_key(). */
  char *written; /* The key as in the file. */
  char *value;   /* NULL for a bare flag. */
} RwInpOption;

/* A rigid motion. */
typedef struct
{
  RwVec3 axes[3];
  RwVec3 origin;
} RwInpFrame;

/* Something without which a card or a clause cannot stand. */
typedef struct
{
  enum
  {
    RW_INP_NEEDS_NODE,
    RW_INP_NEEDS_SET,
    RW_INP_NEEDS_CARD
  } sort;
  int index;
} RwInpNeed;

typedef enum
{
  RW_INP_CARD_OTHER,
  RW_INP_CARD_NODES,
  RW_INP_CARD_ELEMENTS,
  RW_INP_CARD_SET, /* Surfaces too. */
} RwInpCardRole;

typedef struct
{
  char *text;      /* The keyword line; NULL for the comments that open a deck. */
  char *keyword;   /* As from rw_inp_dup_key(), without the star. */
  GArray *options; /* RwInpOption */
  GArray *rows;    /* RwInpRow; of nodes and elements, only the comments. */
  RwInpPlace place;
  RwInpCardRole role;
  gboolean spent;        /* Its effect is in other cards now, so it is written as a comment. */
  gboolean is_only_kept; /* The model has nothing of it. */
  int clause;            /* Where all of the card is one clause; else RW_NONE. */
  GArray *needs;         /* RwInpNeed */

  /* Nodes and elements. */
  GArray *spans;   /* RwInpSpan, valid while reading. */
  RwNumber offset; /* Added to the numbers of an instance. */
  RwInpFrame frame;
  RwIndex first, end; /* Its nodes or cells; for a set, its part of the members. */
  GArray *anchors;    /* RwIndex, by row: the node or cell that a comment stands before. */

  /* Sets, and the sets that nodes and elements are put in. */
  int set;
  GArray *sources;     /* int: the sets that its rows name. */
  GArray *owners;      /* RwIndex: the elements whose faces it lists. */
  GPtrArray *unmarked; /* Its rows about faces that cannot be marked, such as a beam's. */
  gboolean dangling;   /* It lists numbers that nothing has, and that an edit may give out. */
  gboolean too_broad;  /* A row has more entries than solvers read. */
} RwInpCard;

/* @text is the keyword line, or NULL. */
RwInpCard *rw_inp_card_new (const char *text, RwInpPlace place);

/* Copies the text of a card that has not been interpreted. */
RwInpCard *rw_inp_card_copy (const RwInpCard *card);
void rw_inp_card_free (RwInpCard *card);

static inline gboolean
rw_inp_card_is (const RwInpCard *card, const char *keyword)
{
  return g_str_equal (card->keyword, keyword);
}

static inline gboolean
rw_inp_card_is_mesh (const RwInpCard *card)
{
  return card->role == RW_INP_CARD_NODES || card->role == RW_INP_CARD_ELEMENTS;
}

static inline RwInpRow *
rw_inp_card_row (const RwInpCard *card, guint row)
{
  return &g_array_index (card->rows, RwInpRow, row);
}

/* "*SOLID SECTION" */
char *rw_inp_card_dup_title (const RwInpCard *card);

/* The first data row from @row on, or the number of rows. */
guint rw_inp_card_next_data (const RwInpCard *card, guint row);

#define RW_INP_FOREACH_DATA(card, row)                                                             \
  for (guint row = rw_inp_card_next_data (card, 0); (row) < (card)->rows->len;                     \
       (row) = rw_inp_card_next_data (card, (row) + 1))

/* An option's value: "" for a flag, NULL where it is missing. */
const char *rw_inp_card_option (const RwInpCard *card, const char *key);

/* Whether the option's value is @word, which is a key. */
gboolean rw_inp_card_option_is (const RwInpCard *card, const char *key, const char *word);

/* Changes an option that the card has, in its text too. A NULL @value removes it. */
void rw_inp_card_change_option (RwInpCard *card, const char *key, const char *value);

/* Upper case, without blanks and quotes: how solvers compare words. */
char *rw_inp_dup_key (const char *word);
char *rw_inp_dup_unquoted (const char *name);

/* Whether @word is one of the blank-separated @words. */
gboolean rw_inp_is_among (const char *word, const char *words);

/* Whether a row is neither blank nor a comment. */
gboolean rw_inp_is_data (RwSpan line);

/* The trimmed fields of a row, without empty ones at its end. */
typedef struct
{
  GString *buffer;
  GPtrArray *words;
} RwInpFields;

RwInpFields *rw_inp_fields_new (void);
void rw_inp_fields_free (RwInpFields *fields);

/* Returns the number of fields. */
guint rw_inp_fields_split (RwInpFields *fields, const char *text);

static inline const char *
rw_inp_field (const RwInpFields *fields, guint i)
{
  return i < fields->words->len ? g_ptr_array_index (fields->words, i) : "";
}

/* Whether all of @word is the number of a node or element, or 0. */
gboolean rw_inp_parse_number (const char *word, RwNumber *number);

/* Fills @values from the fields from @first on, with 0 for missing ones. */
gboolean rw_inp_fields_reals (const RwInpFields *fields, guint first, int count, double *values);

/* Appends a comma and as many digits as are needed and fit. */
void rw_inp_append_real (GString *text, double value);

/* Refuses the file at @place. */
gboolean rw_inp_fail (GError **error, RwError code, RwInpPlace place, const char *format, ...)
    G_GNUC_PRINTF (4, 5);

static inline RwInpFrame
rw_inp_frame_identity (void)
{
  return (RwInpFrame){ .axes = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } } };
}

static inline RwVec3
rw_inp_frame_turn (const RwInpFrame *frame, RwVec3 v)
{
  return rw_add_scaled (rw_add_scaled (rw_scale (frame->axes[0], v.x), frame->axes[1], v.y),
                        frame->axes[2], v.z);
}

static inline RwVec3
rw_inp_frame_place (const RwInpFrame *frame, RwVec3 point)
{
  return rw_add (rw_inp_frame_turn (frame, point), frame->origin);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwInpCard, rw_inp_card_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwInpFields, rw_inp_fields_free)
