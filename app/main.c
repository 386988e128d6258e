#include "app/rw-completion.h"
#include "app/rw-flags.h"
#include "app/rw-hint.h"
#include "app/rw-manual.h"
#include "core/io/rw-format.h"
#include "ui/rw-ui.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>

enum
{
  EXIT_DONE,
  EXIT_REFUSED,
  EXIT_WRONG_CALL
};

static gboolean
asks_for_help (char **words)
{
  return g_strv_contains ((const char *const *) words, "--help")
         || g_strv_contains ((const char *const *) words, "-h");
}

static int
print_and_free (char *text)
{
  fputs (text, stdout);
  g_free (text);
  return EXIT_DONE;
}

static int
print_overview (const GArray *commands)
{
  g_autofree char *extensions = rw_format_dup_extensions ();
  puts ("Usage: rework [FILE]    open the editor\n"
        "       rework COMMAND INPUT [-o OUTPUT] [--flag=value...] [--json]\n\n"
        "Edits finite element models in place, keeping their groups and loads.\n\nCommands:");
  for (guint i = 0; i < commands->len; i++)
    printf ("  %-10s %s\n", g_array_index (commands, RwCommand, i).name,
            g_array_index (commands, RwCommand, i).summary);
  printf ("\nFormats: %s\nProjects are .rework; mesh and tessellate read STEP, IGES and BREP.\n\n"
          "\"rework COMMAND --help\" lists a command's flags; \"rework "
          "--version\" gives the version.\n",
          extensions);
  return EXIT_DONE;
}

static void
print_answer (const RwCall *call)
{
  g_autofree char *json = call->wants_json ? rw_json_dup_text (call->json) : NULL;
  if (json != NULL)
    puts (json);
  else
    fputs (call->text->str, stdout);
}

static int
run_command (const RwCommand *command, char **words)
{
  if (asks_for_help (words))
    return print_and_free (rw_flags_dup_help (command));

  /* Past a limit on file sizes, a write then fails, and its temporary file is removed. */
  signal (SIGXFSZ, SIG_IGN);

  g_autoptr (GError) error = NULL;
  g_autoptr (RwCall) call = rw_call_new ();
  if (rw_flags_parse (command, words, call, &error) && command->run (call, &error))
    {
      print_answer (call);
      return EXIT_DONE;
    }

  call->wants_json |= g_strv_contains ((const char *const *) words, "--json");
  rw_json_set_text (call->json, "error", error->message);
  print_answer (call);
  fflush (stdout);
  fprintf (stderr, "rework: %s\n", error->message);
  if (!g_error_matches (error, RW_ERROR, RW_ERROR_USAGE))
    return EXIT_REFUSED;
  fprintf (stderr, "See \"rework %s --help\".\n", command->name);
  return EXIT_WRONG_CALL;
}

static int
refuse_unknown (const GArray *commands, const char *word)
{
  RwHint hint = { .typed = word };
  for (guint i = 0; i < commands->len; i++)
    rw_hint_consider (&hint, g_array_index (commands, RwCommand, i).name);
  rw_hint_consider (&hint, "--help");
  rw_hint_consider (&hint, "--version");

  fprintf (stderr, "rework: %s is not a command.", word);
  if (hint.best != NULL)
    fprintf (stderr, " Did you mean %s?", hint.best);
  fputs ("\nSee \"rework --help\".\n", stderr);
  return EXIT_WRONG_CALL;
}

static gboolean
looks_like_file (const char *word)
{
  return word[0] != '-' && (strpbrk (word, "./") != NULL || g_file_test (word, G_FILE_TEST_EXISTS));
}

static int
dispatch (const GArray *commands, char **words)
{
  if (words[0] == NULL)
    return rw_ui_run (NULL);
  for (guint i = 0; i < commands->len; i++)
    if (g_str_equal (words[0], g_array_index (commands, RwCommand, i).name))
      return run_command (&g_array_index (commands, RwCommand, i), words + 1);
  if (g_str_equal (words[0], "--version"))
    return print_and_free (g_strdup ("Rework " RW_VERSION "\n"));
  if (g_str_equal (words[0], "--manual"))
    return print_and_free (rw_manual_dup_text (commands));
  if (g_str_equal (words[0], "--complete"))
    return print_and_free (rw_completion_dup_text (commands, words + 1));
  if (g_str_equal (words[0], "help") || asks_for_help (words))
    return print_overview (commands);
  return words[1] == NULL && looks_like_file (words[0]) ? rw_ui_run (words[0])
                                                        : refuse_unknown (commands, words[0]);
}

int
main (int argc G_GNUC_UNUSED, char **argv)
{
  g_autoptr (GArray) commands = rw_commands_list ();
  int status = dispatch (commands, argv + 1);
  if (fflush (stdout) != 0 || ferror (stdout))
    {
      fprintf (stderr, "rework: Cannot print the report: %s\n", g_strerror (errno));
      return MAX (status, EXIT_REFUSED);
    }
  return status;
}
