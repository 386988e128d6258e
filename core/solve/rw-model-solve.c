#include "core/solve/rw-intensity.h"
#include "core/solve/rw-pose.h"
#include "core/solve/rw-recovery.h"

static double *
copy_freedoms (const RwProblem *problem, const double *values)
{
  return g_memdup2 (values, sizeof (double) * problem->n_nodes * problem->width);
}

static gboolean
solve_physics (const RwModel *model, const RwLoadCase *load_case, RwPhysics physics,
               RwResults *results, const RwTask *task, GError **error)
{
  g_clear_pointer (&results->problem, rw_problem_free);
  g_clear_pointer (&results->solution, rw_solution_free);
  RwProblem *problem = results->problem =
      rw_pose (model, load_case, physics, results->nodal[RW_RESULT_TEMPERATURE], error);
  RwSolution *solution = results->solution =
      problem != NULL ? rw_problem_solve (problem, task, error) : NULL;
  if (solution == NULL)
    return FALSE;
  gboolean is_heat = physics == RW_PHYSICS_HEAT;
  results->nodal[is_heat ? RW_RESULT_TEMPERATURE : RW_RESULT_DISPLACEMENT] =
      copy_freedoms (problem, solution->values);
  results->nodal[is_heat ? RW_RESULT_HEAT_FLUX : RW_RESULT_STRESS] =
      rw_recover_at_nodes (problem, solution);
  if (!is_heat)
    results->nodal[RW_RESULT_REACTION] = copy_freedoms (problem, solution->reactions);
  return TRUE;
}

static gboolean
solve_conduction (const RwModel *model, const RwLoadCase *load_case, RwResults *results,
                  const RwTask *task, GError **error)
{
  if (load_case->kind != RW_STEP_STATIC)
    return solve_physics (model, load_case, RW_PHYSICS_HEAT, results, task, error);
  if (load_case->heat_step == RW_NONE)
    return TRUE;
  g_autoptr (RwLoadCase) earlier = rw_load_case_new (model, load_case->heat_step, error);
  return earlier != NULL && solve_physics (model, earlier, RW_PHYSICS_HEAT, results, task, error);
}

RwResults *
rw_model_solve (const RwModel *model, int step, const RwTask *task, GError **error)
{
  g_autoptr (RwLoadCase) load_case = rw_load_case_new (model, step, error);
  if (load_case == NULL || !rw_task_step (task, 0, "Setting up", error))
    return NULL;
  step = load_case->step;
  g_autoptr (RwResults) results = rw_results_new (
      model, step != RW_NONE ? g_array_index (model->analysis->steps, RwStep, step).name : "Loads");
  results->step = step;
  gboolean strains = load_case->kind != RW_STEP_HEAT;
  if (!solve_conduction (model, load_case, results, task, error)
      || (strains && !solve_physics (model, load_case, RW_PHYSICS_STATICS, results, task, error)))
    return NULL;
  if (strains)
    rw_results_add_intensities (results, model);
  if (strains && results->solution->energy == 0)
    g_ptr_array_add (results->warnings, g_strdup ("Nothing loads the model in this step"));
  rw_results_finish (results, model->mesh);
  return g_steal_pointer (&results);
}
