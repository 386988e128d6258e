#include "ui/rw-survey.h"

#include "ui/rw-signal.h"

struct _RwSurvey
{
  GObject parent_instance;
  RwDocument *document; /* Borrowed. */
  RwLandmarks *landmarks;
  GArray *weighed[RW_N_DETECTORS];
  gboolean is_asked; /* A job is queued or running. */
};

G_DEFINE_FINAL_TYPE (RwSurvey, rw_survey, G_TYPE_OBJECT)

static guint changed_signal;

typedef struct
{
  RwDocument *document;
  RwSurvey *survey;
  const RwModel *model;
  int detector; /* Or RW_NONE. */
  RwLandmarks *landmarks;
  GArray *weighed;
} Job;

static void
job_begin (gpointer data)
{
  Job *job = data;
  job->model = rw_document_withhold_preview (job->document);
  job->landmarks =
      job->survey->landmarks != NULL ? rw_landmarks_ref (job->survey->landmarks) : NULL;
}

static void
job_work (gpointer data, const RwTask *task, GError **error)
{
  Job *job = data;
  if (job->landmarks == NULL)
    job->landmarks = rw_landmarks_new (job->model);
  if (job->detector != RW_NONE)
    job->weighed = rw_detector_weigh (job->detector, job->landmarks->shapes, task, error);
}

static void
job_end (gpointer data, const GError *error G_GNUC_UNUSED)
{
  Job *job = data;
  RwSurvey *self = job->survey;
  self->is_asked = FALSE;
  if (self->landmarks == NULL)
    self->landmarks = rw_landmarks_ref (job->landmarks);
  if (job->detector != RW_NONE)
    self->weighed[job->detector] = job->weighed;
  g_signal_emit (self, changed_signal, 0);
}

static void
job_free (gpointer data)
{
  Job *job = data;
  rw_landmarks_unref (job->landmarks);
  g_object_unref (job->document);
  g_free (job);
}

/* While a job is under way there is no other: listeners ask again when it ends. */
static void
ask (RwSurvey *self, int detector)
{
  static const RwJobKind surveying = {
    "Recognising shapes", FALSE, job_begin, job_work, job_end, job_free
  };
  if (self->is_asked || rw_document_get_model (self->document) == NULL)
    return;
  Job *job = g_new (Job, 1);
  *job = (Job){ g_object_ref (self->document), self, .detector = detector };
  self->is_asked = TRUE;
  rw_job_queue_add (rw_document_get_jobs (self->document), &surveying, job);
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
