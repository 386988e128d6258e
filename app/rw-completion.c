#include "app/rw-completion.h"

#include "app/rw-flags.h"

static void
offer (GString *lines, const char *typed, const char *word, const char *meaning)
{
  if (g_str_has_prefix (word, typed))
    g_string_append_printf (lines, "%s\t%s\n", word, meaning);
}

static void
offer_choices (GString *lines, const char *typed, const char *prefix, const RwParam *flag)
{
  g_auto (GStrv) choices = g_strsplit (flag->type == RW_PARAM_CHOICE ? flag->choices : "", "|", -1);
  for (char **choice = choices; *choice != NULL; choice++)
    {
      g_autofree char *word = g_strconcat (prefix, *choice, NULL);
      offer (lines, typed, word, flag->help);
    }
}

static void
offer_flags (GString *lines, const char *previous, const char *typed, const RwCommand *command)
{
  g_autoptr (GPtrArray) flags = rw_flags_list (command);
  for (guint i = 0; i < flags->len; i++)
    {
      const RwParam *flag = flags->pdata[i];
      g_autofree char *word =
          g_strconcat ("--", flag->name, flag->type != RW_PARAM_FLAG ? "=" : "", NULL);
      if (g_str_has_prefix (previous, "--") && g_str_equal (previous + 2, flag->name))
        offer_choices (lines, typed, "", flag);
      if (strchr (typed, '=') != NULL)
        offer_choices (lines, typed, word, flag);
      else if (typed[0] == '-')
        offer (lines, typed, word, flag->help);
    }
}

char *
rw_completion_dup_text (const GArray *commands, char **words)
{
  guint n_words = g_strv_length (words);
  const char *typed = n_words > 0 ? words[n_words - 1] : "";
  GString *lines = g_string_new (NULL);
  for (guint i = 0; i < commands->len; i++)
    {
      const RwCommand *command = &g_array_index (commands, RwCommand, i);
      if (n_words <= 1)
        offer (lines, typed, command->name, command->summary);
      else if (g_str_equal (words[0], command->name))
        offer_flags (lines, words[n_words - 2], typed, command);
    }
  if (typed[0] == '-')
    offer (lines, typed, "--help", "Show the help");
  if (typed[0] == '-' && n_words == 1)
    offer (lines, typed, "--version", "Show the version");
  return g_string_free (lines, FALSE);
}
