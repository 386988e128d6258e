#pragma once

/* The commands in a Code_Aster command file. That is a Python program, and it is never run: only
 * assignments, literals, arithmetic and calls are understood. */

#include <glib.h>

typedef enum
{
  RW_COMM_UNKNOWN, /* Something that only running the file would tell. */
  RW_COMM_NUMBER,
  RW_COMM_TEXT,
  RW_COMM_LIST,
  RW_COMM_CALL, /* A command, or a group of keywords: _F(…). */
} RwCommKind;

typedef struct
{
  RwCommKind kind;
  int line;
  double number;
  const char *text;     /* A text's content, or what a call calls. */
  const char *variable; /* The first that a call was assigned to, or NULL. */
  GPtrArray *items;     /* RwCommValue: a list's members, or a call's arguments. */
  GPtrArray *keywords;  /* The name of each argument; "" where it has none. */
} RwCommValue;

typedef struct
{
  int line;
  char *cause;
} RwCommDoubt;

typedef struct
{
  GPtrArray *commands; /* RwCommValue: the calls that are statements, in order. */
  GArray *doubts;      /* RwCommDoubt: the statements that were skipped. */
  GPtrArray *values;   /* Owns them all. */
  GStringChunk *texts;
} RwCommScript;

/* @text is UTF-8. */
RwCommScript *rw_comm_script_parse (const char *text);
void rw_comm_script_free (RwCommScript *script);

/* Code_Aster takes one value wherever it takes a list, and so do these. NULL is an empty list. */
guint rw_comm_count (const RwCommValue *list);
const RwCommValue *rw_comm_item (const RwCommValue *list, guint index);

/* A call's argument, or NULL. @call may be NULL or of another kind. */
const RwCommValue *rw_comm_get (const RwCommValue *call, const char *keyword);

/* The argument's first value, or NULL. */
const RwCommValue *rw_comm_first (const RwCommValue *call, const char *keyword);

/* @fallback where the argument is missing, and NAN where it is not a number. */
double rw_comm_number (const RwCommValue *call, const char *keyword, double fallback);

/* "" where the argument is missing or not a text. */
const char *rw_comm_text (const RwCommValue *call, const char *keyword);

gboolean rw_comm_calls (const RwCommValue *value, const char *name);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwCommScript, rw_comm_script_free)
