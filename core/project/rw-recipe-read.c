#include "core/io/rw-input.h"
#include "core/project/rw-recipe.h"

#define MOST_STEPS 10000
#define MOST_MEGABYTES 64

typedef struct
{
  RwRecipe *recipe;
  RwInput *input;
  gboolean has_heading;
} Reader;

/* Files are named from the recipe's folder. */
static char *
locate (const Reader *reader, const char *name)
{
  g_autofree char *folder = g_path_get_dirname (reader->input->path);
  return g_path_is_absolute (name) || g_str_equal (folder, ".") || name[0] == '\0'
             ? g_strdup (name)
             : g_build_filename (folder, name, NULL);
}

static gboolean
read_heading (Reader *reader, char **words, GError **error)
{
  guint64 version;
  g_autofree char *line = g_strjoinv (" ", words);
  if (g_ascii_strncasecmp (line, RW_RECIPE_HEADING " ", sizeof RW_RECIPE_HEADING) != 0
      || !g_ascii_string_to_unsigned (line + sizeof RW_RECIPE_HEADING, 10, 1, G_MAXINT, &version,
                                      NULL))
    return rw_fail (error, RW_ERROR_BAD_FILE, "a recipe starts with the line \"%s %d\"",
                    RW_RECIPE_HEADING, RW_RECIPE_VERSION);
  reader->has_heading = TRUE;
  return version <= RW_RECIPE_VERSION
         || rw_fail (error, RW_ERROR_UNSUPPORTED,
                     "it is a recipe of version %d, and this Rework reads up to version %d",
                     (int) version, RW_RECIPE_VERSION);
}

static gboolean
read_input (Reader *reader, char **words, GError **error)
{
  RwRecipe *recipe = reader->recipe;
  guint count = g_strv_length (words);
  if (recipe->input != NULL || count < 2 || count > 3
      || (count == 3 && !g_str_has_prefix (words[2], "--mesh=")))
    return rw_fail (error, RW_ERROR_BAD_FILE,
                    "a recipe has one line \"input FILE [--mesh=NAME]\"; quote a name with spaces");
  recipe->input = locate (reader, words[1]);
  recipe->mesh_name = count == 3 ? g_strdup (words[2] + strlen ("--mesh=")) : NULL;
  return TRUE;
}

static gboolean
read_variable (Reader *reader, char **words, GError **error)
{
  g_autofree char *line = g_strjoinv (" ", words + 1);
  g_auto (GStrv) parts = g_strsplit (line, "=", 2);
  if (g_strv_length (parts) != 2
      || !g_regex_match_simple ("^[A-Za-z_][A-Za-z0-9_]*$", g_strstrip (parts[0]), G_REGEX_RAW, 0)
      || g_strstrip (parts[1])[0] == '\0')
    return rw_fail (error, RW_ERROR_BAD_FILE,
                    "write \"let NAME = VALUE\", with a name of letters, digits and _");
  return g_hash_table_insert (reader->recipe->variables, g_strdup (parts[0]), g_strdup (parts[1]))
         || rw_fail (error, RW_ERROR_BAD_FILE, "%s is given twice", parts[0]);
}

/* Takes the flag at *@word, and the next word too where that is its value. */
static gboolean
read_flag (Reader *reader, RwInstruction *step, char ***word, GError **error)
{
  if (!g_str_has_prefix (**word, "--") || (**word)[2] == '\0')
    return rw_fail (error, RW_ERROR_BAD_FILE,
                    "\"%s\" is not of the form --name=value; quote a value with spaces", **word);
  g_auto (GStrv) parts = g_strsplit (**word + 2, "=", 2);
  const char *name = parts[0], *value = parts[1], *earlier = rw_instruction_get (step, name);
  const RwParam *param = rw_instruction_param (step, name);
  if (param == NULL || g_str_equal (name, "store"))
    return rw_fail (error, RW_ERROR_BAD_FILE, "%s takes no --%s in a recipe", step->op, name);
  if (earlier != NULL && param->type != RW_PARAM_POINTS)
    return rw_fail (error, RW_ERROR_BAD_FILE, "--%s is given twice", name);
  if (value == NULL && param->type == RW_PARAM_FLAG)
    value = "true";
  else if (value == NULL && ((value = *++*word) == NULL || g_str_has_prefix (value, "--")))
    return rw_fail (error, RW_ERROR_BAD_FILE, "--%s needs a value", name);
  g_autofree char *whole = param->type == RW_PARAM_FILE ? locate (reader, value)
                           : earlier != NULL            ? g_strjoin (";", earlier, value, NULL)
                                                        : g_strdup (value);
  rw_instruction_set (step, name, whole);
  return TRUE;
}

static gboolean
read_step (Reader *reader, const char *op, char **flags, GError **error)
{
  GPtrArray *steps = reader->recipe->steps;
  if (rw_instruction_find_operator (op) == NULL)
    return rw_fail (error, RW_ERROR_BAD_FILE,
                    "\"%.40s\" is neither input, let nor a command that edits a model", op);
  if (steps->len == MOST_STEPS)
    return rw_fail (error, RW_ERROR_LIMIT, "a recipe may have %d steps at most", MOST_STEPS);
  RwInstruction *step = rw_instruction_new (op);
  g_ptr_array_add (steps, step);
  for (char **word = flags; *word != NULL; word++)
    if (!read_flag (reader, step, &word, error))
      return FALSE;
  g_autoptr (RwInstruction) checked = rw_recipe_dup_step (reader->recipe, steps->len - 1, error);
  return checked != NULL;
}

static gboolean
read_line (Reader *reader, const char *line, GError **error)
{
  g_auto (GStrv) words = NULL;
  if (!g_shell_parse_argv (line, NULL, &words, NULL))
    return reader->has_heading ? rw_fail (error, RW_ERROR_BAD_FILE, "a quote is not closed")
                               : read_heading (reader, (char *[]){ NULL }, error);
  g_autofree char *verb = g_ascii_strdown (words[0], -1);
  if (!reader->has_heading)
    return read_heading (reader, words, error);
  if (g_str_equal (verb, "input"))
    return read_input (reader, words, error);
  if (g_str_equal (verb, "let"))
    return read_variable (reader, words, error);
  return read_step (reader, verb, words + 1, error);
}

/* With the lines that a backslash joins to it. The input's place stays at the first. */
static char *
join_lines (RwInput *input, RwSpan line)
{
  g_autoptr (GString) text = g_string_new (NULL);
  while (!rw_span_is_empty (line) && line.end[-1] == '\\')
    {
      g_string_append_len (text, line.start, (gssize) rw_span_length (line) - 1);
      g_string_append_c (text, ' ');
      line = rw_span_trim (rw_span_take_line (&input->rest));
    }
  g_string_append_len (text, line.start, (gssize) rw_span_length (line));
  g_autofree char *decoded = rw_span_dup ((RwSpan){ text->str, text->str + text->len });
  /* GLib sees a comment after a space, but not after a tab. Pasted text has no-break spaces. */
  g_string_assign (text, g_strdelimit (decoded, "\t", ' '));
  g_string_replace (text, "\u00a0--", " --", 0);
  return g_string_free (g_steal_pointer (&text), FALSE);
}

gboolean
rw_recipe_read (RwRecipe *recipe, const char *path, GError **error)
{
  g_autoptr (RwInput) input = rw_input_open (path, NULL, error);
  if (input == NULL)
    return FALSE;
  if (rw_span_length (input->content) > MOST_MEGABYTES << 20)
    return rw_fail (error, RW_ERROR_LIMIT, "%s: a recipe may have %d MB at most", path,
                    MOST_MEGABYTES);
  Reader reader = { recipe, input, FALSE };
  for (RwSpan line; rw_input_line (input, &line);)
    {
      line = rw_span_trim (line);
      if (rw_span_is_empty (line) || line.start[0] == '#')
        continue;
      g_autofree char *text = join_lines (input, line);
      g_autoptr (GError) fault = NULL;
      if (!read_line (&reader, text, &fault))
        return rw_input_refuse (input, error,
                                fault->code == RW_ERROR_USAGE ? RW_ERROR_BAD_FILE : fault->code,
                                "%s", fault->message);
    }
  return reader.has_heading || rw_fail (error, RW_ERROR_BAD_FILE, "%s: the recipe is empty", path);
}
