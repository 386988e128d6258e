#include "core/io/rw-load-case.h"

#include "core/io/rw-format.h"

gboolean
rw_condition_is_thermal (const RwCondition *condition)
{
  return condition->kind == RW_CONDITION_SUPPORT
             ? condition->freedoms == RW_FREEDOM_TEMPERATURE
             : condition->kind >= RW_CONDITION_FLUX && condition->kind <= RW_CONDITION_BODY_HEAT;
}

gboolean
rw_analysis_uses_material (const RwAnalysis *analysis, int material)
{
  for (guint i = 0; i < analysis->conditions->len; i++)
    if (rw_analysis_condition (analysis, i)->material == material
        && !rw_analysis_condition (analysis, i)->dropped)
      return TRUE;
  return FALSE;
}

gboolean
rw_step_is_solvable (const RwStep *step)
{
  return step->kind == RW_STEP_STATIC || step->kind == RW_STEP_HEAT
         || step->kind == RW_STEP_COUPLED;
}

static const RwStep *
step_at (const RwAnalysis *analysis, int step)
{
  return &g_array_index (analysis->steps, RwStep, step);
}

static RwStepKind
find_implied_kind (const RwAnalysis *analysis)
{
  gboolean heats = FALSE, is_held = FALSE;
  for (guint i = 0; i < analysis->conditions->len; i++)
    {
      const RwCondition *condition = rw_analysis_condition (analysis, i);
      heats |= !condition->dropped && rw_condition_is_thermal (condition);
      is_held |= !condition->dropped && (condition->freedoms & RW_FREEDOMS_MOVE) != 0;
    }
  return !heats ? RW_STEP_STATIC : is_held ? RW_STEP_COUPLED : RW_STEP_HEAT;
}

static gboolean
choose_step (const RwAnalysis *analysis, int step, RwLoadCase *load_case, GError **error)
{
  int n_steps = (int) analysis->steps->len;
  if (step >= n_steps)
    return rw_fail (error, RW_ERROR_USAGE, "There is no step %d: the model has %d", step + 1,
                    n_steps);
  if (step == RW_NONE)
    for (step = n_steps - 1; step > 0 && !rw_step_is_solvable (step_at (analysis, step));)
      step--;
  load_case->step = step;
  load_case->kind = step == RW_NONE ? find_implied_kind (analysis) : step_at (analysis, step)->kind;
  return TRUE;
}

static gboolean
check_kind (const RwAnalysis *analysis, const RwLoadCase *load_case, GError **error)
{
  int step = load_case->step;
  return step == RW_NONE || rw_step_is_solvable (step_at (analysis, step))
         || rw_fail (error, RW_ERROR_UNSUPPORTED,
                     "%s %s; Rework solves linear statics and steady conduction",
                     step_at (analysis, step)->name,
                     load_case->kind == RW_STEP_FREQUENCY
                         ? "asks for natural frequencies"
                         : "is another kind of analysis, or names none");
}

/* A deck's loads stay on in later steps, as do those that are set up here. */
static void
find_rounds (const RwModel *model, RwLoadCase *load_case)
{
  const RwAnalysis *analysis = model->analysis;
  gboolean stands_alone = load_case->step != RW_NONE && step_at (analysis, 0)->source != RW_NONE
                          && g_strcmp0 (model->source.format, "inp") != 0;
  for (guint i = 0; i < analysis->conditions->len; i++)
    {
      const RwCondition *condition = rw_analysis_condition (analysis, i);
      int step = condition->step;
      gboolean acts =
          step == RW_NONE || step == load_case->step || (!stands_alone && step < load_case->step);
      load_case->rounds[i] = !acts || condition->dropped ? RW_NONE
                             : stands_alone              ? 0
                                                         : MAX (step, 0);
    }
  for (int step = 0; !stands_alone && step < load_case->step; step++)
    if (load_case->kind == RW_STEP_STATIC
        && (step_at (analysis, step)->kind == RW_STEP_HEAT
            || step_at (analysis, step)->kind == RW_STEP_COUPLED))
      load_case->heat_step = step;
}

static gboolean
complete_materials (const RwAnalysis *analysis, RwLoadCase *load_case, GError **error)
{
  for (int i = 0; i < (int) analysis->materials->len; i++)
    {
      const RwMaterial *material = &g_array_index (analysis->materials, RwMaterial, i);
      const RwFormat *format = rw_format_named (material->format);
      if (format != NULL && format->complete_material != NULL
          && rw_analysis_uses_material (analysis, i)
          && !format->complete_material (material, load_case->kind,
                                         &load_case->free_temperatures[i], error))
        return FALSE;
    }
  return TRUE;
}

RwLoadCase *
rw_load_case_new (const RwModel *model, int step, GError **error)
{
  const RwAnalysis *analysis = model->analysis;
  g_autoptr (RwLoadCase) load_case = g_new (RwLoadCase, 1);
  *load_case = (RwLoadCase){ .heat_step = RW_NONE,
                             .rounds = g_new (int, analysis->conditions->len + 1),
                             .free_temperatures = g_new0 (double, analysis->materials->len + 1) };
  if (!choose_step (analysis, step, load_case, error)
      || !complete_materials (analysis, load_case, error))
    return NULL;
  find_rounds (model, load_case);
  const RwFormat *format =
      model->source.format != NULL ? rw_format_named (model->source.format) : NULL;
  if (format != NULL && format->complete_load_case != NULL
      && !format->complete_load_case (model, load_case, error))
    return NULL;
  /* Last, as the format may know the step's command and line. */
  return check_kind (analysis, load_case, error) ? g_steal_pointer (&load_case) : NULL;
}

void
rw_load_case_free (RwLoadCase *load_case)
{
  if (load_case == NULL)
    return;
  g_free (load_case->rounds);
  g_free (load_case->free_temperatures);
  g_free (load_case);
}
