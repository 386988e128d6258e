#include "ui/rw-job-queue.h"

#include "ui/rw-signal.h"

typedef struct
{
  const RwJobKind *kind;
  gpointer data;
  GCancellable *cancellable;
  int permille; /* Atomic. */
} Job;

struct _RwJobQueue
{
  GObject parent_instance;
  GQueue jobs; /* The first is running, or about to. */
  GQueue aside;
};

G_DEFINE_FINAL_TYPE (RwJobQueue, rw_job_queue, G_TYPE_OBJECT)

static guint changed_signal;

static void
note_progress (double fraction, const char *stage G_GNUC_UNUSED, gpointer data)
{
  Job *job = data;
  g_atomic_int_set (&job->permille, (int) (1000 * fraction));
}

static void
work_in_thread (GTask *task, gpointer source G_GNUC_UNUSED, gpointer data,
                GCancellable *cancellable)
{
  Job *job = data;
  GError *error = NULL;
  job->kind->work (job->data, &(RwTask){ cancellable, note_progress, job }, &error);
  if (error != NULL)
    g_task_return_error (task, error);
  else
    g_task_return_boolean (task, TRUE);
}

static void schedule_next (RwJobQueue *self);

static void
job_done_cb (GObject *source, GAsyncResult *result, gpointer unused G_GNUC_UNUSED)
{
  RwJobQueue *self = RW_JOB_QUEUE (source);
  Job *job = g_task_get_task_data (G_TASK (result));
  g_autoptr (GError) error = NULL;
  g_task_propagate_boolean (G_TASK (result), &error);
  if (job->kind->end != NULL)
    job->kind->end (job->data, error);

  gboolean was_queued = g_queue_remove (&self->jobs, job);
  g_queue_remove (&self->aside, job);
  if (job->kind->free_data != NULL)
    job->kind->free_data (job->data);
  g_object_unref (job->cancellable);
  g_free (job);
  if (was_queued && !g_queue_is_empty (&self->jobs))
    schedule_next (self);
  g_signal_emit (self, changed_signal, 0);
}

static void
start (RwJobQueue *self, Job *job)
{
  g_autoptr (GTask) task = g_task_new (self, job->cancellable, job_done_cb, NULL);
  /* A save that is stopped too late has still replaced the file, and must say so. */
  g_task_set_check_cancellable (task, FALSE);
  g_task_set_task_data (task, job, NULL);
  if (g_task_return_error_if_cancelled (task))
    return;

  if (job->kind->begin != NULL)
    job->kind->begin (job->data);
  if (job->kind->work != NULL)
    g_task_run_in_thread (task, work_in_thread);
  else
    g_task_return_boolean (task, TRUE);
}

static gboolean
start_next (gpointer data)
{
  RwJobQueue *self = data;
  start (self, g_queue_peek_head (&self->jobs));
  return G_SOURCE_REMOVE;
}

/* Never at once, so that no caller is re-entered. */
static void
schedule_next (RwJobQueue *self)
{
  g_idle_add_full (G_PRIORITY_DEFAULT, start_next, g_object_ref (self), g_object_unref);
}

static Job *
job_new (const RwJobKind *kind, gpointer data)
{
  Job *job = g_new (Job, 1);
  *job = (Job){ kind, data, g_cancellable_new (), -1 };
  return job;
}

void
rw_job_queue_add_aside (RwJobQueue *self, const RwJobKind *kind, gpointer data)
{
  Job *job = job_new (kind, data);
  g_queue_push_tail (&self->aside, job);
  start (self, job);
  g_signal_emit (self, changed_signal, 0);
}

void
rw_job_queue_add (RwJobQueue *self, const RwJobKind *kind, gpointer data)
{
  Job *job = job_new (kind, data);
  if (g_queue_is_empty (&self->jobs))
    schedule_next (self);
  g_queue_push_tail (&self->jobs, job);
  g_signal_emit (self, changed_signal, 0);
}

void
rw_job_queue_cancel (RwJobQueue *self, const RwJobKind *kind)
{
  for (const GList *link = self->jobs.head; link != NULL; link = link->next)
    {
      const Job *job = link->data;
      if (kind != NULL ? job->kind == kind : job->kind->stoppable)
        g_cancellable_cancel (job->cancellable);
    }
}

const RwJobKind *
rw_job_queue_peek (RwJobQueue *self, double *fraction)
{
  Job *job = g_queue_peek_head (g_queue_is_empty (&self->jobs) ? &self->aside : &self->jobs);
  if (job == NULL)
    return NULL;
  *fraction = g_atomic_int_get (&job->permille) / 1000.0;
  return job->kind;
}

gboolean
rw_job_queue_is_busy (RwJobQueue *self)
{
  return !g_queue_is_empty (&self->jobs) || !g_queue_is_empty (&self->aside);
}

static void
rw_job_queue_class_init (RwJobQueueClass *klass)
{
  changed_signal = rw_signal_new (klass, "changed");
}

static void
rw_job_queue_init (RwJobQueue *self)
{
  g_queue_init (&self->jobs);
  g_queue_init (&self->aside);
}

RwJobQueue *
rw_job_queue_new (void)
{
  return g_object_new (RW_TYPE_JOB_QUEUE, NULL);
}
