#include "core/io/rw-printer.h"

static void
separate (RwPrinter *printer)
{
  if (printer->in_row)
    rw_output_char (printer->output, ' ');
  printer->in_row = TRUE;
}

static void
print_bits (RwPrinter *printer, RwScalar type, guint64 bits)
{
  rw_output_word (printer->output, rw_scalar_order_bits (bits, type, printer->encoding),
                  rw_scalar_size (type));
}

void
rw_print_integer (RwPrinter *printer, RwScalar type, gint64 value)
{
  if (printer->encoding != RW_TEXT)
    {
      print_bits (printer, type, (guint64) value);
      return;
    }
  separate (printer);
  rw_output_integer (printer->output, value);
}

void
rw_print_real (RwPrinter *printer, RwScalar type, double value)
{
  if (!rw_scalar_is_real (type))
    rw_print_integer (printer, type, (gint64) value);
  else if (printer->encoding != RW_TEXT)
    print_bits (printer, type, rw_scalar_real_bits (value, type));
  else
    {
      separate (printer);
      rw_output_double (printer->output, value);
    }
}

void
rw_print_point (RwPrinter *printer, RwScalar type, RwVec3 point)
{
  for (int axis = 0; axis < 3; axis++)
    rw_print_real (printer, type, rw_component (point, axis));
}

void
rw_print_end_row (RwPrinter *printer)
{
  if (printer->encoding == RW_TEXT)
    rw_output_char (printer->output, '\n');
  printer->in_row = FALSE;
}

void
rw_print_end_data (RwPrinter *printer)
{
  if (printer->encoding != RW_TEXT)
    rw_output_char (printer->output, '\n');
}

void
rw_print_point_line (RwOutput *output, const char *lead, RwVec3 point)
{
  RwPrinter printer = { output, RW_TEXT, TRUE };
  rw_output_text (output, lead);
  rw_print_point (&printer, RW_FLOAT64, point);
  rw_print_end_row (&printer);
}
