#include "ui/rw-document.h"

#include "core/cad/rw-cad-open.h"
#include "core/carry/rw-carry.h"
#include "core/io/rw-format.h"
#include "core/project/rw-recipe.h"
#include "core/project/rw-replay.h"
#include "ui/rw-signal.h"

#define SAMPLE_NAME "bracket.inp"

struct _RwDocument
{
  GObject parent_instance;
  RwJobQueue *jobs;
  RwProject *project;
  RwModel *model; /* The project's, like the history. */
  RwHistory *history;
  char *path;
  guint n_openings;
  RwCad *cad;
  gboolean shows_cad, is_unsaved;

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
  char *origin;
  gboolean recovers;
  RwInstruction *instruction;
  int steps;
  int proposal;
  guint serial;

  RwProject *project;
  RwReplay *replay;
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
  g_free (request->origin);
  rw_instruction_free (request->instruction);
  rw_project_free (request->project);
  g_clear_pointer (&request->replay, rw_replay_free);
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
  g_clear_pointer (&self->project, rw_project_free);
  g_clear_pointer (&self->path, g_free);
}

static RwProject *
read_sample (const RwTask *task, GError **error)
{
  g_autoptr (GBytes) bytes = g_resources_lookup_data ("/rework/samples/" SAMPLE_NAME, 0, error);
  if (bytes == NULL)
    return NULL;
  g_autoptr (RwFileSet) files = rw_file_set_new ();
  rw_file_set_add (files, SAMPLE_NAME, bytes);
  return rw_project_start (SAMPLE_NAME, NULL, files, task, error);
}

static void
open_work (gpointer data, const RwTask *task, GError **error)
{
  Request *request = data;
  if (request->path == NULL)
    {
      request->project = read_sample (task, error);
      return;
    }
  if (rw_cad_is_path (request->path))
    {
      request->cad = rw_cad_open (request->path, (RwCadTolerance){ 0 }, task, error);
      if (request->cad == NULL)
        return;
      request->project = rw_project_new (rw_cad_to_model (request->cad));
      request->project->model->source.path = g_strdup (request->path);
      return;
    }
  request->project = rw_project_open (request->path, request->name, task, error);
  if (request->project == NULL && request->name == NULL && !rw_task_is_cancelled (task))
    {
      request->meshes = rw_list_meshes (request->path, NULL);
      if (request->meshes != NULL && g_strv_length (request->meshes) < 2)
        g_clear_pointer (&request->meshes, g_strfreev);
    }
}

static void
start_model (RwDocument *self, RwProject *project, const char *path)
{
  forget_model (self);
  self->project = project;
  self->model = project->model;
  self->history = project->history;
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
  self->is_unsaved = TRUE;
  start_model (self, rw_project_new (model), NULL);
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
      self->is_unsaved = request->recovers;
      self->n_openings++;
      /* Saving one mesh over a file of several would lose the others. */
      const char *path = request->name == NULL && self->cad == NULL ? request->path : NULL;
      start_model (self, g_steal_pointer (&request->project),
                   request->recovers ? request->origin : path);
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

void
rw_document_recover (RwDocument *self, const char *path, const char *origin,
                     RwDocumentCallback callback, gpointer user_data)
{
  submit (self, &opening,
          (Request){ .callback = callback,
                     .user_data = user_data,
                     .path = g_strdup (path),
                     .origin = g_strdup (origin),
                     .recovers = TRUE });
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
  if (rw_project_is_path (request->path))
    rw_project_save (request->document->project, request->path, task, error);
  else
    rw_model_save (request->document->model, request->path, NULL, request->lost, task, error);
}

static gboolean
is_only_a_copy (RwDocument *self, const Request *request)
{
  if (rw_project_is_path (request->path))
    return FALSE;
  if (self->path != NULL && rw_project_is_path (self->path))
    return TRUE;
  const RwFormat *format = rw_format_for_path (request->path);
  /* The mesh of a CAD part has no format of its own: a solver's is the best that it can get. */
  gboolean is_own = self->cad != NULL ? (format->holds & RW_HOLDS_ANALYSIS) != 0
                                      : g_strcmp0 (format->name, self->model->source.format) == 0;
  return request->lost->len > 0 && !is_own;
}

static void
save_end (gpointer data, const GError *error)
{
  Request *request = data;
  RwDocument *self = request->document;
  if (error == NULL && !is_only_a_copy (self, request))
    {
      g_free (self->path);
      self->path = g_strdup (request->path);
      rw_history_mark_saved (self->history);
      self->is_unsaved = FALSE;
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
export_work (gpointer data, const RwTask *task G_GNUC_UNUSED, GError **error)
{
  Request *request = data;
  g_autofree char *copies = NULL;
  if (rw_project_export_recipe (request->document->project, request->path, &copies, error)
      && copies != NULL)
    g_ptr_array_add (request->lost,
                     g_strdup_printf ("What it reads and the disk no longer has is in %s", copies));
}

void
rw_document_export_recipe (RwDocument *self, const char *path, RwDocumentCallback callback,
                           gpointer user_data)
{
  static const RwJobKind exporting = { "Saving",    FALSE,  save_begin,
                                       export_work, answer, request_free };
  submit (self, &exporting,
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
  request->edit = rw_instruction_run (request->instruction, request->document->model, task,
                                      &request->report, error);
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
                     .instruction = rw_instruction_from_args (args),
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
  const char *accepted = choice->len > 0 ? choice->str + 1 : "none";
  rw_carry_choose (edit, self->model, accepted, NULL);
  if (rw_instruction_param (rw_edit_get_instruction (edit), "propagate") != NULL)
    rw_instruction_set (rw_edit_get_instruction (edit), "propagate", accepted);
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

static void
replay_work (gpointer data, const RwTask *task, GError **error)
{
  Request *request = data;
  const RwProject *project = request->document->project;
  /* An undo may have been queued before this. */
  if (request->steps >= rw_history_position (project->history))
    rw_fail (error, RW_ERROR_USAGE, "Step %d is undone", request->steps + 1);
  else
    request->replay = rw_replay_plan (project, request->steps, request->instruction, task, error);
}

static void
replay_end (gpointer data, const GError *error)
{
  Request *request = data;
  if (request->replay != NULL)
    {
      rw_replay_adopt (request->replay, request->document->project);
      g_ptr_array_unref (request->lost);
      request->lost = g_ptr_array_ref (request->replay->warnings);
      g_signal_emit (request->document, changed_signal, 0);
    }
  answer (request, error);
}

void
rw_document_change_step (RwDocument *self, int index, const RwInstruction *instruction,
                         RwDocumentCallback callback, gpointer user_data)
{
  static const RwJobKind replaying = { "Replaying", TRUE,       drop_begin,
                                       replay_work, replay_end, request_free };
  submit (self, &replaying,
          (Request){ .callback = callback,
                     .user_data = user_data,
                     .instruction = rw_instruction_copy (instruction),
                     .steps = index });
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

RwProject *
rw_document_get_project (RwDocument *self)
{
  return self->project;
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
  return self->is_unsaved || (self->history != NULL && !rw_history_is_saved (self->history));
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
