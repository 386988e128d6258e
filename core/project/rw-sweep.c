/* What a sweep varies. */

#include "core/project/rw-sweep.h"

static void
clear_axis (gpointer data)
{
  RwSweepAxis *axis = data;
  g_free (axis->name);
  g_strfreev (axis->values);
}

RwSweep *
rw_sweep_new (RwRecipe *recipe)
{
  RwSweep *sweep = g_new0 (RwSweep, 1);
  sweep->recipe = recipe;
  sweep->n_variants = 1;
  sweep->axes = g_array_new (FALSE, FALSE, sizeof (RwSweepAxis));
  g_array_set_clear_func (sweep->axes, clear_axis);
  return sweep;
}

void
rw_sweep_free (RwSweep *sweep)
{
  rw_recipe_free (sweep->recipe);
  g_array_unref (sweep->axes);
  g_free (sweep->other_input);
  g_free (sweep->mesh_name);
  g_free (sweep->folder);
  g_free (sweep->extension);
  g_free (sweep->digest);
  g_free (sweep);
}

static gboolean
parse_number (const char *text, double *number)
{
  char *end;
  *number = g_ascii_strtod (text, &end);
  return end != text && *end == '\0' && isfinite (*number);
}

/* NULL where @parts are not from, to and count. */
static GStrv
spread (char **parts)
{
  double from, to;
  guint64 count;
  if (g_strv_length (parts) != 3 || !parse_number (parts[0], &from) || !parse_number (parts[1], &to)
      || !g_ascii_string_to_unsigned (parts[2], 10, 1, RW_MOST_VARIANTS, &count, NULL))
    return NULL;
  GStrv values = g_new0 (char *, count + 1);
  for (guint64 i = 0; i < count; i++)
    {
      /* Rounded, so that 0.1:0.5:5 has 0.3 and -0.3:0.6:4 has 0. */
      double share = (double) i / (double) MAX (count - 1, 1),
             value = from * (1 - share) + to * share;
      if (i > 0 && i + 1 < count && fabs (value) < 1e-14 * fabs (to - from))
        value = 0;
      char digits[G_ASCII_DTOSTR_BUF_SIZE];
      values[i] = g_strdup (g_ascii_formatd (digits, sizeof digits, "%.13g", value));
    }
  return values;
}

static GStrv
parse_values (const char *text)
{
  g_auto (GStrv) parts = g_strsplit (text, ":", 0);
  if (parts[0] == NULL)
    return NULL;
  return parts[1] != NULL ? spread (parts) : g_strsplit (text, ",", 0);
}

gboolean
rw_sweep_add_axis (RwSweep *sweep, const char *text, GError **error)
{
  g_auto (GStrv) sides = g_strsplit (text, "=", 2),
                 values = g_strv_length (sides) == 2 ? parse_values (sides[1]) : NULL;
  if (values == NULL)
    return rw_fail (error, RW_ERROR_USAGE,
                    "--vary must be NAME=FROM:TO:COUNT, with a count from 1 to %d, or NAME=A,B,C; "
                    "not \"%s\"",
                    RW_MOST_VARIANTS, text);
  for (guint i = 0; i < sweep->axes->len; i++)
    if (g_str_equal (rw_sweep_axis (sweep, i)->name, sides[0]))
      return rw_fail (error, RW_ERROR_USAGE, "%s is varied twice", sides[0]);
  int count = (int) g_strv_length (values);
  if ((gint64) count * sweep->n_variants > RW_MOST_VARIANTS)
    return rw_fail (error, RW_ERROR_LIMIT, "A sweep may have %d variants at most",
                    RW_MOST_VARIANTS);
  for (int i = 0; i < count; i++)
    if (!rw_recipe_set (sweep->recipe, sides[0], values[i], error))
      return FALSE;
  RwSweepAxis axis = { g_strdup (sides[0]), g_steal_pointer (&values), count };
  g_array_append_val (sweep->axes, axis);
  sweep->n_variants *= count;
  return TRUE;
}

const char *
rw_sweep_value (const RwSweep *sweep, int variant, guint axis)
{
  for (guint later = axis + 1; later < sweep->axes->len; later++)
    variant /= rw_sweep_axis (sweep, later)->count;
  return rw_sweep_axis (sweep, axis)->values[variant % rw_sweep_axis (sweep, axis)->count];
}
