#pragma once

/* Writes a stream of numbers, as text or binary: the scanner's counterpart. */

#include "core/geom/rw-vec3.h"
#include "core/io/rw-output.h"
#include "core/io/rw-scalar.h"

typedef struct
{
  RwOutput *output;
  RwEncoding encoding;
  gboolean in_row;
} RwPrinter;

void rw_print_integer (RwPrinter *printer, RwScalar type, gint64 value);
void rw_print_real (RwPrinter *printer, RwScalar type, double value);
void rw_print_point (RwPrinter *printer, RwScalar type, RwVec3 point);

/* Ends the line of text; nothing in binary. */
void rw_print_end_row (RwPrinter *printer);

/* Ends a run of rows before a line of text: binary data is closed by a line end too. */
void rw_print_end_data (RwPrinter *printer);

/* A whole line of text: @lead, then the coordinates. */
void rw_print_point_line (RwOutput *output, const char *lead, RwVec3 point);
