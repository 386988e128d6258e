#include "core/io/med/rw-comm-script.h"

#include "core/io/med/rw-comm-tokens.h"

#include <math.h>

#define MAX_NESTING 100
#define MAX_JOINED_LENGTH 10000

typedef struct
{
  RwCommScript *script;
  const RwCommToken *token; /* The next. */
  GHashTable *variables;    /* Name to RwCommValue. */
  int nesting;
  gboolean failed; /* The statement is beyond this parser. */
} Parser;

static RwCommValue *parse_sum (Parser *parser);

static RwCommValue *
new_value (Parser *parser, RwCommKind kind)
{
  RwCommValue *value = g_new (RwCommValue, 1);
  *value = (RwCommValue){ .kind = kind, .line = parser->token->line, .text = "" };
  if (kind == RW_COMM_LIST || kind == RW_COMM_CALL)
    {
      value->items = g_ptr_array_new ();
      value->keywords = g_ptr_array_new ();
    }
  g_ptr_array_add (parser->script->values, value);
  return value;
}

static void
free_value (gpointer data)
{
  RwCommValue *value = data;
  g_clear_pointer (&value->items, g_ptr_array_unref);
  g_clear_pointer (&value->keywords, g_ptr_array_unref);
  g_free (value);
}

static RwCommValue *
new_number (Parser *parser, double number)
{
  RwCommValue *value = new_value (parser, isfinite (number) ? RW_COMM_NUMBER : RW_COMM_UNKNOWN);
  value->number = number;
  return value;
}

static double
number_of (const RwCommValue *value)
{
  return value->kind == RW_COMM_NUMBER ? value->number : NAN;
}

static RwCommValue *
give_up (Parser *parser)
{
  parser->failed = TRUE;
  return new_value (parser, RW_COMM_UNKNOWN);
}

static gboolean
is_symbol (const RwCommToken *token, const char *symbol)
{
  return token->kind == RW_TOKEN_SYMBOL && g_str_equal (token->text, symbol);
}

static gboolean
skip_symbol (Parser *parser, const char *symbol)
{
  if (parser->failed || !is_symbol (parser->token, symbol))
    return FALSE;
  parser->token++;
  return TRUE;
}

static gboolean
at_assignment (const Parser *parser)
{
  return parser->token->kind == RW_TOKEN_NAME && is_symbol (parser->token + 1, "=");
}

/* Reads up to @closing into a list or call. Returns whether there was a comma. */
static gboolean
parse_members (Parser *parser, RwCommValue *into, const char *closing)
{
  gboolean has_comma = FALSE;
  while (!parser->failed && !skip_symbol (parser, closing))
    {
      const char *keyword = at_assignment (parser) ? parser->token->text : "";
      parser->token += *keyword != '\0' ? 2 : 0;
      g_ptr_array_add (into->keywords, (gpointer) keyword);
      g_ptr_array_add (into->items, parse_sum (parser));
      if (skip_symbol (parser, ","))
        has_comma = TRUE;
      else if (!is_symbol (parser->token, closing))
        give_up (parser);
    }
  return has_comma;
}

static double
to_radians (double degrees)
{
  return degrees * G_PI / 180;
}

static RwCommValue *
parse_call (Parser *parser, const char *name)
{
  static const struct
  {
    const char *name;
    double (*apply) (double);
  } functions[] = {
    { "sqrt", sqrt }, { "sin", sin },   { "cos", cos },   { "tan", tan },
    { "asin", asin }, { "acos", acos }, { "atan", atan }, { "exp", exp },
    { "log", log },   { "abs", fabs },  { "int", trunc }, { "radians", to_radians }
  };
  RwCommValue *call = new_value (parser, RW_COMM_CALL);
  call->text = name;
  call->line = parser->token[-1].line;
  parse_members (parser, call, ")");
  if (call->items->len != 1)
    return call;
  RwCommValue *argument = g_ptr_array_index (call->items, 0);
  for (gsize i = 0; i < G_N_ELEMENTS (functions); i++)
    if (g_str_equal (name, functions[i].name))
      return new_number (parser, functions[i].apply (number_of (argument)));
  return g_str_equal (name, "float") || g_str_equal (name, "tuple") ? argument : call;
}

static RwCommValue *
parse_name (Parser *parser)
{
  const char *name = parser->token++->text;
  /* Of math.pi or numpy.sqrt, the last part tells enough. */
  gboolean dotted = FALSE;
  for (; is_symbol (parser->token, ".") && parser->token[1].kind == RW_TOKEN_NAME; dotted = TRUE)
    {
      /* A method may change its list, as append does. */
      RwCommValue *owner = g_hash_table_lookup (parser->variables, name);
      if (owner != NULL && owner->kind == RW_COMM_LIST)
        g_hash_table_remove (parser->variables, name);
      name = parser->token[1].text;
      parser->token += 2;
    }
  if (skip_symbol (parser, "("))
    return parse_call (parser, name);
  RwCommValue *value = dotted ? NULL : g_hash_table_lookup (parser->variables, name);
  return value != NULL ? value : new_number (parser, g_str_equal (name, "pi") ? G_PI : NAN);
}

static RwCommValue *
parse_atom (Parser *parser)
{
  if (parser->token->kind == RW_TOKEN_NUMBER)
    return new_number (parser, parser->token++->number);
  if (parser->token->kind == RW_TOKEN_NAME)
    return parse_name (parser);
  if (parser->token->kind == RW_TOKEN_TEXT)
    {
      RwCommValue *text = new_value (parser, RW_COMM_TEXT);
      text->text = parser->token++->text;
      return text;
    }

  gboolean round = skip_symbol (parser, "(");
  if (!round && !skip_symbol (parser, "["))
    return give_up (parser);
  RwCommValue *list = new_value (parser, RW_COMM_LIST);
  gboolean has_comma = parse_members (parser, list, round ? ")" : "]");
  return round && !has_comma && list->items->len == 1 ? g_ptr_array_index (list->items, 0) : list;
}

static RwCommValue *
parse_subscripts (Parser *parser, RwCommValue *value)
{
  while (skip_symbol (parser, "["))
    {
      double index = number_of (parse_sum (parser));
      if (!skip_symbol (parser, "]"))
        return give_up (parser);
      value = value->kind == RW_COMM_LIST && index >= 0 && index < value->items->len
                  ? g_ptr_array_index (value->items, (guint) index)
                  : new_value (parser, RW_COMM_UNKNOWN);
    }
  return value;
}

static RwCommValue *
parse_factor (Parser *parser)
{
  if (parser->nesting == MAX_NESTING)
    return give_up (parser);
  parser->nesting++;
  RwCommValue *value;
  if (skip_symbol (parser, "-"))
    value = new_number (parser, -number_of (parse_factor (parser)));
  else if (skip_symbol (parser, "+"))
    value = parse_factor (parser);
  else
    {
      value = parse_subscripts (parser, parse_atom (parser));
      if (skip_symbol (parser, "**"))
        {
          /* pow() gives 1 for some unknown operands. */
          double base = number_of (value), power = number_of (parse_factor (parser));
          value = new_number (parser, isnan (base + power) ? NAN : pow (base, power));
        }
    }
  parser->nesting--;
  return value;
}

static RwCommValue *
parse_product (Parser *parser)
{
  RwCommValue *value = parse_factor (parser);
  for (;;)
    if (skip_symbol (parser, "*"))
      value = new_number (parser, number_of (value) * number_of (parse_factor (parser)));
    else if (skip_symbol (parser, "/"))
      value = new_number (parser, number_of (value) / number_of (parse_factor (parser)));
    else if (skip_symbol (parser, "//"))
      value = new_number (parser, floor (number_of (value) / number_of (parse_factor (parser))));
    else
      return value;
}

static RwCommValue *
add (Parser *parser, const RwCommValue *a, const RwCommValue *b)
{
  if (a->kind == RW_COMM_TEXT && b->kind == RW_COMM_TEXT
      && strlen (a->text) + strlen (b->text) <= MAX_JOINED_LENGTH)
    {
      g_autofree char *joined = g_strconcat (a->text, b->text, NULL);
      RwCommValue *sum = new_value (parser, RW_COMM_TEXT);
      sum->text = g_string_chunk_insert (parser->script->texts, joined);
      return sum;
    }
  if (a->kind == RW_COMM_LIST && b->kind == RW_COMM_LIST
      && a->items->len + b->items->len <= MAX_JOINED_LENGTH)
    {
      RwCommValue *sum = new_value (parser, RW_COMM_LIST);
      g_ptr_array_extend (sum->items, a->items, NULL, NULL);
      g_ptr_array_extend (sum->items, b->items, NULL, NULL);
      return sum;
    }
  return new_number (parser, number_of (a) + number_of (b));
}

static RwCommValue *
parse_sum (Parser *parser)
{
  RwCommValue *value = parse_product (parser);
  for (;;)
    if (skip_symbol (parser, "+"))
      value = add (parser, value, parse_product (parser));
    else if (skip_symbol (parser, "-"))
      value = new_number (parser, number_of (value) - number_of (parse_product (parser)));
    else
      return value;
}

static void
parse_simple_statement (Parser *parser)
{
  const char *variable = at_assignment (parser) ? parser->token->text : NULL;
  parser->token += variable != NULL ? 2 : 0;
  guint first_new = parser->script->values->len;
  RwCommValue *value = parse_sum (parser);
  if (parser->token->kind != RW_TOKEN_LINE_END && !skip_symbol (parser, ";"))
    give_up (parser);
  if (parser->failed)
    return;

  gboolean is_new = first_new < parser->script->values->len
                    && g_ptr_array_index (parser->script->values, first_new) == value;
  if (value->kind == RW_COMM_CALL && is_new)
    {
      value->variable = variable;
      g_ptr_array_add (parser->script->commands, value);
    }
  if (variable != NULL)
    g_hash_table_insert (parser->variables, (gpointer) variable, value);
}

/* Whether a name before this token may be assigned to: a = 1, a += 1, a, b = c, a.append, a[0]. */
static gboolean
may_change (const RwCommToken *next)
{
  if (next->kind == RW_TOKEN_NAME)
    return g_str_equal (next->text, "in");
  return next->kind == RW_TOKEN_SYMBOL
         && (strchr ("=,.[", next->text[0]) != NULL || next->text[1] == '=')
         && !is_symbol (next, "==");
}

/* Passes a statement and the block under it, and forgets each variable that they may change. */
static void
skip_statement (Parser *parser)
{
  int indent = parser->token->indent, depth = 0;
  gboolean starts_line = TRUE, first = TRUE;
  for (; parser->token->kind != RW_TOKEN_END; parser->token++, first = FALSE)
    {
      const RwCommToken *token = parser->token;
      if (starts_line && !first && token->kind != RW_TOKEN_LINE_END && token->indent <= indent)
        return;
      if (token->kind == RW_TOKEN_SYMBOL)
        depth += (*token->text == '(') - (*token->text == ')');
      if (token->kind == RW_TOKEN_NAME && depth <= 0 && may_change (token + 1))
        g_hash_table_remove (parser->variables, token->text);
      starts_line = token->kind == RW_TOKEN_LINE_END;
    }
}

static void
parse_statement (Parser *parser)
{
  static const char *const imports[] = { "import", "from", NULL };
  static const char *const blocks[] = { "if",     "elif",    "else", "for", "while", "try",
                                        "except", "finally", "with", "def", "class", NULL };
  const RwCommToken *start = parser->token;
  gboolean is_block = start->kind == RW_TOKEN_NAME && g_strv_contains (blocks, start->text);
  gboolean is_import = start->kind == RW_TOKEN_NAME && g_strv_contains (imports, start->text);
  parser->failed = is_block || is_import;
  if (!parser->failed)
    parse_simple_statement (parser);
  if (!parser->failed)
    return;

  parser->token = start;
  skip_statement (parser);
  if (is_import)
    return;
  RwCommDoubt doubt = { start->line,
                        is_block ? g_strdup_printf ("the '%s' block is not run", start->text)
                                 : g_strdup ("this statement is not understood") };
  g_array_append_val (parser->script->doubts, doubt);
}

static void
clear_doubt (gpointer doubt)
{
  g_free (((RwCommDoubt *) doubt)->cause);
}

RwCommScript *
rw_comm_script_parse (const char *text)
{
  RwCommScript *script = g_new (RwCommScript, 1);
  *script =
      (RwCommScript){ g_ptr_array_new (), g_array_new (FALSE, FALSE, sizeof (RwCommDoubt)),
                      g_ptr_array_new_with_free_func (free_value), g_string_chunk_new (4096) };
  g_array_set_clear_func (script->doubts, clear_doubt);

  g_autoptr (GArray) tokens = rw_comm_tokenize (text, script->texts);
  g_autoptr (GHashTable) variables = g_hash_table_new (g_str_hash, g_str_equal);
  Parser parser = { script, &g_array_index (tokens, RwCommToken, 0), variables, 0, FALSE };
  while (parser.token->kind != RW_TOKEN_END)
    if (parser.token->kind == RW_TOKEN_LINE_END)
      parser.token++;
    else
      parse_statement (&parser);
  return script;
}

void
rw_comm_script_free (RwCommScript *script)
{
  g_ptr_array_unref (script->commands);
  g_array_unref (script->doubts);
  g_ptr_array_unref (script->values);
  g_string_chunk_free (script->texts);
  g_free (script);
}

guint
rw_comm_count (const RwCommValue *list)
{
  if (list == NULL)
    return 0;
  return list->kind == RW_COMM_LIST ? list->items->len : 1;
}

const RwCommValue *
rw_comm_item (const RwCommValue *list, guint index)
{
  if (index >= rw_comm_count (list))
    return NULL;
  return list->kind == RW_COMM_LIST ? g_ptr_array_index (list->items, index) : list;
}

const RwCommValue *
rw_comm_get (const RwCommValue *call, const char *keyword)
{
  guint index;
  if (call == NULL || call->kind != RW_COMM_CALL
      || !g_ptr_array_find_with_equal_func (call->keywords, keyword, g_str_equal, &index))
    return NULL;
  return g_ptr_array_index (call->items, index);
}

const RwCommValue *
rw_comm_first (const RwCommValue *call, const char *keyword)
{
  return rw_comm_item (rw_comm_get (call, keyword), 0);
}

double
rw_comm_number (const RwCommValue *call, const char *keyword, double fallback)
{
  const RwCommValue *value = rw_comm_first (call, keyword);
  return value == NULL ? fallback : number_of (value);
}

const char *
rw_comm_text (const RwCommValue *call, const char *keyword)
{
  const RwCommValue *value = rw_comm_first (call, keyword);
  return value != NULL && value->kind == RW_COMM_TEXT ? value->text : "";
}

gboolean
rw_comm_calls (const RwCommValue *value, const char *name)
{
  return value != NULL && value->kind == RW_COMM_CALL && g_str_equal (value->text, name);
}
