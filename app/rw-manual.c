#include "app/rw-manual.h"

#include "app/rw-flags.h"
#include "core/io/rw-format.h"

static const char opening[] =
    ".TH REWORK 1 \"\" \"Rework " RW_VERSION "\"\n"
    ".nh\n.ad l\n"
    ".SH NAME\nrework \\- edit finite element models, keeping their groups and loads\n"
    ".SH SYNOPSIS\n.B rework\n.RI [ FILE ]\n.br\n"
    ".B rework\n.I COMMAND INPUT\n.RI [ FLAG ...]\n"
    ".SH DESCRIPTION\n"
    "Without a command, Rework opens its editor. Commands need no display.\n.PP\n"
    "Points and directions are x,y,z, and lengths are in the mesh's units.\n"
    "A value follows its flag after = or a space. The output may be the input.\n"
    ".SH COMMANDS\n";

static const char closing[] =
    ".SH EXIT STATUS\n"
    ".TP\n0\nDone.\n"
    ".TP\n1\nRefused. The cause is on standard error, and no file is changed.\n"
    ".TP\n2\nA wrong call.\n"
    ".SH SEE ALSO\nThe manual is installed in\n.IR share/doc/rework ;\n"
    "start with\n.IR docs/tutorial.md .\n";

/* One line of text, which roff is not to read as a request or to give typographic dashes. */
static void
append_line (GString *page, const char *font, const char *text)
{
  g_string_append_printf (page, "\\f%s", font);
  for (const char *at = text; *at != '\0'; at = g_utf8_next_char (at))
    if (*at == '-')
      g_string_append (page, "\\-");
    else if (*at == '\\')
      g_string_append (page, "\\e");
    else if (g_ascii_isprint (*at))
      g_string_append_c (page, *at);
    else
      g_string_append_printf (page, "\\[u%04X]", g_utf8_get_char (at));
  g_string_append (page, "\\fR\n");
}

static void
append_entry (GString *page, const char *term, const char *meaning)
{
  g_string_append (page, ".TP\n");
  append_line (page, "B", term);
  append_line (page, "R", meaning);
}

static void
append_command (GString *page, const RwCommand *command)
{
  g_autofree char *usage = rw_flags_dup_usage (command);
  g_string_append_printf (page, ".SS %s\n", command->name);
  append_line (page, "R", command->summary);
  g_string_append (page, ".PP\n");
  append_line (page, "B", usage);

  g_autoptr (GPtrArray) flags = rw_flags_list (command);
  for (guint i = 0; i < flags->len; i++)
    {
      g_autofree char *form = rw_flag_dup_form (flags->pdata[i]);
      g_autofree char *help = rw_flag_dup_help (flags->pdata[i]);
      append_entry (page, form, help);
    }
}

char *
rw_manual_dup_text (const GArray *commands)
{
  GString *page = g_string_new (opening);
  for (guint i = 0; i < commands->len; i++)
    append_command (page, &g_array_index (commands, RwCommand, i));
  g_string_append (page, ".SH FORMATS\n");
  for (const RwFormat *const *format = rw_formats; *format != NULL; format++)
    {
      g_autofree char *joined = g_strjoinv (", .", (char **) (*format)->extensions);
      g_autofree char *extensions = g_strconcat (".", joined, NULL);
      append_entry (page, extensions, (*format)->title);
    }
  return g_string_free (g_string_append (page, closing), FALSE);
}
