#include "core/io/med/rw-comm-tokens.h"

#include <string.h>

typedef struct
{
  const char *at;
  int line;
  GStringChunk *texts;
} Scanner;

static gboolean
is_name_part (char c)
{
  return g_ascii_isalnum (c) || c == '_' || (guchar) c >= 0x80;
}

/* Returns how many blanks it passed. */
static int
skip_blanks_and_comment (Scanner *scanner)
{
  int n = (int) strspn (scanner->at, " \t\f\r");
  scanner->at += n;
  if (*scanner->at == '#')
    scanner->at += strcspn (scanner->at, "\n");
  return n;
}

/* A text that is not closed ends with its line, or with the file if it has triple quotes. */
static const char *
scan_text (Scanner *scanner)
{
  const char *quotes = scanner->at;
  gsize width = quotes[1] == quotes[0] && quotes[2] == quotes[0] ? 3 : 1;
  g_autoptr (GString) content = g_string_new (NULL);
  const char *at = quotes + width;
  for (; *at != '\0' && strncmp (at, quotes, width) != 0 && (width == 3 || *at != '\n'); at++)
    {
      if (*at == '\\' && at[1] != '\0' && strchr ("\\'\"\n", at[1]) != NULL)
        at++;
      scanner->line += *at == '\n';
      g_string_append_c (content, *at);
    }
  scanner->at = *at == *quotes ? at + width : at;
  return g_string_chunk_insert (scanner->texts, content->str);
}

static void
scan_word (Scanner *scanner, RwCommToken *token)
{
  const char *start = scanner->at;
  if (*start == '\'' || *start == '"')
    {
      token->kind = RW_TOKEN_TEXT;
      token->text = scan_text (scanner);
      return;
    }
  if (g_ascii_isdigit (*start) || (*start == '.' && g_ascii_isdigit (start[1])))
    {
      token->kind = RW_TOKEN_NUMBER;
      token->number = g_ascii_strtod (start, (char **) &scanner->at);
    }
  else if (is_name_part (*start))
    {
      token->kind = RW_TOKEN_NAME;
      while (is_name_part (*scanner->at))
        scanner->at++;
    }
  else
    {
      token->kind = RW_TOKEN_SYMBOL;
      gboolean doubled = strchr ("*/", *start) != NULL && start[1] == *start;
      gboolean with_equals = strchr ("+-*/=<>!", *start) != NULL && start[1] == '=';
      scanner->at += doubled || with_equals ? 2 : 1;
    }
  token->text = g_string_chunk_insert_len (scanner->texts, start, scanner->at - start);
}

GArray *
rw_comm_tokenize (const char *text, GStringChunk *texts)
{
  GArray *tokens = g_array_new (FALSE, FALSE, sizeof (RwCommToken));
  Scanner scanner = { text, 1, texts };
  int depth = 0, indent = skip_blanks_and_comment (&scanner);
  while (*scanner.at != '\0')
    {
      RwCommToken token = { RW_TOKEN_LINE_END, scanner.line, indent, 0, "" };
      gboolean joined =
          g_str_has_prefix (scanner.at, "\\\n") || g_str_has_prefix (scanner.at, "\\\r\n");
      if (joined || *scanner.at == '\n')
        {
          scanner.at = strchr (scanner.at, '\n') + 1;
          scanner.line++;
          if (!joined && depth == 0)
            {
              g_array_append_val (tokens, token);
              indent = skip_blanks_and_comment (&scanner);
            }
        }
      else
        {
          scan_word (&scanner, &token);
          if (token.kind == RW_TOKEN_SYMBOL && strchr ("([{", *token.text) != NULL)
            depth++;
          else if (token.kind == RW_TOKEN_SYMBOL && strchr (")]}", *token.text) != NULL)
            depth = MAX (0, depth - 1);
          g_array_append_val (tokens, token);
        }
      skip_blanks_and_comment (&scanner);
    }
  RwCommToken ends[] = { { RW_TOKEN_LINE_END, scanner.line, 0, 0, "" },
                         { RW_TOKEN_END, scanner.line, 0, 0, "" } };
  return g_array_append_vals (tokens, ends, G_N_ELEMENTS (ends));
}
