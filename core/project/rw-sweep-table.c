/* A sweep's table, as CSV (RFC 4180). */

#include "core/io/rw-decimal.h"
#include "core/project/rw-sweep.h"

gboolean
rw_sweep_has_figure (const RwSweep *sweep, const RwVariant *variants, RwSweepFigure figure)
{
  for (int i = 0; i < sweep->n_variants; i++)
    if (isfinite (variants[i].figures[figure]))
      return TRUE;
  return FALSE;
}

/* An apostrophe keeps a spreadsheet from taking text for a formula. */
static void
append_text (GString *table, const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text != NULL ? text : "", -1);
  g_autoptr (GString) cell = g_string_new (valid);
  char *end;
  g_ascii_strtod (valid, &end);
  char first = valid[strspn (valid, " ")];
  if (*end != '\0' && first != '\0' && strchr ("=+-@\t\r", first) != NULL)
    g_string_prepend_c (cell, '\'');
  const char *quote = strpbrk (valid, ",;\"\r\n") != NULL ? "\"" : "";
  g_string_replace (cell, "\"", "\"\"", 0);
  g_string_append_printf (table, ",%s%s%s", quote, cell->str, quote);
}

static void
append_number (GString *table, double number)
{
  char digits[RW_DECIMAL_SIZE];
  g_string_append_c (table, ',');
  if (number == floor (number) && fabs (number) < 1e15)
    g_string_append_printf (table, "%" G_GINT64_FORMAT, (gint64) number);
  else if (isfinite (number))
    g_string_append_len (table, digits, rw_decimal_format (digits, number));
}

char *
rw_sweep_dup_table (const RwSweep *sweep, const RwVariant *variants)
{
  GString *table = g_string_new ("variant");
  gboolean shown[RW_N_FIGURES];
  for (guint axis = 0; axis < sweep->axes->len; axis++)
    append_text (table, rw_sweep_axis (sweep, axis)->name);
  append_text (table, "status");
  for (RwSweepFigure figure = 0; figure < RW_N_FIGURES; figure++)
    {
      shown[figure] = rw_sweep_has_figure (sweep, variants, figure);
      if (shown[figure])
        append_text (table, rw_sweep_figure_name (figure));
    }
  g_string_append (table, ",file,message\r\n");

  for (int i = 0; i < sweep->n_variants; i++)
    {
      g_string_append_printf (table, "%d", i + 1);
      for (guint axis = 0; axis < sweep->axes->len; axis++)
        append_text (table, rw_sweep_value (sweep, i, axis));
      append_text (table, rw_variant_status_name (variants[i].status));
      for (RwSweepFigure figure = 0; figure < RW_N_FIGURES; figure++)
        if (shown[figure])
          append_number (table, variants[i].figures[figure]);
      append_text (table, variants[i].file);
      append_text (table, variants[i].message);
      g_string_append (table, "\r\n");
    }
  return g_string_free (table, FALSE);
}
