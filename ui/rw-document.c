#include "ui/rw-document.h"

#include "core/cad/rw-cad-open.h"
#include "core/carry/rw-carry.h"
#include "core/io/rw-format.h"
#include "ui/rw-signal.h"

#define SAMPLE_NAME "bracket.inp"

struct _RwDocument
{
  GObject parent_instance;
  RwJobQueue *jobs;
  RwModel *model;
  RwHistory *history;
  char *path;
  guint n_openings;
  RwCad *cad;
  gboolean shows_cad, is_unsaved_mesh;

  RwEdit *preview;
  RwReport *report;
  gboolean preview_applied;
  guint preview_serial; /* Of the one request that still counts. */
};

G_DEFINE_FINAL_TYPE (RwDocument, rw_document, G_TYPE_OBJECT)

static guint opened_signal, changed_signal, tried_signal;

/* What any of the document's jobs is given, and what it brings back. */
typedef struct
{
  RwDocument *document;
  RwDocumentCallback callback;
  gpointer user_data;
  char *path;
  char *name; /* Of a mesh, or of a step in the history. */
  RwArgs *args;
  int steps;
  int proposal;
  guint serial;

  RwModel *model;
  RwCad *cad;
  GStrv meshes;
  GPtrArray *lost;
  RwEdit *edit;
  RwReport *report;
} Request;

static void
request_free (gpointer data)
{
  Request *request = data;
  g_free (request->path);
  g_free (request->name);
  rw_args_free (request->args);
  g_clear_pointer (&request->model, rw_model_free);
  g_clear_pointer (&request->cad, rw_cad_unref);
  g_strfreev (request->meshes);
  g_ptr_array_unref (request->lost);
  g_clear_pointer (&request->report, rw_report_free);
  rw_edit_free (request->edit);
  g_object_unref (request->document);
  g_free (request);
}

static void
submit (RwDocument *self, const RwJobKind *kind, Request request)
{
  request.document = g_object_ref (self);
  request.lost = g_ptr_array_new_with_free_func (g_free);
  rw_job_queue_add (self->jobs, kind, g_memdup2 (&request, sizeof request));
}

static void
answer (gpointer data, const GError *error)
{
  const Request *request = data;
  request->callback (&(RwOutcome){ error, request->path, request->meshes, request->lost },
                     request->user_data);
}

static void
withdraw_preview (RwDocument *self)
{
  if (self->preview_applied)
    rw_model_revert (self->model, self->preview);
  self->preview_applied = FALSE;
}

const RwModel *
rw_document_expose_preview (RwDocument *self)
{
  if (self->preview != NULL && !self->preview_applied)
    rw_model_apply (self->model, self->preview);
  self->preview_applied = self->preview != NULL;
  return self->model;
}

const RwModel *
rw_document_withhold_preview (RwDocument *self)
{
  withdraw_preview (self);
  return self->model;
}

static RwEdit *
take_preview (RwDocument *self)
{
  withdraw_preview (self);
  g_clear_pointer (&self->report, rw_report_free);
  return g_steal_pointer (&self->preview);
}

static void
forget_model (RwDocument *self)
{
  rw_edit_free (take_preview (self));
  g_clear_pointer (&self->history, rw_history_free);
  g_clear_pointer (&self->model, rw_model_free);
  g_clear_pointer (&self->path, g_free);
}

static RwModel *
read_sample (const RwTask *task, GError **error)
{
  g_autoptr (GBytes) bytes = g_resources_lookup_data ("/rework/samples/" SAMPLE_NAME, 0, error);
  g_autoptr (RwInput) input = bytes != NULL ? rw_input_new (SAMPLE_NAME, bytes, task, error) : NULL;
  return input != NULL ? rw_model_read (input, NULL, error) : NULL;
}

static void
open_work (gpointer data, const RwTask *task, GError **error)
{
  Request *request = data;
  if (request->path == NULL)
    {
      request->model = read_sample (task, error);
      return;
    }
  if (rw_cad_is_path (request->path))
    {
      request->cad = rw_cad_open (request->path, (RwCadTolerance){ 0 }, task, error);
      if (request->cad == NULL)
        return;
      request->model = rw_cad_to_model (request->cad);
      request->model->source.path = g_strdup (request->path);
      return;
    }
  request->model = rw_model_open (request->path, &(RwReadOptions){ request->name }, task, error);
  if (request->model == NULL && request->name == NULL && !rw_task_is_cancelled (task))
    {
      request->meshes = rw_list_meshes (request->path, NULL);
      if (request->meshes != NULL && g_strv_length (request->meshes) < 2)
        g_clear_pointer (&request->meshes, g_strfreev);
    }
}

static void
start_model (RwDocument *self, RwModel *model, const char *path)
{
  forget_model (self);
  self->model = model;
  self->history = rw_history_new (model);
  self->path = g_strdup (path);
  g_signal_emit (self, opened_signal, 0);
  g_signal_emit (self, changed_signal, 0);
}

void
rw_document_replace_model (RwDocument *self, RwModel *model)
{
  g_free (model->source.path);
  model->source.path = g_strdup (self->model->source.path);
  self->shows_cad = FALSE;
  self->is_unsaved_mesh = TRUE;
  start_model (self, model, NULL);
}

static void
open_end (gpointer data, const GError *error)
{
  Request *request = data;
  RwDocument *self = request->document;
  if (error == NULL)
    {
      g_clear_pointer (&self->cad, rw_cad_unref);
      self->cad = g_steal_pointer (&request->cad);
      self->shows_cad = self->cad != NULL;
      self->is_unsaved_mesh = FALSE;
      self->n_openings++;
      /* Saving one mesh over a file of several would lose the others. */
      start_model (self, g_steal_pointer (&request->model),
                   request->name == NULL && self->cad == NULL ? request->path : NULL);
    }
  answer (request, error);
}

static const RwJobKind opening = { "Opening", TRUE, NULL, open_work, open_end, request_free };

void
rw_document_stop_opening (RwDocument *self)
{
  rw_job_queue_cancel (self->jobs, &opening);
}

void
rw_document_open (RwDocument *self, const char *path, const char *mesh_name,
                  RwDocumentCallback callback, gpointer user_data)
{
  submit (self, &opening,
          (Request){ .callback = callback,
                     .user_data = user_data,
                     .path = g_strdup (path),
                     .name = g_strdup (mesh_name) });
}

static void
save_begin (gpointer data)
{
  withdraw_preview (((Request *) data)->document);
}

static void
save_work (gpointer data, const RwTask *task, GError **error)
{
  Request *request = data;
  rw_model_save (request->document->model, request->path, NULL, request->lost, task, error);
}

static void
save_end (gpointer data, const GError *error)
{
  Request *request = data;
  RwDocument *self = request->document;
  if (error == NULL
      && (request->lost->len == 0
          || g_strcmp0 (rw_format_for_path (request->path)->name, self->model->source.format) == 0))
    {
      g_free (self->path);
      self->path = g_strdup (request->path);
      rw_history_mark_saved (self->history);
      self->is_unsaved_mesh = FALSE;
      g_signal_emit (self, changed_signal, 0);
    }
  answer (request, error);
}

void
rw_document_save (RwDocument *self, const char *path, RwDocumentCallback callback,
                  gpointer user_data)
{
  static const RwJobKind saving = { "Saving", TRUE, save_begin, save_work, save_end, request_free };
  submit (self, &saving,
          (Request){ .callback = callback, .user_data = user_data, .path = g_strdup (path) });
}

static void
drop_begin (gpointer data)
{
  RwDocument *self = ((Request *) data)->document;
  g_autoptr (RwEdit) dropped = take_preview (self);
  if (dropped != NULL)
    g_signal_emit (self, tried_signal, 0);
}

static void
plan_work (gpointer data, const RwTask *task, GError **error)
{
  Request *request = data;
  request->edit =
      rw_operator_run (request->document->model, request->args, task, &request->report, error);
}

static void
plan_end (gpointer data, const GError *error)
{
  Request *request = data;
  RwDocument *self = request->document;
  if (request->serial != self->preview_serial)
    return;
  self->preview = g_steal_pointer (&request->edit);
  self->report = g_steal_pointer (&request->report);
  if (self->preview != NULL)
    g_signal_emit (self, tried_signal, 0);
  answer (request, error);
}

static const RwJobKind planning = {
  "Computing the result", TRUE, drop_begin, plan_work, plan_end, request_free
};

void
rw_document_drop_preview (RwDocument *self)
{
  static const RwJobKind dropping = { .begin = drop_begin, .free_data = request_free };
  self->preview_serial++;
  rw_job_queue_cancel (self->jobs, &planning);
  submit (self, &dropping, (Request){ 0 });
}

void
rw_document_preview (RwDocument *self, const RwArgs *args, RwDocumentCallback callback,
                     gpointer user_data)
{
  rw_job_queue_cancel (self->jobs, &planning);
  submit (self, &planning,
          (Request){ .callback = callback,
                     .user_data = user_data,
                     .args = rw_args_copy (args),
                     .serial = ++self->preview_serial });
}

static void
toggle_begin (gpointer data)
{
  const Request *request = data;
  RwDocument *self = request->document;
  if (self->preview == NULL)
    return;
  const GArray *proposals = self->preview->review->proposals;
  g_autoptr (GString) choice = g_string_new (NULL);
  for (guint i = 0; i < proposals->len; i++)
    {
      const RwProposal *proposal = &g_array_index (proposals, RwProposal, i);
      if (proposal->id == request->proposal ? !proposal->accepted : proposal->accepted)
        g_string_append_printf (choice, ",%d", proposal->id);
    }
  RwEdit *edit = take_preview (self);
  rw_carry_choose (edit, self->model, choice->len > 0 ? choice->str + 1 : "none", NULL);
  self->preview = edit;
  self->report = rw_report_new (self->model, edit);
  g_signal_emit (self, tried_signal, 0);
}

void
rw_document_toggle_proposal (RwDocument *self, int id)
{
  static const RwJobKind toggling = { .begin = toggle_begin, .free_data = request_free };
  submit (self, &toggling, (Request){ .proposal = id });
}

static void
commit_begin (gpointer data)
{
  const Request *request = data;
  RwDocument *self = request->document;
  if (self->preview == NULL)
    return;
  rw_history_apply (self->history, take_preview (self), request->name);
  g_signal_emit (self, changed_signal, 0);
}

void
rw_document_commit_preview (RwDocument *self, const char *title)
{
  static const RwJobKind committing = { .begin = commit_begin, .free_data = request_free };
  submit (self, &committing, (Request){ .name = g_strdup (title) });
}

static void
travel_begin (gpointer data)
{
  const Request *request = data;
  RwDocument *self = request->document;
  int position = rw_history_position (self->history) + request->steps;
  rw_edit_free (take_preview (self));
  rw_history_go_to (self->history, CLAMP (position, 0, rw_history_count (self->history)));
  g_signal_emit (self, changed_signal, 0);
}

void
rw_document_travel (RwDocument *self, int steps)
{
  static const RwJobKind travelling = { .begin = travel_begin, .free_data = request_free };
  submit (self, &travelling, (Request){ .steps = steps });
}

void
rw_document_settle (RwDocument *self, RwDocumentCallback callback, gpointer user_data)
{
  static const RwJobKind settling = { .end = answer, .free_data = request_free };
  submit (self, &settling, (Request){ .callback = callback, .user_data = user_data });
}

RwJobQueue *
rw_document_get_jobs (RwDocument *self)
{
  return self->jobs;
}

const RwModel *
rw_document_get_model (RwDocument *self)
{
  return self->model;
}

const RwHistory *
rw_document_get_history (RwDocument *self)
{
  return self->history;
}

const RwReport *
rw_document_get_report (RwDocument *self)
{
  return self->report;
}

const char *
rw_document_get_path (RwDocument *self)
{
  return self->path;
}

char *
rw_document_dup_name (RwDocument *self)
{
  return g_filename_display_basename (self->path != NULL ? self->path : self->model->source.path);
}

gboolean
rw_document_is_modified (RwDocument *self)
{
  return self->is_unsaved_mesh || (self->history != NULL && !rw_history_is_saved (self->history));
}

guint
rw_document_count_openings (RwDocument *self)
{
  return self->n_openings;
}

RwCad *
rw_document_get_cad (RwDocument *self)
{
  return self->cad;
}

gboolean
rw_document_shows_cad (RwDocument *self)
{
  return self->shows_cad;
}

static void
rw_document_finalize (GObject *object)
{
  RwDocument *self = RW_DOCUMENT (object);
  forget_model (self);
  g_clear_pointer (&self->cad, rw_cad_unref);
  g_object_unref (self->jobs);
  G_OBJECT_CLASS (rw_document_parent_class)->finalize (object);
}

static void
rw_document_class_init (RwDocumentClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = rw_document_finalize;
  opened_signal = rw_signal_new (klass, "opened");
  changed_signal = rw_signal_new (klass, "changed");
  tried_signal = rw_signal_new (klass, "tried");
}

static void
rw_document_init (RwDocument *self)
{
  self->jobs = rw_job_queue_new ();
}

RwDocument *
rw_document_new (void)
{
  return g_object_new (RW_TYPE_DOCUMENT, NULL);
}
