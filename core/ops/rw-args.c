#include "core/ops/rw-operator.h"

#include <string.h>

/* Squares and cubes of lengths must stay finite and above zero. */
#define LARGEST_NUMBER 1e30
#define LEAST_LENGTH 1e-30

/* Values are kept as checked text, so every way of setting one obeys the same rules. */
struct RwArgs
{
  const RwOperator *op;
  GPtrArray *given; /* By parameter: char *, or NULL. */
};

RwArgs *
rw_args_new (const RwOperator *op)
{
  RwArgs *args = g_new (RwArgs, 1);
  *args = (RwArgs){ op, g_ptr_array_new_with_free_func (g_free) };
  for (int i = 0; rw_operator_param (op, i) != NULL; i++)
    g_ptr_array_add (args->given, NULL);
  return args;
}

RwArgs *
rw_args_copy (const RwArgs *args)
{
  RwArgs *copy = rw_args_new (args->op);
  for (guint i = 0; i < args->given->len; i++)
    copy->given->pdata[i] = g_strdup (args->given->pdata[i]);
  return copy;
}

void
rw_args_free (RwArgs *args)
{
  if (args == NULL)
    return;
  g_ptr_array_unref (args->given);
  g_free (args);
}

const RwOperator *
rw_args_operator (const RwArgs *args)
{
  return args->op;
}

/* Exactly @count numbers, with commas between them. */
static gboolean
parse_numbers (const char *text, double *numbers, int count)
{
  for (int i = 0; i < count; i++)
    {
      char *end;
      numbers[i] = g_ascii_strtod (text, &end);
      if (end == text || !isfinite (numbers[i]))
        return FALSE;
      end += strspn (end, " \t");
      if (*end != (i + 1 < count ? ',' : '\0'))
        return FALSE;
      text = end + 1;
    }
  return TRUE;
}

/* These give what @text should have been, or NULL where it is fine. */
static const char *
length_complaint (const char *text)
{
  double numbers[2];
  if (parse_numbers (text, numbers, 2))
    return "a number with a decimal point";
  if (!parse_numbers (text, numbers, 1))
    return "a number, in the mesh's units";
  if (numbers[0] <= 0)
    return "positive";
  return numbers[0] < LEAST_LENGTH || numbers[0] > LARGEST_NUMBER
             ? "between " G_STRINGIFY (LEAST_LENGTH) " and " G_STRINGIFY (LARGEST_NUMBER)
             : NULL;
}

static const char *
number_complaint (const char *text)
{
  double number;
  if (!parse_numbers (text, &number, 1))
    return "a number, as in -1.5 or 2e5";
  return fabs (number) > LARGEST_NUMBER ? "within " G_STRINGIFY (LARGEST_NUMBER) " of zero" : NULL;
}

static const char *
vector_complaint (const char *text, gboolean is_direction)
{
  double numbers[3];
  if (!parse_numbers (text, numbers, 3))
    return "three numbers, as in 1.5,0,-2";
  double largest = fmax (fabs (numbers[0]), fmax (fabs (numbers[1]), fabs (numbers[2])));
  if (largest > LARGEST_NUMBER)
    return "within " G_STRINGIFY (LARGEST_NUMBER) " of the origin";
  return is_direction && largest < LEAST_LENGTH ? "a direction of some length" : NULL;
}

static const char *
points_complaint (const char *text)
{
  g_auto (GStrv) points = g_strsplit (text, ";", 0);
  const char *complaint = points[0] == NULL ? vector_complaint (text, FALSE) : NULL;
  for (int i = 0; complaint == NULL && points[i] != NULL; i++)
    complaint = vector_complaint (points[i], FALSE);
  return complaint;
}

static const char *
count_complaint (const char *text, const RwParam *param)
{
  if (g_ascii_string_to_signed (text, 10, param->least, param->most, NULL, NULL))
    return NULL;
  g_autofree char *range =
      g_strdup_printf ("a whole number from %d to %d", param->least, param->most);
  return g_intern_string (range);
}

static const char *
choice_complaint (const char *text, const char *choices)
{
  g_auto (GStrv) words = g_strsplit (choices, "|", 0);
  return g_strv_contains ((const char *const *) words, text) ? NULL : choices;
}

static const char *
name_complaint (const char *text)
{
  if (!g_utf8_validate (text, -1, NULL))
    return "UTF-8 text";
  for (const char *c = text; *c != '\0'; c++)
    if (g_ascii_iscntrl (*c))
      return "one line of text";
  return text[strspn (text, " ")] == '\0' ? "some text" : NULL;
}

static const char *
complaint_about (const RwParam *param, const char *text)
{
  switch (param->type)
    {
    case RW_PARAM_LENGTH:
      return length_complaint (text);
    case RW_PARAM_NUMBER:
      return number_complaint (text);
    case RW_PARAM_POINT:
    case RW_PARAM_DIRECTION:
      return vector_complaint (text, param->type == RW_PARAM_DIRECTION);
    case RW_PARAM_POINTS:
      return points_complaint (text);
    case RW_PARAM_COUNT:
      return count_complaint (text, param);
    case RW_PARAM_FLAG:
      return choice_complaint (text, "true|false");
    case RW_PARAM_CHOICE:
      return choice_complaint (text, param->choices);
    case RW_PARAM_FILE:
      return text[0] == '\0' ? "a file's name" : NULL;
    default:
      return name_complaint (text);
    }
}

gboolean
rw_args_set (RwArgs *args, const char *name, const char *text, GError **error)
{
  int index = rw_operator_find_param (args->op, name);
  if (index == RW_NONE)
    return rw_fail (error, RW_ERROR_USAGE, "%s takes no --%s", args->op->name, name);

  const char *complaint =
      text != NULL ? complaint_about (rw_operator_param (args->op, index), text) : NULL;
  if (complaint != NULL)
    {
      g_autofree char *shown = g_utf8_make_valid (text, -1);
      return rw_fail (error, RW_ERROR_USAGE, "--%s must be %s, not \"%s\"", name, complaint, shown);
    }
  char *old = args->given->pdata[index];
  args->given->pdata[index] = g_strdup (text);
  g_free (old);
  return TRUE;
}

/* Few digits where they are exact, as forms show this text. */
static gboolean
set_numbers (RwArgs *args, const char *name, const double *numbers, int count, GError **error)
{
  g_autoptr (GString) text = g_string_new (NULL);
  for (int i = 0; i < count; i++)
    {
      char digits[G_ASCII_DTOSTR_BUF_SIZE];
      if (g_ascii_strtod (g_ascii_formatd (digits, sizeof digits, "%.15g", numbers[i]), NULL)
          != numbers[i])
        g_ascii_dtostr (digits, sizeof digits, numbers[i]);
      if (i > 0)
        g_string_append_c (text, i % 3 == 0 ? ';' : ',');
      g_string_append (text, digits);
    }
  return rw_args_set (args, name, count > 0 ? text->str : NULL, error);
}

gboolean
rw_args_set_number (RwArgs *args, const char *name, double number, GError **error)
{
  return set_numbers (args, name, &number, 1, error);
}

gboolean
rw_args_set_vector (RwArgs *args, const char *name, RwVec3 vector, GError **error)
{
  return set_numbers (args, name, (double[]){ vector.x, vector.y, vector.z }, 3, error);
}

gboolean
rw_args_set_points (RwArgs *args, const char *name, const GArray *points, GError **error)
{
  g_autofree double *numbers = g_new (double, 3 * (gsize) points->len);
  for (int i = 0; i < 3 * (int) points->len; i++)
    numbers[i] = rw_component (g_array_index (points, RwVec3, i / 3), i % 3);
  return set_numbers (args, name, numbers, 3 * (int) points->len, error);
}

gboolean
rw_args_set_flag (RwArgs *args, const char *name, gboolean flag, GError **error)
{
  return rw_args_set (args, name, flag ? "true" : NULL, error);
}

const char *
rw_args_text (const RwArgs *args, const char *name)
{
  int index = rw_operator_find_param (args->op, name);
  if (index == RW_NONE)
    return NULL;
  const char *given = args->given->pdata[index];
  return given != NULL ? given : rw_operator_param (args->op, index)->fallback;
}

gboolean
rw_args_has (const RwArgs *args, const char *name)
{
  return rw_args_text (args, name) != NULL;
}

double
rw_args_number (const RwArgs *args, const char *name)
{
  const char *text = rw_args_text (args, name);
  return text != NULL ? g_ascii_strtod (text, NULL) : 0;
}

RwVec3
rw_args_vector (const RwArgs *args, const char *name)
{
  double numbers[3];
  const char *text = rw_args_text (args, name);
  if (text == NULL || !parse_numbers (text, numbers, 3))
    return rw_vec3 (0, 0, 0);
  RwVec3 vector = { numbers[0], numbers[1], numbers[2] };
  const RwParam *param = rw_operator_param (args->op, rw_operator_find_param (args->op, name));
  return param->type == RW_PARAM_DIRECTION ? rw_unit (vector) : vector;
}

GArray *
rw_args_points (const RwArgs *args, const char *name)
{
  GArray *points = g_array_new (FALSE, FALSE, sizeof (RwVec3));
  g_auto (GStrv) texts =
      g_strsplit (rw_args_has (args, name) ? rw_args_text (args, name) : "", ";", 0);
  double numbers[3];
  for (int i = 0; texts[i] != NULL && parse_numbers (texts[i], numbers, 3); i++)
    g_array_append_vals (points, &(RwVec3){ numbers[0], numbers[1], numbers[2] }, 1);
  return points;
}

gboolean
rw_args_flag (const RwArgs *args, const char *name)
{
  return g_strcmp0 (rw_args_text (args, name), "true") == 0;
}

gboolean
rw_args_any_given (const RwArgs *args)
{
  for (guint i = 0; i < args->given->len; i++)
    if (args->given->pdata[i] != NULL)
      return TRUE;
  return FALSE;
}

gboolean
rw_args_check (const RwArgs *args, GError **error)
{
  g_autoptr (GString) missing = g_string_new (NULL);
  for (int i = 0; i < (int) args->given->len; i++)
    {
      const RwParam *param = rw_operator_param (args->op, i);
      if (param->required && !rw_args_has (args, param->name))
        g_string_append_printf (missing, " --%s=%s", param->name, rw_param_placeholder (param));
    }
  return missing->len == 0
         || rw_fail (error, RW_ERROR_USAGE, "%s needs%s", args->op->name, missing->str);
}
