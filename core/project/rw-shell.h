#pragma once

#include <glib.h>
#include <string.h>

/* Appends @word so that a shell or a recipe reads it as it is; in quotes only where need be. */
static inline void
rw_shell_append (GString *line, const char *word)
{
  gsize plain = strspn (word, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_+-=.,:/");
  g_autofree char *quoted = plain == 0 || word[plain] != '\0' ? g_shell_quote (word) : NULL;
  g_string_append (line, quoted != NULL ? quoted : word);
}
