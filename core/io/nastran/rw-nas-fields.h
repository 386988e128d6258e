#pragma once

/* The fields of a bulk data card, in any of its three layouts. Field 0 is the card's name, and each
 * line of eight follows without its continuation marks. */

#include "core/io/rw-output.h"
#include "core/io/rw-span.h"

#define RW_NAS_FIELD_WIDTH 8
#define RW_NAS_FIELDS_PER_LINE 8

/* A line without its comment. */
RwSpan rw_nas_code_of (RwSpan line);

/* The first field of a line, without the star of large fields. */
RwSpan rw_nas_name_of (RwSpan line);

/* Fills @fields (RwSpan), up to the last that is not blank. */
void rw_nas_split (RwSpan card, GArray *fields);

/* A card being written: in small fields where all its values fit, else in large ones. */
typedef struct
{
  RwOutput *output;
  const char *name;
  GArray *fields;
} RwNasPrinter;

void rw_nas_printer_init (RwNasPrinter *printer, RwOutput *output);
void rw_nas_printer_clear (RwNasPrinter *printer);

/* Starts a card with its first field. */
void rw_nas_begin (RwNasPrinter *printer, const char *name, gint64 id);
void rw_nas_put_text (RwNasPrinter *printer, const char *text);
void rw_nas_put_integer (RwNasPrinter *printer, gint64 value);

/* NAN is a blank. */
void rw_nas_put_real (RwNasPrinter *printer, double value);

/* Blanks up to this field. */
void rw_nas_skip_to (RwNasPrinter *printer, guint field);
void rw_nas_end (RwNasPrinter *printer);
