#pragma once

/* Cards whose rows all read "target, key, values": loads, supports and values by node or element.
 * One table tells the reader and the writer what each of them is. */

#include "core/io/inp/rw-inp-card.h"
#include "core/model/rw-analysis.h"

typedef enum
{
  RW_INP_ON_NODES,
  RW_INP_ON_ELEMENTS, /* Or on their faces, where the label names one. */
  RW_INP_ON_SURFACE,
} RwInpTarget;

typedef enum
{
  RW_INP_KEY_NONE,
  RW_INP_KEY_FREEDOM,
  RW_INP_KEY_FREEDOMS, /* The first and the last, or a word such as ENCASTRE. */
  RW_INP_KEY_LABEL,
  RW_INP_KEY_POINT, /* CalculiX's integration point, which Abaqus leaves out. */
  RW_INP_KEY_LIST,  /* There are only targets, any number to a row. */
} RwInpKey;

typedef struct
{
  const char *title; /* "*INITIAL CONDITIONS" */
  const char *types; /* The values of its TYPE option that are meant; NULL for any. */
  const char *label; /* Without a face's number; NULL for any. */
  RwInpTarget target;
  RwInpKey key;
  RwConditionKind kind; /* RW_CONDITION_UNKNOWN: the values are kept as text. */
  int min_values;
  const char *quantity; /* For RW_CONDITION_INITIAL; NULL where TYPE names it. */
} RwInpForm;

/* The form of a card's rows with this label, or with any where @label is NULL. May return NULL. */
const RwInpForm *rw_inp_form_of_card (const RwInpCard *card, const char *label);

/* The form to write a new condition in, or NULL. @on_surface asks for one that names a surface. */
const RwInpForm *rw_inp_form_of_condition (const RwCondition *condition, gboolean on_surface);

/* Whether rows on one item add up, rather than replace each other. */
gboolean rw_inp_form_adds (const RwInpForm *form);

/* A label in its parts: R3CR is R, 3 and CR. The face is empty where it names none. */
typedef struct
{
  char stem[24], face[4], suffix[24];
} RwInpLabel;

RwInpLabel rw_inp_label_parse (const char *text);

/* RwFreedoms from the two fields of a support; 0 where they are senseless. */
guint rw_inp_freedoms_parse (const char *first, const char *last);
