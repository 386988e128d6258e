#pragma once

/* Python's words, for the parser of command files. */

#include <glib.h>

typedef enum
{
  RW_TOKEN_END,
  RW_TOKEN_LINE_END, /* Only outside brackets. */
  RW_TOKEN_NAME,
  RW_TOKEN_NUMBER,
  RW_TOKEN_TEXT,
  RW_TOKEN_SYMBOL,
} RwCommTokenKind;

typedef struct
{
  RwCommTokenKind kind;
  int line;
  int indent; /* That of the statement's first line. */
  double number;
  const char *text; /* In @texts; never NULL. */
} RwCommToken;

/* RwCommToken, ending in a line's end and RW_TOKEN_END. */
GArray *rw_comm_tokenize (const char *text, GStringChunk *texts);
