#include "core/io/rw-names.h"

#include <string.h>

struct RwNames
{
  RwNameRules rules;
  GHashTable *taken; /* Keys, to the last suffix that was tried on them. */
  GStringChunk *claimed;
};

RwNames *
rw_names_new (const RwNameRules *rules)
{
  RwNames *names = g_new (RwNames, 1);
  *names = (RwNames){ *rules, g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL),
                      g_string_chunk_new (1024) };
  return names;
}

void
rw_names_free (RwNames *names)
{
  if (names == NULL)
    return;
  g_hash_table_unref (names->taken);
  g_string_chunk_free (names->claimed);
  g_free (names);
}

static gboolean
allows_character (const RwNameRules *rules, char c)
{
  if (g_ascii_iscntrl (c) || (rules->forbidden != NULL && strchr (rules->forbidden, c) != NULL))
    return FALSE;
  return rules->punctuation == NULL || g_ascii_isalnum (c) || strchr (rules->punctuation, c);
}

/* @stem and @suffix within the length, cutting the stem between characters. */
static char *
join_within (const RwNameRules *rules, const char *stem, const char *suffix)
{
  int length = (int) strlen (stem);
  if (rules->max_length > 0)
    length = CLAMP (rules->max_length - (int) strlen (suffix), 0, length);
  while (length > 0 && (stem[length] & 0xc0) == 0x80)
    length--;
  return g_strdup_printf ("%.*s%s", length, stem, suffix);
}

static char *
make_fit (const RwNameRules *rules, const char *name)
{
  g_autofree char *valid = g_utf8_make_valid (name, -1);
  g_autofree char *text = rules->punctuation ? g_str_to_ascii (valid, "C") : g_strdup (valid);
  for (char *at = text; *at != '\0'; at++)
    if (!allows_character (rules, *at))
      *at = '_';
  gboolean bad_start = *text == '\0' || (rules->letter_first && !g_ascii_isalpha (*text));
  g_autofree char *whole = g_strconcat (bad_start ? "G_" : "", text, NULL);
  return join_within (rules, whole, "");
}

static char *
make_key (const RwNames *names, int space, const char *name)
{
  g_autofree char *folded = names->rules.any_case ? g_ascii_strup (name, -1) : g_strdup (name);
  return g_strdup_printf ("%d %s", space, folded);
}

static gboolean
is_taken (const RwNames *names, int space, const char *name)
{
  g_autofree char *key = make_key (names, space, name);
  return g_hash_table_contains (names->taken, key);
}

gboolean
rw_names_allow (const RwNames *names, int space, const char *name)
{
  g_autofree char *fit = make_fit (&names->rules, name);
  return g_str_equal (fit, name) && !is_taken (names, space, name);
}

const char *
rw_names_claim (RwNames *names, int space, const char *name)
{
  g_autofree char *stem = make_fit (&names->rules, name);
  g_autofree char *candidate = g_strdup (stem);
  char *stem_key = make_key (names, space, stem);
  int count = MAX (1, GPOINTER_TO_INT (g_hash_table_lookup (names->taken, stem_key)));
  while (is_taken (names, space, candidate))
    {
      g_autofree char *suffix = g_strdup_printf ("_%d", ++count);
      g_free (candidate);
      candidate = join_within (&names->rules, stem, suffix);
    }
  g_hash_table_insert (names->taken, make_key (names, space, candidate), GINT_TO_POINTER (1));
  g_hash_table_insert (names->taken, stem_key, GINT_TO_POINTER (count));
  return g_string_chunk_insert (names->claimed, candidate);
}
