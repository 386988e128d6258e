#include "ui/rw-text.h"

#define DIGITS_OF_SCALE 4
#define THIN_SPACE "\u202f"

char *
rw_text_number (const char *format, double number)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  return g_strdup (g_ascii_formatd (text, sizeof text, format, number));
}

char *
rw_text_vector (RwVec3 vector, double scale)
{
  double step = pow (10, floor (log10 (scale > 0 ? scale : 1)) - DIGITS_OF_SCALE);
  g_auto (GStrv) parts = g_new0 (char *, 4);
  /* Adding zero turns -0 into 0. */
  for (int axis = 0; axis < 3; axis++)
    parts[axis] = rw_text_number ("%.14g", round (rw_component (vector, axis) / step) * step + 0.0);
  return g_strjoinv (", ", parts);
}

char *
rw_text_percent (double fraction)
{
  g_autofree char *number =
      rw_text_number (fabs (fraction) < 0.995 ? "%.1f" : "%.0f", 100 * fraction);
  return g_strconcat (number, "%", NULL);
}

char *
rw_text_integer (gint64 count)
{
  GString *text = g_string_new (NULL);
  g_string_printf (text, "%" G_GINT64_FORMAT, count);
  for (gssize place = (gssize) text->len - 3; place > 0; place -= 3)
    g_string_insert (text, place, THIN_SPACE);
  return g_string_free (text, FALSE);
}

char *
rw_text_count (gint64 count, const char *noun)
{
  g_autofree char *number = rw_text_integer (count);
  return g_strdup_printf ("%s %s%s", number, noun, count == 1 ? "" : "s");
}

/* Millions are shorter, and easier to compare, without an exponent. */
char *
rw_text_measure (double measure)
{
  return rw_text_number (measure >= 1e5 && measure < 1e10 ? "%.0f" : "%.6g", measure);
}

char *
rw_text_message (const char *message)
{
  static const char *const terms[][2] = {
    { "first: rework convert --tets", "first, with “Tetrahedra” on" },
    { "rework convert --tets", "convert with “Tetrahedra” on" },
    { "with --tets", "with “Tetrahedra” on" },
    { "with --order=", "with “Order” " },
  };
  g_autofree char *valid = g_utf8_make_valid (message, -1);
  GString *text = g_string_new (valid);
  for (gsize i = 0; i < G_N_ELEMENTS (terms); i++)
    g_string_replace (text, terms[i][0], terms[i][1], 0);
  return g_string_free (text, FALSE);
}
