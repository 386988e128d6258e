#include "ui/mesh/rw-mesh-plan.h"

#include "ui/rw-signal.h"
#include "ui/rw-text.h"

#define KEY "rw-mesh-plan"

struct _RwMeshPlan
{
  GObject parent_instance;
  RwDocument *document; /* Which owns the plan. */
  RwArgs *args;
  GArray *wishes;
  /* The groups asked of the CAD part while the model is meshed, which has them; or the reverse. */
  GArray *shelved;
  gboolean wishes_are_for_cad;
  RwCad *cad; /* The document's part, as fine as the smallest size so far has needed. */
  RwForecast forecast;
  GError *error;
  GPtrArray *warnings;
  gpointer waiting; /* The forecast that has not begun, which will see every change until then. */
  guint opening;    /* The document's count of opened files when this plan was begun. */
};

G_DEFINE_FINAL_TYPE (RwMeshPlan, rw_mesh_plan, G_TYPE_OBJECT)

static guint changed_signal, meshed_signal;

typedef struct
{
  RwMeshPlan *plan;
  RwDocument *document;
  RwArgs *args;
  RwCad *cad; /* NULL where the model is meshed. */
  const RwModel *model;
  const RwCad *checked; /* The plan has the faults of this one. */
  RwForecast forecast;
  RwModel *mesh;
} Job;

static void
clear_wish (gpointer wish)
{
  g_free (((RwWish *) wish)->value);
}

static GArray *
new_wishes (void)
{
  GArray *wishes = g_array_new (FALSE, FALSE, sizeof (RwWish));
  g_array_set_clear_func (wishes, clear_wish);
  return wishes;
}

static void
clear_forecast (RwForecast *forecast)
{
  g_clear_pointer (&forecast->adaptation, rw_adaptation_free);
  g_clear_pointer (&forecast->faults, g_array_unref);
}

static void
free_job (gpointer data)
{
  Job *job = data;
  if (job->plan->waiting == job)
    job->plan->waiting = NULL;
  rw_args_free (job->args);
  g_clear_pointer (&job->cad, rw_cad_unref);
  g_clear_pointer (&job->mesh, rw_model_free);
  clear_forecast (&job->forecast);
  g_object_unref (job->document);
  g_free (job);
}

static Job *
submit (RwMeshPlan *self, const RwJobKind *kind)
{
  Job *job = g_new (Job, 1);
  *job = (Job){ .plan = self, .document = g_object_ref (self->document) };
  rw_job_queue_add (rw_document_get_jobs (self->document), kind, job);
  return job;
}

static RwArgs *
dup_whole_args (RwMeshPlan *self)
{
  static const char *const flags[] = { "keep", "delete", "local", "faces" };
  RwArgs *args = rw_args_copy (self->args);
  for (RwWishKind kind = 0; kind < G_N_ELEMENTS (flags); kind++)
    {
      g_autoptr (GString) list = g_string_new (NULL);
      for (guint i = 0; i < self->wishes->len; i++)
        {
          const RwWish *wish = &g_array_index (self->wishes, RwWish, i);
          if (wish->kind != kind)
            continue;
          g_string_append (list, list->len > 0 ? ";" : "");
          if (wish->value != NULL)
            g_string_append_printf (list, "%s@", wish->value);
          for (int axis = 0; axis < 3; axis++)
            {
              g_autofree char *number = rw_text_number ("%.17g", rw_component (wish->at, axis));
              g_string_append_printf (list, "%s%s", axis > 0 ? "," : "", number);
            }
        }
      rw_args_set (args, flags[kind], list->len > 0 ? list->str : NULL, NULL);
    }
  return args;
}

gboolean
rw_mesh_plan_uses_cad (RwMeshPlan *self)
{
  return self->cad != NULL && rw_history_position (rw_document_get_history (self->document)) == 0;
}

static void
begin (gpointer data)
{
  Job *job = data;
  RwMeshPlan *self = job->plan;
  if (self->waiting == job)
    self->waiting = NULL;
  job->args = dup_whole_args (self);
  job->model = rw_document_withhold_preview (self->document);
  job->cad = rw_mesh_plan_uses_cad (self) ? rw_cad_ref (self->cad) : NULL;
  job->checked = self->forecast.adaptation != NULL ? self->forecast.adaptation->cad : NULL;
}

/* Also makes the job's part fine enough for them. */
static RwMeshSettings *
prepare_settings (Job *job, const RwTask *task, GError **error)
{
  g_autoptr (RwMeshSettings) settings = rw_mesh_settings_from_args (job->args, error);
  if (settings == NULL || job->cad == NULL
      || job->cad->distance <= rw_mesh_tolerance (settings).distance)
    return g_steal_pointer (&settings);
  g_autoptr (RwCad) coarse = job->cad;
  job->cad = rw_cad_retessellate (coarse, rw_mesh_tolerance (settings), task, error);
  return job->cad != NULL ? g_steal_pointer (&settings) : NULL;
}

static void
forecast_work (gpointer data, const RwTask *task, GError **error)
{
  Job *job = data;
  g_autoptr (RwMeshSettings) settings = prepare_settings (job, task, error);
  if (settings == NULL)
    return;
  RwAdaptation *adaptation = job->forecast.adaptation =
      job->cad != NULL ? rw_adapt_cad (job->cad, settings, task, error)
                       : rw_adapt_model (job->model, settings, task, error);
  if (adaptation != NULL && adaptation->cad != job->checked)
    job->forecast.faults = rw_cad_find_faults (adaptation->cad);
}

/* FALSE if the job was cancelled. */
static gboolean
note_outcome (RwMeshPlan *self, const GError *error)
{
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return FALSE;
  g_clear_error (&self->error);
  g_ptr_array_set_size (self->warnings, 0);
  self->error = error != NULL ? g_error_copy (error) : NULL;
  return TRUE;
}

static void
forecast_end (gpointer data, const GError *error)
{
  Job *job = data;
  RwMeshPlan *self = job->plan;
  if (!note_outcome (self, error))
    return;
  if (error == NULL)
    {
      RwForecast former = self->forecast;
      self->forecast = job->forecast;
      if (self->forecast.faults == NULL)
        self->forecast.faults = g_array_ref (former.faults);
      job->forecast = former;
    }
  if (error == NULL && job->cad != NULL)
    {
      g_autoptr (RwCad) former = self->cad;
      self->cad = rw_cad_ref (job->cad);
    }
  g_signal_emit (self, changed_signal, 0);
}

static const RwJobKind forecasting = { "Adapting the topology", TRUE,         begin,
                                       forecast_work,           forecast_end, free_job };

/* Takes the wishes for groups out. */
static GArray *
take_groups (GArray *wishes)
{
  GArray *groups = new_wishes ();
  for (guint i = 0; i < wishes->len;)
    if (g_array_index (wishes, RwWish, i).kind == RW_WISH_GROUP)
      {
        g_array_append_val (groups, g_array_index (wishes, RwWish, i));
        g_array_index (wishes, RwWish, i).value = NULL;
        g_array_remove_index (wishes, i);
      }
    else
      i++;
  return groups;
}

static void
follow_source (RwMeshPlan *self)
{
  if (self->wishes_are_for_cad == rw_mesh_plan_uses_cad (self))
    return;
  gsize count;
  g_autofree RwWish *back = g_array_steal (self->shelved, &count);
  g_array_unref (self->shelved);
  self->shelved = take_groups (self->wishes);
  g_array_append_vals (self->wishes, back, (guint) count);
  self->wishes_are_for_cad = !self->wishes_are_for_cad;
}

void
rw_mesh_plan_update (RwMeshPlan *self)
{
  follow_source (self);
  if (self->waiting == NULL)
    self->waiting = submit (self, &forecasting);
}

static void
mesh_work (gpointer data, const RwTask *task, GError **error)
{
  Job *job = data;
  g_autoptr (RwMeshSettings) settings =
      job->cad != NULL ? prepare_settings (job, task, error) : NULL;
  if (settings != NULL)
    job->mesh = rw_mesh_cad (job->cad, settings, NULL, task, error);
}

static void
note_warnings (RwMeshPlan *self, const GPtrArray *warnings)
{
  for (guint i = 0; i < warnings->len; i++)
    g_ptr_array_add (self->warnings, g_strdup (g_ptr_array_index (warnings, i)));
}

static void
planned_cb (const RwOutcome *outcome, gpointer data)
{
  RwMeshPlan *self = data;
  if (!note_outcome (self, outcome->error))
    return;
  if (outcome->error == NULL)
    {
      g_autofree char *title = g_strdup_printf ("Mesh, size %s", rw_args_text (self->args, "size"));
      note_warnings (self, rw_document_get_report (self->document)->edit->warnings);
      g_array_unref (take_groups (self->wishes));
      rw_document_commit_preview (self->document, title);
    }
  g_signal_emit (self, meshed_signal, 0);
}

static void
mesh_end (gpointer data, const GError *error)
{
  Job *job = data;
  RwMeshPlan *self = job->plan;
  if (error == NULL && job->cad == NULL)
    {
      rw_document_preview (self->document, job->args, planned_cb, self);
      return;
    }
  if (!note_outcome (self, error))
    return;
  if (error == NULL)
    note_warnings (self, job->mesh->warnings);
  g_signal_emit (self, meshed_signal, 0);
  if (error == NULL)
    rw_document_replace_model (self->document, g_steal_pointer (&job->mesh));
}

static const RwJobKind meshing = { "Meshing", TRUE, begin, mesh_work, mesh_end, free_job };

void
rw_mesh_plan_stop (RwMeshPlan *self)
{
  self->waiting = NULL;
  rw_job_queue_cancel (rw_document_get_jobs (self->document), &forecasting);
  rw_job_queue_cancel (rw_document_get_jobs (self->document), &meshing);
}

void
rw_mesh_plan_run (RwMeshPlan *self)
{
  rw_job_queue_cancel (rw_document_get_jobs (self->document), &meshing);
  submit (self, &meshing);
}

static void
start_afresh (RwMeshPlan *self)
{
  self->opening = rw_document_count_openings (self->document);
  RwCad *cad = rw_document_get_cad (self->document);
  double diagonal = rw_box_diagonal (rw_mesh_bounds (rw_document_get_model (self->document)->mesh));
  const RwParam *size =
      rw_operator_param (&rw_operator_mesh, rw_operator_find_param (&rw_operator_mesh, "size"));
  g_autofree char *suggestion = rw_text_number ("%.2g", diagonal * size->suggestion);
  rw_args_free (self->args);
  self->args = rw_args_new (&rw_operator_mesh);
  rw_args_set (self->args, "size", suggestion, NULL);
  g_array_set_size (self->wishes, 0);
  g_array_set_size (self->shelved, 0);
  clear_forecast (&self->forecast);
  g_clear_error (&self->error);
  g_clear_pointer (&self->cad, rw_cad_unref);
  self->cad = cad != NULL ? rw_cad_ref (cad) : NULL;
}

RwMeshPlan *
rw_mesh_plan_of (RwDocument *document)
{
  RwMeshPlan *self = g_object_get_data (G_OBJECT (document), KEY);
  if (self == NULL)
    {
      self = g_object_new (RW_TYPE_MESH_PLAN, NULL);
      self->document = document;
      g_object_set_data_full (G_OBJECT (document), KEY, self, g_object_unref);
    }
  if (self->opening != rw_document_count_openings (document))
    start_afresh (self);
  return self;
}

RwArgs *
rw_mesh_plan_get_args (RwMeshPlan *self)
{
  return self->args;
}

GArray *
rw_mesh_plan_get_wishes (RwMeshPlan *self)
{
  return self->wishes;
}

const RwForecast *
rw_mesh_plan_get_forecast (RwMeshPlan *self)
{
  return self->forecast.adaptation != NULL ? &self->forecast : NULL;
}

const GError *
rw_mesh_plan_get_error (RwMeshPlan *self)
{
  return self->error;
}

const GPtrArray *
rw_mesh_plan_get_warnings (RwMeshPlan *self)
{
  return self->warnings;
}

static void
rw_mesh_plan_finalize (GObject *object)
{
  RwMeshPlan *self = RW_MESH_PLAN (object);
  rw_args_free (self->args);
  g_array_unref (self->wishes);
  g_array_unref (self->shelved);
  g_ptr_array_unref (self->warnings);
  clear_forecast (&self->forecast);
  g_clear_error (&self->error);
  g_clear_pointer (&self->cad, rw_cad_unref);
  G_OBJECT_CLASS (rw_mesh_plan_parent_class)->finalize (object);
}

static void
rw_mesh_plan_class_init (RwMeshPlanClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = rw_mesh_plan_finalize;
  changed_signal = rw_signal_new (klass, "changed");
  meshed_signal = rw_signal_new (klass, "meshed");
}

static void
rw_mesh_plan_init (RwMeshPlan *self)
{
  self->wishes = new_wishes ();
  self->shelved = new_wishes ();
  self->warnings = g_ptr_array_new_with_free_func (g_free);
}
