#include "ui/rw-autosave.h"

#define KEY "autosave"

typedef struct
{
  GWeakRef notice;
  RwRecovery *recovery;
  char *origin;
  gboolean waits, is_due, has_failed, is_stopped;
} Autosave;

static char *
dup_root (void)
{
  return g_build_filename (g_get_user_state_dir (), "rework", "recovery", NULL);
}

static Autosave *
autosave_of (RwDocument *document)
{
  return g_object_get_data (G_OBJECT (document), KEY);
}

static void
save_begin (gpointer document)
{
  Autosave *self = autosave_of (document);
  self->waits = FALSE;
  self->is_due = !self->is_stopped && rw_document_is_modified (document);
  g_free (self->origin);
  self->origin = g_strdup (rw_document_get_path (document));
  rw_document_withhold_preview (document);
}

static void
save_work (gpointer document, const RwTask *task, GError **error)
{
  Autosave *self = autosave_of (document);
  if (self->is_due)
    rw_recovery_save (self->recovery, rw_document_get_project (document), self->origin, task,
                      error);
}

static void
save_end (gpointer document, const GError *error)
{
  Autosave *self = autosave_of (document);
  g_autoptr (RwNotice) notice = g_weak_ref_get (&self->notice);
  if (error != NULL && !self->has_failed && notice != NULL)
    rw_notice_show_error (notice, "Unsaved work would not outlive a crash", error);
  self->has_failed = error != NULL;
}

/* This signal comes while no worker runs, so the folder is not being written. */
static void
document_changed_cb (RwDocument *document)
{
  static const RwJobKind saving = { "Autosaving", FALSE,    save_begin,
                                    save_work,    save_end, g_object_unref };
  Autosave *self = autosave_of (document);
  if (!rw_document_is_modified (document))
    rw_recovery_discard (self->recovery);
  else if (!self->waits)
    {
      self->waits = TRUE;
      rw_job_queue_add (rw_document_get_jobs (document), &saving, g_object_ref (document));
    }
}

static void
autosave_free (gpointer data)
{
  Autosave *self = data;
  g_weak_ref_clear (&self->notice);
  rw_recovery_free (self->recovery);
  g_free (self->origin);
  g_free (self);
}

void
rw_autosave_start (RwDocument *document, RwNotice *notice)
{
  g_autofree char *root = dup_root ();
  Autosave *self = g_new0 (Autosave, 1);
  self->recovery = rw_recovery_new (root);
  g_weak_ref_init (&self->notice, notice);
  g_object_set_data_full (G_OBJECT (document), KEY, self, autosave_free);
  /* Last, so that the picture is not kept waiting. */
  g_signal_connect_after (document, "changed", G_CALLBACK (document_changed_cb), NULL);
}

void
rw_autosave_stop (RwDocument *document)
{
  autosave_of (document)->is_stopped = TRUE;
  rw_recovery_discard (autosave_of (document)->recovery);
}

RwRecovery *
rw_autosave_claim (const char *origin)
{
  g_autofree char *root = dup_root ();
  return rw_recovery_claim (root, origin);
}

void
rw_autosave_adopt (RwDocument *document, RwRecovery *recovery)
{
  Autosave *self = autosave_of (document);
  rw_recovery_discard (self->recovery);
  rw_recovery_free (self->recovery);
  self->recovery = recovery;
}
