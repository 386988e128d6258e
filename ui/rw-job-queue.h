#pragma once

/* Runs jobs one after another. A job's begin and end run on the main thread while no worker does,
 * so they alone may change the model; its work runs on a worker, and only reads it. */

#include "core/base/rw-task.h"

#include <gio/gio.h>

typedef struct
{
  const char *title; /* For the progress bar. */
  gboolean stoppable;

  /* Each may be NULL. A job that was cancelled while it waited only ends. */
  void (*begin) (gpointer data);
  void (*work) (gpointer data, const RwTask *task, GError **error);
  void (*end) (gpointer data, const GError *error);
  GDestroyNotify free_data;
} RwJobKind;

#define RW_TYPE_JOB_QUEUE (rw_job_queue_get_type ())
G_DECLARE_FINAL_TYPE (RwJobQueue, rw_job_queue, RW, JOB_QUEUE, GObject)

/* The signal "changed" tells that a job was added or has ended. */
RwJobQueue *rw_job_queue_new (void);

void rw_job_queue_add (RwJobQueue *self, const RwJobKind *kind, gpointer data);

/* Starts at once a job that never reads the model, and so holds up no other. It has work and an
 * end, and cannot be stopped. */
void rw_job_queue_add_aside (RwJobQueue *self, const RwJobKind *kind, gpointer data);

/* Cancels the jobs of one kind, or with NULL all that are stoppable. */
void rw_job_queue_cancel (RwJobQueue *self, const RwJobKind *kind);

/* Of the running job, or NULL. @fraction is negative until the job has reported one. */
const RwJobKind *rw_job_queue_peek (RwJobQueue *self, double *fraction);

gboolean rw_job_queue_is_busy (RwJobQueue *self);
