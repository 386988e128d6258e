#pragma once

/* A Nastran input file as it was read: its text, card by card, and what each card became. The
 * writer copies every card that still holds. */

#include "core/io/nastran/rw-nas-fields.h"
#include "core/io/rw-format.h"

/* Comments that carry what Nastran has no card for. */
#define RW_NAS_NOTE "$REWORK "
#define RW_NAS_COMMENT "$ "
#define RW_NAS_MADE_PROPERTY "$ Elements of a property that is no group\n"

/* With each: the card's `item`. */
typedef enum
{
  RW_NAS_KEPT,      /* Bulk data that is only copied; the group of a property. */
  RW_NAS_CONTROL,   /* The same, before BEGIN BULK. */
  RW_NAS_SELECTION, /* LOAD = 2: its family, plus RW_NAS_N_FAMILIES times its subcase from 1. */
  RW_NAS_NODE,      /* The node. */
  RW_NAS_CELL,      /* The cell. */
  RW_NAS_SET,       /* The group. */
  RW_NAS_BUNDLE,    /* The bundle. */
  RW_NAS_LINK,      /* A rigid or interpolating element: the condition. */
  RW_NAS_SIDES,     /* A note that lists faces or edges. */
  RW_NAS_END,       /* ENDDATA and what follows; always the last. */
} RwNasRole;

typedef struct
{
  gsize start, end; /* In the deck's text. Its comments start where the card before it ends. */
  guint32 line;
  guint16 file;
  guint8 role;
  guint8 has_own_data; /* A shell with an angle or thicknesses, which new ones cannot inherit. */
  int item;
} RwNasCard;

/* What case control selects. */
typedef enum
{
  RW_NAS_SUPPORTS,
  RW_NAS_LOADS,
  RW_NAS_TEMPERATURES,
  RW_NAS_INITIAL_TEMPERATURES,
  RW_NAS_EQUATIONS,
  RW_NAS_N_FAMILIES,
} RwNasFamily;

typedef struct
{
  gint64 set;
  double scale;
} RwNasTerm;

typedef struct
{
  int card;                         /* Its SUBCASE, or CEND; RW_NONE without case control. */
  GArray *terms[RW_NAS_N_FAMILIES]; /* RwNasTerm: the sets, with combinations resolved. */
} RwNasStep;

/* Later sorts override earlier ones. */
typedef enum
{
  RW_NAS_SPC,
  RW_NAS_SPCD,
  RW_NAS_FORCE,
  RW_NAS_PRESSURE,
  RW_NAS_GRAVITY,
  RW_NAS_DEFAULT_TEMPERATURE,
  RW_NAS_TEMPERATURE,
  RW_NAS_MPC,
  RW_NAS_N_SORTS,
} RwNasSort;

/* A PLOAD4 whose pressure differs between corners. */
typedef struct
{
  int card;
  RwIndex element, face;
  double pressure; /* The mean, as the model has it. */
} RwNasGraded;

/* The cards of one sort in one set, which are copied or written anew together. */
typedef struct
{
  RwNasSort sort;
  gint64 set;
  int first_card;
  GArray *elements; /* RwIndex: those that its cards name. */
  GArray *graded;   /* RwNasGraded */
} RwNasBundle;

/* A bundle in one step. A condition's `source` is an index of these, or RW_NAS_OWN_CARD. */
typedef struct
{
  int bundle;
  double scale;
} RwNasUse;

#define RW_NAS_OWN_CARD G_MAXINT

/* What the members of a group have in their cards, and pass on to new ones. */
typedef struct
{
  gint64 n_members;
  gint64 property;
  gint64 frame; /* Of a node's displacements, or of a shell's material; -1 for none. */
  double offset;
  guint held; /* A node's permanent supports. */
  gboolean is_set;
} RwNasTraits;

typedef struct
{
  GString *text; /* With its includes in place. */
  GPtrArray *paths;
  GArray *cards;       /* RwNasCard */
  GArray *steps;       /* RwNasStep, by step. */
  GArray *bundles;     /* RwNasBundle */
  GArray *uses;        /* RwNasUse */
  GArray *traits;      /* RwNasTraits, by group. */
  GArray *xyz;         /* RwVec3: where the nodes were. */
  int n_control_cards; /* They come first. */
  RwIndex n_cells;
  guint n_conditions;
  int n_turned_nodes; /* Those with their own axes for displacements. */
  gint64 highest_id;  /* Of sets, properties and materials. */
} RwNasDeck;

RwNasDeck *rw_nas_deck_new (void);
void rw_nas_deck_free (RwNasDeck *deck);

/* Reads the file and its includes, and finds the cards. */
gboolean rw_nas_deck_scan (RwNasDeck *deck, RwInput *input, GError **error);

static inline RwNasCard *
rw_nas_card (const RwNasDeck *deck, int card)
{
  return &g_array_index (deck->cards, RwNasCard, card);
}

RwSpan rw_nas_card_text (const RwNasDeck *deck, int card);
RwSpan rw_nas_card_comments (const RwNasDeck *deck, int card);

/* A blank record is added for a group that has none. */
RwNasTraits *rw_nas_traits (RwNasDeck *deck, int group);

gboolean rw_nas_read (RwInput *input, const RwReadOptions *options, RwModel *model, GError **error);
gboolean rw_nas_write (RwWriting *writing, GError **error);
gboolean rw_nas_complete_load_case (const RwModel *model, RwLoadCase *load_case, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwNasDeck, rw_nas_deck_free)
