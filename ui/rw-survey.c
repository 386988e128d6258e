#include "ui/rw-survey.h"

#include "ui/rw-signal.h"

#define TITLE "Recognising shapes"

struct _RwSurvey
{
  GObject parent_instance;
  RwDocument *document; /* Borrowed. */
  RwLandmarks *landmarks;
  GArray *weighed[RW_N_DETECTORS];
  gboolean is_asked; /* A job is queued or running. */
  guint n_changes;   /* Of the model. */
};

G_DEFINE_FINAL_TYPE (RwSurvey, rw_survey, G_TYPE_OBJECT)

static guint changed_signal;

/* It goes through the queue several times, so that a preview waits for one step at most, and ends
 * beside it. */
typedef struct
{
  RwDocument *document;
  RwSurvey *survey;
  guint n_changes;
  const RwModel *model; /* For this step; NULL once it has changed. */
  int detector;         /* Or RW_NONE. */
  RwLandmarks *landmarks;
  gboolean is_gathered;
  GArray *weighed;
} Job;

static gboolean
is_outdated (const Job *job)
{
  return job->n_changes != job->survey->n_changes;
}

static void
recognise_work (gpointer data, const RwTask *task, GError **error)
{
  Job *job = data;
  if (job->landmarks->gathering != NULL)
    rw_landmarks_finish (job->landmarks);
  if (job->detector != RW_NONE)
    job->weighed = rw_detector_weigh (job->detector, job->landmarks->shapes, task, error);
}

static void
conclude (gpointer data, const GError *error G_GNUC_UNUSED)
{
  Job *job = data;
  RwSurvey *self = job->survey;
  self->is_asked = FALSE;
  if (!is_outdated (job) && self->landmarks == NULL)
    self->landmarks = g_steal_pointer (&job->landmarks);
  if (!is_outdated (job) && job->detector != RW_NONE)
    self->weighed[job->detector] = g_steal_pointer (&job->weighed);
  g_signal_emit (self, changed_signal, 0);
  g_clear_pointer (&job->landmarks, rw_landmarks_unref);
  g_clear_pointer (&job->weighed, g_array_unref);
  g_object_unref (job->document);
  g_free (job);
}

static void
gather_begin (gpointer data)
{
  Job *job = data;
  job->model = is_outdated (job) ? NULL : rw_document_withhold_preview (job->document);
}

static void
gather_work (gpointer data, const RwTask *task G_GNUC_UNUSED, GError **error G_GNUC_UNUSED)
{
  Job *job = data;
  if (job->model == NULL)
    return;
  if (job->landmarks == NULL)
    job->landmarks = rw_landmarks_begin (job->model);
  job->is_gathered = rw_landmarks_gather (job->landmarks);
}

static void
advance (gpointer data, const GError *error)
{
  static const RwJobKind gathering = { TITLE, FALSE, gather_begin, gather_work, advance, NULL };
  static const RwJobKind recognising = { TITLE, FALSE, NULL, recognise_work, conclude, NULL };
  Job *job = data;
  if (is_outdated (job))
    conclude (job, error);
  else if (job->is_gathered)
    rw_job_queue_add_aside (rw_document_get_jobs (job->document), &recognising, job);
  else
    rw_job_queue_add (rw_document_get_jobs (job->document), &gathering, job);
}

/* While a job is under way there is no other: listeners ask again when it ends. */
static void
ask (RwSurvey *self, int detector)
{
  if (self->is_asked || rw_document_get_model (self->document) == NULL)
    return;
  Job *job = g_new (Job, 1);
  *job = (Job){ g_object_ref (self->document),
                self,
                self->n_changes,
                .detector = detector,
                .landmarks = self->landmarks != NULL ? rw_landmarks_ref (self->landmarks) : NULL,
                .is_gathered = self->landmarks != NULL };
  self->is_asked = TRUE;
  advance (job, NULL);
}

RwLandmarks *
rw_survey_get (RwSurvey *self)
{
  if (self->landmarks == NULL)
    ask (self, RW_NONE);
  return self->landmarks;
}

const GArray *
rw_survey_get_weighed (RwSurvey *self, RwDetector detector)
{
  if (self->weighed[detector] == NULL)
    ask (self, (int) detector);
  return self->weighed[detector];
}

static void
forget (RwSurvey *self)
{
  g_clear_pointer (&self->landmarks, rw_landmarks_unref);
  for (RwDetector detector = 0; detector < RW_N_DETECTORS; detector++)
    g_clear_pointer (&self->weighed[detector], g_array_unref);
}

static void
document_changed_cb (RwSurvey *self)
{
  self->n_changes++;
  forget (self);
  g_signal_emit (self, changed_signal, 0);
}

RwSurvey *
rw_survey_of (RwDocument *document)
{
  RwSurvey *self = g_object_get_data (G_OBJECT (document), "survey");
  if (self != NULL)
    return self;
  self = g_object_new (RW_TYPE_SURVEY, NULL);
  self->document = document;
  g_object_set_data_full (G_OBJECT (document), "survey", self, g_object_unref);
  rw_listen (document, "changed", document_changed_cb, self);
  return self;
}

static void
rw_survey_finalize (GObject *object)
{
  forget (RW_SURVEY (object));
  G_OBJECT_CLASS (rw_survey_parent_class)->finalize (object);
}

static void
rw_survey_class_init (RwSurveyClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = rw_survey_finalize;
  changed_signal = rw_signal_new (klass, "changed");
}

static void
rw_survey_init (RwSurvey *self G_GNUC_UNUSED)
{
}
