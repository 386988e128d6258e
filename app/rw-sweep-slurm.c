/* A sweep as a job array of Slurm's. */

#include "app/rw-sweep-workers.h"
#include "core/io/rw-save-text.h"
#include "core/project/rw-shell.h"

#include <errno.h>

/* Slurm's usual MaxArraySize allows indices up to this. Tasks of larger sweeps make several. */
#define MOST_TASKS 1000

/* "1-4,7": the shares that hold a wanted variant. */
static void
append_tasks (GString *text, const GArray *wanted, int n_tasks)
{
  g_autofree gboolean *needed = g_new0 (gboolean, n_tasks + 2);
  RW_FOREACH_INDEX (wanted, variant)
    needed[variant % n_tasks + 1] = TRUE;
  const char *separator = "";
  for (int task = 1; task <= n_tasks; task++)
    if (needed[task] && !needed[task - 1])
      {
        g_string_append_printf (text, "%s%d", separator, task);
        separator = ",";
      }
    else if (needed[task] && !needed[task + 1])
      g_string_append_printf (text, "-%d", task);
}

/* Users' text stands only in quoted words, never in a directive. */
static gboolean
write_script (const RwCall *call, const RwSweep *sweep, const char *name, const char *directives,
              const char *last_word, GError **error)
{
  g_autoptr (GString) script = g_string_new (NULL);
  g_autoptr (GPtrArray) words = rw_sweep_dup_words (call, sweep);
  g_autofree char *here = g_get_current_dir (),
                  *path = g_build_filename (sweep->folder, name, NULL);
  g_string_printf (script, "#!/bin/sh\n%s\ncd ", directives);
  rw_shell_append (script, here);
  g_string_append (script,
                   " || exit 1\nexport OMP_NUM_THREADS=\"${SLURM_CPUS_PER_TASK:-1}\"\nexec");
  for (guint i = 0; i < words->len; i++)
    rw_shell_append (g_string_append_c (script, ' '), words->pdata[i]);
  g_string_append_printf (script, " %s\n", last_word);
  return rw_save_text (path, script->str, error);
}

static gboolean
write_scripts (const RwCall *call, const RwSweep *sweep, const GArray *wanted, GError **error)
{
  int n_tasks = MIN (sweep->n_variants, MOST_TASKS);
  g_autoptr (GString) directives = g_string_new (
      "#SBATCH --job-name=rework-sweep\n#SBATCH --output=logs/%a.log\n#SBATCH --array=");
  append_tasks (directives, wanted, n_tasks);
  if (rw_args_has (call->args, "jobs"))
    g_string_append_printf (directives, "%%%d", (int) rw_args_number (call->args, "jobs"));
  g_string_append_c (directives, '\n');
  g_autofree char *share = g_strdup_printf ("--share=\"$SLURM_ARRAY_TASK_ID/%d\"", n_tasks),
                  *logs = g_build_filename (sweep->folder, "logs", NULL);
  if (g_mkdir_with_parents (logs, 0777) != 0)
    return rw_fail (error, RW_ERROR_BAD_FILE, "Cannot make %s: %s", logs, g_strerror (errno));
  return write_script (call, sweep, "array.sh", directives->str, share, error)
         && write_script (call, sweep, "collect.sh",
                          "#SBATCH --job-name=rework-collect\n#SBATCH --output=logs/collect.log\n",
                          "--collect", error);
}

/* Returns the job's number, or 0. */
static gint64
submit (const RwSweep *sweep, char **options, const char *dependency, const char *script,
        GError **error)
{
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  g_strv_builder_add_many (builder, "sbatch", "--parsable", dependency, NULL);
  g_strv_builder_addv (builder, (const char **) options);
  g_strv_builder_add (builder, script);
  g_auto (GStrv) words = g_strv_builder_end (builder);
  g_autofree char *answer = NULL, *complaint = NULL;
  g_autoptr (GError) failure = NULL;
  int status;
  if (!g_spawn_sync (sweep->folder, words, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &answer,
                     &complaint, &status, &failure))
    return rw_fail (error, RW_ERROR_FAILED, "Wrote %s/%s, but cannot submit it: %s", sweep->folder,
                    script, failure->message);
  gint64 job = status == 0 ? g_ascii_strtoll (answer, NULL, 10) : 0;
  return job > 0 ? job
                 : rw_fail (error, RW_ERROR_FAILED, "Slurm refused %s/%s: %s", sweep->folder,
                            script, g_strstrip (complaint));
}

gboolean
rw_sweep_submit (RwCall *call, const RwSweep *sweep, const GArray *wanted, GError **error)
{
  g_auto (GStrv) options = rw_call_dup_list (call, "sbatch");
  gint64 array = write_scripts (call, sweep, wanted, error)
                     ? submit (sweep, options, NULL, "array.sh", error)
                     : 0;
  if (array == 0)
    return FALSE;
  json_object_set_int_member (call->json, "job", array);
  g_string_append_printf (call->text, "Submitted %u variants as job array %" G_GINT64_FORMAT "\n",
                          wanted->len, array);

  g_autofree char *dependency = g_strdup_printf ("--dependency=afterany:%" G_GINT64_FORMAT, array);
  g_autoptr (GError) failure = NULL;
  gint64 collector = submit (sweep, options, dependency, "collect.sh", &failure);
  if (collector == 0)
    {
      g_autofree char *warning =
          g_strconcat (failure->message, ". Run it with sh once the array has ended", NULL);
      rw_call_warn (call, warning);
      return TRUE;
    }
  json_object_set_int_member (call->json, "collecting_job", collector);
  g_string_append_printf (call->text,
                          "Job %" G_GINT64_FORMAT " then writes the table and the plot in %s\n",
                          collector, sweep->folder);
  return TRUE;
}
