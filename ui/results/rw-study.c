#include "ui/results/rw-study.h"

#include "core/solve/rw-frd.h"
#include "ui/rw-signal.h"
#include "ui/rw-text.h"

typedef struct
{
  RwResults *results;
  RwDisplay display;
  char *low, *high;
  RwColouring colouring;
} Painting;

struct _RwStudy
{
  GObject parent_instance;
  RwDocument *document;  /* Which owns this. */
  RwSolvedState runs[2]; /* The latest first. */
  GError *failure;

  Painting painting; /* Scenes are built from it, so only a job's begin changes it. */
  RwView *view;
  RwDisplay display;
  gboolean displays, painting_waits;
};

G_DEFINE_FINAL_TYPE (RwStudy, rw_study, G_TYPE_OBJECT)

static guint changed_signal;

static void
clear_run (RwSolvedState *run)
{
  g_clear_pointer (&run->results, rw_results_unref);
  g_clear_pointer (&run->ratings, rw_detail_ratings_free);
  g_clear_pointer (&run->state, g_free);
}

static gboolean
is_current (RwStudy *self, const RwSolvedState *run)
{
  return run->results != NULL
         && run->position == rw_history_position (rw_document_get_history (self->document));
}

const RwSolvedState *
rw_study_get_current (RwStudy *self)
{
  return is_current (self, &self->runs[0])   ? &self->runs[0]
         : is_current (self, &self->runs[1]) ? &self->runs[1]
                                             : NULL;
}

const RwSolvedState *
rw_study_get_other (RwStudy *self)
{
  const RwSolvedState *other = &self->runs[is_current (self, &self->runs[0])];
  return other->results != NULL ? other : NULL;
}

const RwSolvedState *
rw_study_get_ancestor (RwStudy *self)
{
  int position = rw_history_position (rw_document_get_history (self->document));
  const RwSolvedState *found = NULL;
  for (const RwSolvedState *run = self->runs; run < self->runs + 2; run++)
    if (run->results != NULL && run->results->problem != NULL && run->position != RW_NONE
        && run->position <= position && (found == NULL || run->position > found->position))
      found = run;
  return found;
}

const GError *
rw_study_get_failure (RwStudy *self)
{
  return self->failure;
}

static void
add_run (RwStudy *self, RwResults *results)
{
  const RwHistory *history = rw_document_get_history (self->document);
  int position = rw_history_position (history);
  /* A solution and a file's results of one state are worth comparing. */
  gboolean repeats = is_current (self, &self->runs[0])
                     && (self->runs[0].results->problem == NULL) == (results->problem == NULL);
  clear_run (&self->runs[!repeats]);
  if (!repeats)
    self->runs[1] = self->runs[0];
  self->runs[0] = (RwSolvedState){
    results, NULL, g_strdup (position > 0 ? rw_history_title (history, position - 1) : "As opened"),
    position, position > 0 ? rw_history_edit (history, position - 1) : NULL
  };
}

typedef struct
{
  RwStudy *study;
  RwDocument *document;
  int step;
  char *path;
  const RwModel *model;
  RwResults *results;
  RwDetailRatings *ratings;
} Job;

static void
job_begin (gpointer data)
{
  Job *job = data;
  job->model = rw_document_withhold_preview (job->document);
}

static void
job_free (gpointer data)
{
  Job *job = data;
  g_clear_pointer (&job->results, rw_results_unref);
  g_clear_pointer (&job->ratings, rw_detail_ratings_free);
  g_free (job->path);
  g_object_unref (job->document);
  g_free (job);
}

static void
submit (RwStudy *self, const RwJobKind *kind, int step, const char *path)
{
  Job job = { self, g_object_ref (self->document), step, g_strdup (path), NULL, NULL, NULL };
  rw_job_queue_add (rw_document_get_jobs (self->document), kind, g_memdup2 (&job, sizeof job));
}

static void
note_outcome (gpointer data, const GError *error)
{
  RwStudy *self = ((Job *) data)->study;
  g_clear_error (&self->failure);
  if (error != NULL && !g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    self->failure = g_error_copy (error);
  g_signal_emit (self, changed_signal, 0);
}

static void
begin_with_results (gpointer data)
{
  Job *job = data;
  const RwSolvedState *run = rw_study_get_current (job->study);
  job_begin (job);
  job->results = run != NULL ? rw_results_ref (run->results) : NULL;
}

static void
rate_work (gpointer data, const RwTask *task, GError **error)
{
  Job *job = data;
  g_autoptr (GPtrArray) solutions = g_ptr_array_new ();
  g_ptr_array_add (solutions, job->results);
  if (job->results != NULL && job->results->solution != NULL && job->results->solution->energy > 0)
    job->ratings = rw_rate_details (job->model, 0, solutions, task, error);
}

static void
rate_end (gpointer data, const GError *error)
{
  Job *job = data;
  for (RwSolvedState *run = job->study->runs; run < job->study->runs + 2; run++)
    if (run->results == job->results && run->ratings == NULL)
      run->ratings = g_steal_pointer (&job->ratings);
  note_outcome (job, error);
}

static const RwJobKind rating = {
  "Rating the removed details", TRUE, begin_with_results, rate_work, rate_end, job_free
};

static void
find_work (gpointer data, const RwTask *task, GError **error)
{
  Job *job = data;
  job->results = job->path != NULL
                     ? rw_results_read_frd (job->model, job->path, job->step, task, error)
                     : rw_model_solve (job->model, job->step, task, error);
}

static void
find_end (gpointer data, const GError *error)
{
  Job *job = data;
  gboolean has_details = job->results != NULL && job->model->subdomains->len > 0;
  if (job->results != NULL)
    add_run (job->study, g_steal_pointer (&job->results));
  note_outcome (job, error);
  if (has_details)
    submit (job->study, &rating, RW_NONE, NULL);
}

void
rw_study_solve (RwStudy *self, int step)
{
  static const RwJobKind solving = { "Solving", TRUE, job_begin, find_work, find_end, job_free };
  rw_job_queue_cancel (rw_document_get_jobs (self->document), &solving);
  rw_job_queue_cancel (rw_document_get_jobs (self->document), &rating);
  submit (self, &solving, step, NULL);
}

void
rw_study_read (RwStudy *self, const char *frd_path)
{
  static const RwJobKind reading = { "Reading", TRUE, job_begin, find_work, find_end, job_free };
  submit (self, &reading, RW_NONE, frd_path);
}

static void
save_work (gpointer data, const RwTask *task, GError **error)
{
  const Job *job = data;
  if (job->results == NULL)
    rw_fail (error, RW_ERROR_FAILED, "The model has changed: solve it again before saving results");
  else
    rw_results_save (job->results, job->model, job->path, task, error);
}

void
rw_study_save (RwStudy *self, const char *path)
{
  static const RwJobKind saving = { "Saving",  TRUE,         begin_with_results,
                                    save_work, note_outcome, job_free };
  submit (self, &saving, RW_NONE, path);
}

RwVec3
rw_display_place (const RwDisplay *display, const RwResults *results, const RwMesh *mesh,
                  RwIndex node)
{
  if (isnan (rw_results_scalar (results, RW_RESULT_DISPLACEMENT, node)))
    return mesh->xyz[node];
  const double *move = results->nodal[RW_RESULT_DISPLACEMENT] + (gsize) 3 * node;
  return rw_add_scaled (mesh->xyz[node], rw_vec3 (move[0], move[1], move[2]),
                        display->magnification);
}

static RwVec3
place_node (const RwModel *model, RwIndex node, gconstpointer data)
{
  const Painting *painting = data;
  return rw_display_place (&painting->display, painting->results, model->mesh, node);
}

static double
level_node (const RwModel *model G_GNUC_UNUSED, RwIndex node, gconstpointer data)
{
  const Painting *painting = data;
  if (painting->display.shows_details)
    return NAN;
  double value = rw_results_scalar (painting->results, painting->display.kind, node);
  double low = painting->results->peaks[painting->display.kind].least, top = painting->display.top;
  /* An even field is one colour, not its rounding. */
  return top - low > 1e-5 * fabs (top) ? (value - low) / (top - low) : value * 0 + 0.5;
}

static void
clear_painting (Painting *painting)
{
  g_clear_pointer (&painting->results, rw_results_unref);
  g_clear_pointer (&painting->low, g_free);
  g_clear_pointer (&painting->high, g_free);
}

static void
name_ends (Painting *painting)
{
  const RwDisplay *display = &painting->display;
  const RwPeak *peak = &painting->results->peaks[display->kind];
  g_autofree char *top = rw_text_number ("%.4g", display->top);
  painting->low = rw_text_number ("%.4g", display->shows_details ? 0 : peak->least);
  painting->high = display->shows_details
                       ? rw_text_percent (display->top)
                       : g_strconcat (display->top < peak->value ? "≥ " : "", top, NULL);
}

static void
paint_begin (gpointer data)
{
  RwStudy *self = ((Job *) data)->study;
  const RwSolvedState *run = rw_study_get_current (self);
  self->painting_waits = FALSE;
  if (!self->displays || run == NULL)
    return;
  Painting *painting = &self->painting;
  clear_painting (painting);
  *painting = (Painting){ .results = rw_results_ref (run->results), .display = self->display };
  name_ends (painting);
  painting->colouring =
      (RwColouring){ .title = self->display.shows_details ? "Influence"
                                                          : rw_result_title (self->display.kind),
                     .low = painting->low,
                     .high = painting->high,
                     .level_node = level_node,
                     .place_node = self->display.magnification > 0 ? place_node : NULL,
                     .data = painting };
  rw_view_set_colouring (self->view, &painting->colouring);
}

void
rw_study_display (RwStudy *self, RwView *view, const RwDisplay *display)
{
  static const RwJobKind painting = { .begin = paint_begin, .free_data = job_free };
  self->view = view;
  self->displays = display != NULL;
  if (display == NULL)
    {
      if (rw_view_get_colouring (view) == &self->painting.colouring)
        rw_view_set_colouring (view, NULL);
      return;
    }
  self->display = *display;
  if (!self->painting_waits)
    submit (self, &painting, RW_NONE, NULL);
  self->painting_waits = TRUE;
}

static void
document_changed_cb (RwStudy *self)
{
  const RwHistory *history = rw_document_get_history (self->document);
  for (RwSolvedState *run = self->runs; run < self->runs + 2; run++)
    if (run->position > 0
        && (run->position > rw_history_count (history)
            || rw_history_edit (history, run->position - 1) != run->edit))
      run->position = RW_NONE;
  g_clear_error (&self->failure);
  g_signal_emit (self, changed_signal, 0);
}

static void
forget_runs (RwStudy *self)
{
  clear_run (&self->runs[0]);
  clear_run (&self->runs[1]);
}

RwStudy *
rw_study_of (RwDocument *document)
{
  RwStudy *self = g_object_get_data (G_OBJECT (document), "study");
  if (self != NULL)
    return self;
  self = g_object_new (RW_TYPE_STUDY, NULL);
  self->document = document;
  g_object_set_data_full (G_OBJECT (document), "study", self, g_object_unref);
  rw_listen (document, "opened", forget_runs, self);
  rw_listen (document, "changed", document_changed_cb, self);
  return self;
}

static void
rw_study_finalize (GObject *object)
{
  RwStudy *self = RW_STUDY (object);
  forget_runs (self);
  clear_painting (&self->painting);
  g_clear_error (&self->failure);
  G_OBJECT_CLASS (rw_study_parent_class)->finalize (object);
}

static void
rw_study_class_init (RwStudyClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = rw_study_finalize;
  changed_signal = rw_signal_new (klass, "changed");
}

static void
rw_study_init (RwStudy *self G_GNUC_UNUSED)
{
}
