#include "core/io/nastran/rw-nas-fields.h"

#include <math.h>

#define LARGE_WIDTH 16

typedef struct
{
  char text[RW_DECIMAL_SIZE];
} Field;

static gboolean
has_comma (RwSpan code)
{
  /* What stands past column 80 is no data. */
  return memchr (code.start, ',', MIN (rw_span_length (code), 80)) != NULL;
}

RwSpan
rw_nas_code_of (RwSpan line)
{
  const char *comment = memchr (line.start, '$', rw_span_length (line));
  return (RwSpan){ line.start, comment != NULL ? comment : line.end };
}

static RwSpan
first_field (RwSpan code)
{
  RwSpan rest = code, field = rw_span_take_field (&rest, ',');
  return has_comma (code) && rw_span_length (field) <= RW_NAS_FIELD_WIDTH
             ? field
             : rw_span_columns (code, 0, RW_NAS_FIELD_WIDTH);
}

RwSpan
rw_nas_name_of (RwSpan line)
{
  RwSpan name = first_field (rw_nas_code_of (line));
  name.end -= rw_span_length (name) > 1 && name.end[-1] == '*';
  return rw_span_trim (name);
}

static void
pad (GArray *fields, guint per_line)
{
  RwSpan blank = rw_span ("");
  while ((fields->len - 1) % per_line != 0)
    g_array_append_val (fields, blank);
}

static void
split_free_line (RwSpan code, guint per_line, GArray *fields)
{
  RwSpan head = rw_span_take_field (&code, ',');
  /* After a line that ends in a comma, some writers simply go on with the data. */
  if (!rw_span_is_empty (head) && g_ascii_isdigit (*head.start))
    g_array_append_val (fields, head);
  else
    pad (fields, per_line);
  guint first = fields->len;
  for (guint rank = 0; !rw_span_is_empty (rw_span_trim (code)); rank++)
    {
      RwSpan field = rw_span_take_field (&code, ',');
      gboolean is_last = rw_span_is_empty (rw_span_trim (code));
      gboolean like_mark = rw_span_starts_with (field, "+") || rw_span_starts_with (field, "*");
      double number;
      if (!(like_mark && !rw_span_to_double (field, &number))
          && !(rank == per_line && is_last && like_mark
               && memchr (field.start, '.', rw_span_length (field)) == NULL))
        g_array_append_val (fields, field);
    }
  if (fields->len == first)
    g_array_append_vals (fields, &(RwSpan){ code.end, code.end }, 1);
}

void
rw_nas_split (RwSpan card, GArray *fields)
{
  g_array_set_size (fields, 0);
  while (!rw_span_is_empty (card))
    {
      RwSpan code = rw_nas_code_of (rw_span_take_line (&card)), head = first_field (code);
      if (rw_span_is_empty (rw_span_trim (code)))
        continue;
      if (fields->len == 0)
        g_array_append_vals (fields, (RwSpan[]){ rw_nas_name_of (code) }, 1);
      guint width = memchr (head.start, '*', rw_span_length (head)) != NULL ? LARGE_WIDTH
                                                                            : RW_NAS_FIELD_WIDTH;
      guint per_line = RW_NAS_FIELDS_PER_LINE * RW_NAS_FIELD_WIDTH / width;
      if (has_comma (code))
        {
          split_free_line (code, per_line, fields);
          continue;
        }
      pad (fields, per_line);
      for (gsize i = 0; i < per_line; i++)
        g_array_append_vals (
            fields, (RwSpan[]){ rw_span_columns (code, RW_NAS_FIELD_WIDTH + i * width, width) }, 1);
    }
  while (fields->len > 1 && rw_span_is_empty (g_array_index (fields, RwSpan, fields->len - 1)))
    g_array_set_size (fields, fields->len - 1);
}

void
rw_nas_printer_init (RwNasPrinter *printer, RwOutput *output)
{
  *printer = (RwNasPrinter){ output, NULL, g_array_new (FALSE, FALSE, sizeof (Field)) };
}

void
rw_nas_printer_clear (RwNasPrinter *printer)
{
  g_array_unref (printer->fields);
}

void
rw_nas_begin (RwNasPrinter *printer, const char *name, gint64 id)
{
  printer->name = name;
  g_array_set_size (printer->fields, 0);
  rw_nas_put_integer (printer, id);
}

void
rw_nas_put_text (RwNasPrinter *printer, const char *text)
{
  Field field;
  g_strlcpy (field.text, text, LARGE_WIDTH + 1);
  g_array_append_val (printer->fields, field);
}

void
rw_nas_put_integer (RwNasPrinter *printer, gint64 value)
{
  Field field;
  g_snprintf (field.text, sizeof field.text, "%" G_GINT64_FORMAT, value);
  rw_nas_put_text (printer, field.text);
}

void
rw_nas_put_real (RwNasPrinter *printer, double value)
{
  Field field = { "" };
  if (!isnan (value))
    rw_decimal_format_within (field.text, value, LARGE_WIDTH, TRUE);
  for (char *at = field.text; *at != '\0'; at++)
    *at = g_ascii_toupper (*at);
  rw_nas_put_text (printer, field.text);
}

void
rw_nas_skip_to (RwNasPrinter *printer, guint field)
{
  while (printer->fields->len + 1 < field)
    rw_nas_put_text (printer, "");
}

static void
end_line (RwOutput *output, char *line, gsize length)
{
  while (line[length - 1] == ' ')
    length--;
  line[length] = '\n';
  rw_output_bytes (output, line, length + 1);
}

void
rw_nas_end (RwNasPrinter *printer)
{
  const Field *fields = (const Field *) printer->fields->data;
  guint n = printer->fields->len;
  while (fields[n - 1].text[0] == '\0')
    n--;
  gsize width = RW_NAS_FIELD_WIDTH;
  for (guint i = 0; i < n; i++)
    if (strlen (fields[i].text) > RW_NAS_FIELD_WIDTH)
      width = LARGE_WIDTH;
  guint per_line = RW_NAS_FIELDS_PER_LINE * RW_NAS_FIELD_WIDTH / width;
  char mark = width == LARGE_WIDTH ? '*' : '+';

  /* Large lines come in pairs. */
  for (guint first = 0; first < n || first % RW_NAS_FIELDS_PER_LINE != 0; first += per_line)
    {
      char line[RW_NAS_FIELD_WIDTH * (RW_NAS_FIELDS_PER_LINE + 2)];
      gsize name_length = first == 0 ? strlen (printer->name) : 0;
      memset (line, ' ', sizeof line);
      memcpy (line, printer->name, name_length);
      if (first > 0 || width == LARGE_WIDTH)
        line[name_length] = mark;
      for (guint i = first; i < MIN (n, first + per_line); i++)
        memcpy (line + RW_NAS_FIELD_WIDTH + (i - first) * width, fields[i].text,
                strlen (fields[i].text));
      if (first + per_line < n || (first + per_line) % RW_NAS_FIELDS_PER_LINE != 0)
        line[sizeof line - RW_NAS_FIELD_WIDTH] = mark;
      end_line (printer->output, line, sizeof line - 1);
    }
}
