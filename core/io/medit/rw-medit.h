#pragma once

/* Medit's .mesh, and its binary form .meshb. Each node and cell has one reference number. */

#include "core/io/rw-format.h"
#include "core/io/rw-scalar.h"

/* Keywords by their code in binary files, besides those of cells. */
typedef enum
{
  RW_MEDIT_DIMENSION = 3,
  RW_MEDIT_VERTICES = 4,
  RW_MEDIT_END = 54,
} RwMeditCode;

typedef struct
{
  const char *name;
  int code;
  RwCellKind kind; /* RW_CELL_LEFT_OUT where it lists no cells. */
} RwMeditKeyword;

/* Ends with a NULL name. */
extern const RwMeditKeyword rw_medit_keywords[];

gboolean rw_medit_read (RwInput *input, const RwReadOptions *options, RwModel *model,
                        GError **error);
gboolean rw_medit_write (RwWriting *writing, GError **error);

/* RW_TEXT, or the byte order of a binary file. */
RwEncoding rw_medit_find_encoding (RwSpan content);
