#include "app/rw-sweep-workers.h"

#include "core/base/rw-machine.h"

#include <gio/gio.h>
#include <signal.h>
#include <stdio.h>
#include <sys/prctl.h>

static void
add_flag (GPtrArray *words, const char *name, const char *value)
{
  if (value != NULL)
    g_ptr_array_add (words, g_strdup_printf ("--%s=%s", name, value));
}

GPtrArray *
rw_sweep_dup_words (const RwCall *call, const RwSweep *sweep)
{
  GPtrArray *words = g_ptr_array_new_with_free_func (g_free);
  char *program = g_file_read_link ("/proc/self/exe", NULL);
  g_ptr_array_add (words, program != NULL ? program : g_strdup ("rework"));
  g_ptr_array_add (words, g_strdup ("sweep"));
  g_ptr_array_add (words, g_strconcat (call->input[0] == '-' ? "./" : "", call->input, NULL));
  for (const char *const *name = (const char *[]){ "set", "vary", NULL }; *name != NULL; name++)
    {
      g_auto (GStrv) values = rw_call_dup_list (call, *name);
      for (int i = 0; values[i] != NULL; i++)
        add_flag (words, *name, values[i]);
    }
  add_flag (words, "with", sweep->other_input);
  add_flag (words, "mesh", sweep->mesh_name);
  add_flag (words, "format", sweep->extension);
  add_flag (words, "output", sweep->folder);
  if (sweep->solves)
    g_ptr_array_add (words, g_strdup ("--solve"));
  return words;
}

typedef struct
{
  const RwCall *call;
  RwSweep *sweep;
  GSubprocessLauncher *launcher;
  guint n_running, n_ended, n_wanted;
  GError *error;
} Pool;

typedef struct
{
  Pool *pool;
  int variant;
} Worker;

/* Else a killed sweep would leave its workers behind. */
static void
end_with_parent (gpointer unused G_GNUC_UNUSED)
{
  prctl (PR_SET_PDEATHSIG, SIGKILL);
}

static char *
explain_end (GSubprocess *process, GBytes *said)
{
  if (g_subprocess_get_if_signaled (process))
    return g_strdup_printf ("Its process was ended: %s",
                            g_strsignal (g_subprocess_get_term_sig (process)));
  gsize size = said != NULL ? g_bytes_get_size (said) : 0;
  return size > 0 ? g_strstrip (g_strndup (g_bytes_get_data (said, NULL), size))
                  : g_strdup ("Its process failed");
}

static void
worker_ended_cb (GObject *source, GAsyncResult *result, gpointer data)
{
  g_autofree Worker *worker = data;
  Pool *pool = worker->pool;
  GSubprocess *process = G_SUBPROCESS (source);
  g_autoptr (GBytes) said = NULL;
  if (g_subprocess_communicate_finish (process, result, NULL, &said, NULL)
      && !g_subprocess_get_successful (process) && pool->error == NULL)
    {
      g_autofree char *message = explain_end (process, said);
      rw_sweep_record_failure (pool->sweep, worker->variant, message, &pool->error);
    }
  g_auto (RwVariant) row = rw_sweep_recall (pool->sweep, worker->variant);
  fprintf (stderr, "rework: [%u/%u] variant %d: %s\n", ++pool->n_ended, pool->n_wanted,
           worker->variant + 1, rw_variant_status_name (row.status));
  pool->n_running--;
}

static void
start_worker (Pool *pool, int variant)
{
  g_autoptr (GPtrArray) words = rw_sweep_dup_words (pool->call, pool->sweep);
  g_ptr_array_add (words, g_strdup_printf ("--share=%d/%d", variant + 1, pool->sweep->n_variants));
  g_ptr_array_add (words, NULL);
  g_autoptr (GSubprocess) process = g_subprocess_launcher_spawnv (
      pool->launcher, (const char *const *) words->pdata, &pool->error);
  if (process == NULL)
    return;
  pool->n_running++;
  g_subprocess_communicate_async (process, NULL, NULL, worker_ended_cb,
                                  g_memdup2 (&(Worker){ pool, variant }, sizeof (Worker)));
}

gboolean
rw_sweep_run_here (RwCall *call, RwSweep *sweep, const GArray *wanted, GError **error)
{
  guint n_jobs = rw_args_has (call->args, "jobs") ? (guint) rw_args_number (call->args, "jobs")
                                                  : (guint) rw_machine_threads ();
  g_autoptr (GSubprocessLauncher) launcher = g_subprocess_launcher_new (
      G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_PIPE);
  g_autofree char *threads =
      g_strdup_printf ("%u", MAX (rw_machine_threads () / MAX (MIN (n_jobs, wanted->len), 1), 1));
  g_subprocess_launcher_setenv (launcher, "OMP_NUM_THREADS", threads, TRUE);
  g_subprocess_launcher_set_child_setup (launcher, end_with_parent, NULL, NULL);

  Pool pool = { .call = call, .sweep = sweep, .launcher = launcher, .n_wanted = wanted->len };
  for (guint next = 0; pool.n_running > 0 || (next < wanted->len && pool.error == NULL);)
    if (next < wanted->len && pool.error == NULL && pool.n_running < n_jobs)
      start_worker (&pool, rw_index_at (wanted, next++));
    else
      g_main_context_iteration (NULL, TRUE);
  if (pool.error == NULL)
    return TRUE;
  g_propagate_error (error, pool.error);
  return FALSE;
}
