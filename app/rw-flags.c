#include "app/rw-flags.h"

#include "app/rw-hint.h"

static const RwParam output_flag = { .name = "output",
                                     .help = "The file to write; its extension picks the format",
                                     .type = RW_PARAM_FILE,
                                     .required = TRUE };
static const RwParam binary_flag = { .name = "binary",
                                     .help =
                                         "Write the format's binary form, also from a text input",
                                     .type = RW_PARAM_FLAG };
static const RwParam report_flag = { .name = "report",
                                     .help = "Also write the edit's report as an HTML page",
                                     .type = RW_PARAM_FILE };
static const RwParam mesh_flag = { .name = "mesh",
                                   .help = "The mesh to read, of a file with several",
                                   .type = RW_PARAM_TEXT };
static const RwParam json_flag = { .name = "json",
                                   .help = "Print the report as one JSON object",
                                   .type = RW_PARAM_FLAG };

GPtrArray *
rw_flags_list (const RwCommand *command)
{
  GPtrArray *flags = g_ptr_array_new ();
  for (int i = 0; command->op != NULL && rw_operator_param (command->op, i) != NULL; i++)
    g_ptr_array_add (flags, (gpointer) rw_operator_param (command->op, i));
  if (command->writes)
    {
      g_ptr_array_add (flags, (gpointer) &output_flag);
      g_ptr_array_add (flags, (gpointer) &binary_flag);
      g_ptr_array_add (flags, (gpointer) &report_flag);
    }
  g_ptr_array_add (flags, (gpointer) &mesh_flag);
  g_ptr_array_add (flags, (gpointer) &json_flag);
  return flags;
}

/* A command that writes no model may have an output of its own. */
static gboolean
is_output (const RwParam *flag)
{
  return g_str_equal (flag->name, output_flag.name);
}

/* A second model may follow the input without its flag. */
static const RwParam *
find_second_input (const RwCommand *command)
{
  int index = command->op != NULL ? rw_operator_find_param (command->op, "with") : RW_NONE;
  return index != RW_NONE ? rw_operator_param (command->op, index) : NULL;
}

char *
rw_flag_dup_form (const RwParam *flag)
{
  const char *placeholder = rw_param_placeholder (flag);
  return g_strconcat (is_output (flag) ? "-o, --" : "--", flag->name,
                      placeholder != NULL ? "=" : "", placeholder, NULL);
}

char *
rw_flag_dup_help (const RwParam *flag)
{
  GString *help = g_string_new (flag->help);
  if (flag->type == RW_PARAM_POINTS)
    g_string_append (help, " (may be repeated)");
  if (flag->fallback != NULL)
    g_string_append_printf (help, " (default: %s)", flag->fallback);
  return g_string_free (help, FALSE);
}

char *
rw_flags_dup_usage (const RwCommand *command)
{
  g_autoptr (GPtrArray) flags = rw_flags_list (command);
  GString *usage = g_string_new (NULL);
  g_string_printf (usage, "rework %s INPUT%s%s", command->name,
                   find_second_input (command) == NULL     ? ""
                   : find_second_input (command)->required ? " SECOND"
                                                           : " [MODEL]",
                   command->writes ? " -o OUTPUT" : "");
  for (guint i = 0; i < flags->len; i++)
    {
      const RwParam *flag = g_ptr_array_index (flags, i);
      if (flag->required && flag != &output_flag && flag != find_second_input (command))
        g_string_append_printf (usage, " --%s=%s", flag->name, rw_param_placeholder (flag));
    }
  return g_string_free (g_string_append (usage, " [FLAG...]"), FALSE);
}

char *
rw_flags_dup_help (const RwCommand *command)
{
  g_autoptr (GPtrArray) flags = rw_flags_list (command);
  g_autofree char *usage = rw_flags_dup_usage (command);
  GString *help = g_string_new (NULL);
  g_string_printf (help, "Usage: %s\n\n%s\n\n", usage, command->summary);
  for (guint i = 0; i < flags->len; i++)
    {
      g_autofree char *form = rw_flag_dup_form (flags->pdata[i]);
      g_autofree char *meaning = rw_flag_dup_help (flags->pdata[i]);
      g_string_append_printf (help, "  %-22s %s\n", form, meaning);
    }
  return g_string_free (help, FALSE);
}

/* Names are matched whole, unlike getopt's: an abbreviation would break once a flag is added. */
static const RwParam *
find_flag (const RwCommand *command, const char *spelling, GError **error)
{
  g_autoptr (GPtrArray) flags = rw_flags_list (command);
  RwHint hint = { .typed = spelling + strspn (spelling, "-") };
  for (guint i = 0; i < flags->len; i++)
    {
      const RwParam *flag = g_ptr_array_index (flags, i);
      if ((hint.typed == spelling + 2 && g_str_equal (hint.typed, flag->name))
          || (is_output (flag) && g_str_equal (spelling, "-o")))
        return flag;
      rw_hint_consider (&hint, flag->name);
    }
  if (hint.best != NULL)
    rw_fail (error, RW_ERROR_USAGE, "%s takes no %s. Did you mean --%s?", command->name, spelling,
             hint.best);
  else
    rw_fail (error, RW_ERROR_USAGE, "%s takes no %s", command->name, spelling);
  return NULL;
}

static gboolean
add_point (RwArgs *args, const char *name, const char *value, GError **error)
{
  g_autofree char *all = g_strjoin (";", rw_args_text (args, name), value, NULL);
  /* Alone first, so that a refusal quotes only this one. */
  return rw_args_set (args, name, value, error) && rw_args_set (args, name, all, error);
}

static gboolean
store_flag (RwCall *call, const RwParam *flag, const char *value, GError **error)
{
  if (flag == &output_flag)
    call->output = g_strdup (value);
  else if (flag == &report_flag)
    call->report = g_strdup (value);
  else if (flag == &mesh_flag)
    call->mesh_name = g_strdup (value);
  else if (flag == &binary_flag)
    call->binary = TRUE;
  else if (flag == &json_flag)
    call->wants_json = TRUE;
  else if (flag->type == RW_PARAM_POINTS && rw_args_has (call->args, flag->name))
    return add_point (call->args, flag->name, value, error);
  else
    return rw_args_set (call->args, flag->name, value != NULL ? value : "true", error);
  return TRUE;
}

/* Takes the flag at *@word, and the next word too where that is its value. */
static gboolean
take_flag (const RwCommand *command, char ***word, GHashTable *seen, RwCall *call, GError **error)
{
  g_auto (GStrv) parts = g_strsplit (**word, "=", 2);
  const char *value = parts[1];
  const RwParam *flag = find_flag (command, parts[0], error);
  if (flag == NULL)
    return FALSE;
  gboolean is_listed =
      command->repeatable != NULL && g_strv_contains (command->repeatable, flag->name);
  if (!g_hash_table_add (seen, (gpointer) flag) && flag->type != RW_PARAM_POINTS && !is_listed)
    return rw_fail (error, RW_ERROR_USAGE, "%s is given twice", parts[0]);
  if (flag->type == RW_PARAM_FLAG && value != NULL)
    return rw_fail (error, RW_ERROR_USAGE, "%s takes no value", parts[0]);
  if (flag->type != RW_PARAM_FLAG && value == NULL)
    {
      value = *++*word;
      if (value == NULL || g_str_has_prefix (value, "--"))
        return rw_fail (error, RW_ERROR_USAGE, "%s needs a value: %s", parts[0],
                        rw_param_placeholder (flag));
    }
  if (is_listed)
    {
      g_ptr_array_add (call->repeats, g_strdup (flag->name));
      g_ptr_array_add (call->repeats, g_strdup (value));
    }
  return store_flag (call, flag, value, error);
}

static gboolean
check_call (const RwCommand *command, const RwCall *call, GError **error)
{
  if (call->input == NULL)
    return rw_fail (error, RW_ERROR_USAGE, "%s needs a file to read", command->name);
  if (call->args != NULL && !rw_args_check (call->args, error))
    return FALSE;
  if (command->writes && call->output == NULL)
    return rw_fail (error, RW_ERROR_USAGE, "%s needs a file to write: -o OUTPUT", command->name);
  /* This also keeps the page from taking the place of a model. */
  if (call->report != NULL
      && !g_regex_match_simple ("\\.html?$", call->report, G_REGEX_CASELESS | G_REGEX_RAW, 0))
    return rw_fail (error, RW_ERROR_USAGE, "--report must name a file that ends in .html");
  return !command->writes || rw_call_check_output (call, error);
}

gboolean
rw_flags_parse (const RwCommand *command, char **words, RwCall *call, GError **error)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  gboolean flags_ended = FALSE;
  if (command->op != NULL)
    call->args = rw_args_new (command->op);
  for (char **word = words; *word != NULL; word++)
    if (!flags_ended && g_str_equal (*word, "--"))
      flags_ended = TRUE;
    else if (!flags_ended && **word == '-')
      {
        if (!take_flag (command, &word, seen, call, error))
          return FALSE;
      }
    else if (call->input == NULL)
      call->input = g_strdup (*word);
    else if (find_second_input (command) != NULL
             && g_hash_table_add (seen, (gpointer) find_second_input (command)))
      {
        if (!store_flag (call, find_second_input (command), *word, error))
          return FALSE;
      }
    else if (find_second_input (command) != NULL)
      return rw_fail (error, RW_ERROR_USAGE, "%s reads two files, but also got %s%s", command->name,
                      *word, call->output == NULL ? ". Put -o before the output" : "");
    else
      return rw_fail (error, RW_ERROR_USAGE, "%s reads one file, but got both %s and %s%s",
                      command->name, call->input, *word,
                      command->writes && call->output == NULL ? ". Put -o before the output" : "");
  return check_call (command, call, error);
}
