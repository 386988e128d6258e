#pragma once

/* What acts in one step of a linear analysis. The model's analysis lists every step's conditions;
 * the file's format knows which of them still hold, and what else the file asks for. */

#include "core/base/rw-error.h"
#include "core/model/rw-model.h"

typedef struct
{
  int step;        /* RW_NONE where the model has no steps. */
  RwStepKind kind; /* Static, heat or coupled. */
  int heat_step;   /* The earlier step whose temperatures remain, or RW_NONE. */

  /* By condition: RW_NONE where it does not act. Loads of one round add up, and those of a later
   * round replace them. */
  int *rounds;
  double *free_temperatures; /* By material: where it has no strain, if no node has one. */
} RwLoadCase;

/* Whether a step is one of statics or conduction. */
gboolean rw_step_is_solvable (const RwStep *step);

/* For RW_NONE, the last such step. What makes the step other than linear and steady is
 * RW_ERROR_UNSUPPORTED, by name. */
RwLoadCase *rw_load_case_new (const RwModel *model, int step, GError **error);
void rw_load_case_free (RwLoadCase *load_case);

/* Whether a section has this material. */
gboolean rw_analysis_uses_material (const RwAnalysis *analysis, int material);

/* Whether it belongs to conduction alone. */
gboolean rw_condition_is_thermal (const RwCondition *condition);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RwLoadCase, rw_load_case_free)
