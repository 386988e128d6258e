#include "core/influence/rw-influence.h"

#include "core/carry/rw-locator.h"
#include "core/influence/rw-contrast.h"
#include "core/model/rw-model-copy.h"
#include "core/solve/rw-pose.h"

/* The bounds are close enough within this ratio, or this difference. */
#define CLOSE_RATIO 1.2
#define CLOSE_DIFFERENCE 5e-4

/* Of the number of elements, from one patch to the next. */
#define GROWTH 2

static guint
count_elements (const RwProblem *problem, const guint8 *inner)
{
  guint count = 0;
  for (guint i = 0; i < problem->elements->len; i++)
    count += rw_element_has_flagged (rw_problem_element (problem, i), inner);
  return count;
}

/* Adds layers until the patch has @wanted elements or is the whole body; returns their number. */
static guint
grow (const RwContrast *contrast, guint8 *inner, guint wanted)
{
  const RwProblem *after = contrast->problems[1];
  guint count = count_elements (after, inner), former = 0;
  while (count < wanted && count > former)
    {
      g_autofree guint8 *was_inner = g_memdup2 (inner, contrast->n_nodes);
      for (guint i = 0; i < after->elements->len; i++)
        if (rw_element_has_flagged (rw_problem_element (after, i), was_inner))
          rw_element_flag_nodes (rw_problem_element (after, i), inner);
      former = count;
      count = count_elements (after, inner);
    }
  return count;
}

/* What the net load does to the whole body is at least its work on the solution, squared, over four
 * times the solution's energy (Cauchy and Schwarz). That needs a solution of loads alone. */
static double
find_far_energy (const RwContrast *contrast)
{
  const RwProblem *before = contrast->problems[0];
  for (int freedom = 0; freedom < before->n_nodes * before->width; freedom++)
    if (fabs (before->held[freedom]) > 0)
      return 0;
  return before->warming == NULL && before->physics == RW_PHYSICS_STATICS
             ? pow (contrast->net_work, 2) / (4 * contrast->solution->energy)
             : 0;
}

static RwInfluence
interpret (RwBracket bracket, double far, double energy)
{
  double a = fabs (bracket.held), b = fabs (bracket.free);
  gboolean agree = bracket.held * bracket.free > 0;
  double middle = isinf (b) ? a : agree ? sqrt (a * b) : fabs (bracket.held + bracket.free) / 2;
  return (RwInfluence){ sqrt ((middle + far) / energy),
                        sqrt (((agree ? MIN (a, b) : 0) + far) / energy),
                        sqrt ((MAX (a, b) + far) / energy) };
}

gboolean
rw_rate_problem (const RwProblem *before, const RwSolution *solution, const RwProblem *after,
                 guint max_elements, const RwTask *task, RwInfluence *influence, GError **error)
{
  if (!(solution->energy > 0))
    return rw_fail (error, RW_ERROR_FAILED, "Nothing loads the model, so nothing has an influence");
  g_autoptr (RwContrast) contrast = rw_contrast_new (before, solution, after);
  g_autofree guint8 *inner = g_memdup2 (contrast->changed, contrast->n_nodes);
  guint count = count_elements (after, inner), former = 0;
  if (count > max_elements)
    return rw_fail (error, RW_ERROR_LIMIT,
                    "The change reaches %u elements, too many to rate locally", count);
  double far = find_far_energy (contrast);
  do
    {
      /* One solution of the whole is cheaper than two of most of it. */
      if (GROWTH * count > after->elements->len && after->elements->len <= max_elements)
        count = grow (contrast, inner, G_MAXUINT);
      RwBracket bracket;
      if (!rw_contrast_bracket (contrast, inner, task, &bracket, error))
        return FALSE;
      *influence = interpret (bracket, far, solution->energy);
      if (influence->most <= CLOSE_RATIO * influence->least + CLOSE_DIFFERENCE)
        break;
      former = count;
      count = grow (contrast, inner, GROWTH * count);
    }
  while (count > former && count <= max_elements);
  return TRUE;
}

/* Those of new nodes are taken from the cells that were there. */
static double *
carry_temperatures (const RwResults *results, const RwModel *model, const RwEdit *edit)
{
  const double *old = results->nodal[RW_RESULT_TEMPERATURE];
  g_autoptr (RwState) before = rw_state_new (model, NULL), after = rw_state_new (model, edit);
  g_autoptr (RwLocator) locator = rw_locator_new (before, after);
  double *temperatures = g_new0 (double, after->n_nodes);
  memcpy (temperatures, old, results->n_nodes * sizeof (double));
  for (RwIndex node = results->n_nodes; node < after->n_nodes; node++)
    {
      RwStencil stencil = rw_locator_stencil (locator, node);
      for (int i = 0; i < stencil.n_nodes; i++)
        temperatures[node] += stencil.weights[i] * old[stencil.nodes[i]];
    }
  return temperatures;
}

gboolean
rw_rate_edit (const RwResults *results, const RwModel *model, const RwEdit *edit,
              guint max_elements, const RwTask *task, RwInfluence *influence, GError **error)
{
  g_return_val_if_fail (results->problem != NULL && results->n_nodes <= edit->first_node, FALSE);
  gboolean is_coupled = results->nodal[RW_RESULT_TEMPERATURE] != NULL
                        && results->problem->physics == RW_PHYSICS_STATICS;
  if (is_coupled && results->n_nodes < edit->first_node)
    return rw_fail (error, RW_ERROR_UNSUPPORTED, "The temperatures are out of date: solve again");
  g_autofree double *temperatures = is_coupled ? carry_temperatures (results, model, edit) : NULL;
  g_autoptr (RwModel) edited = rw_model_copy (model);
  rw_model_apply (edited, edit);
  g_autoptr (RwLoadCase) load_case = rw_load_case_new (edited, results->step, error);
  g_autoptr (RwProblem) after =
      load_case != NULL
          ? rw_pose (edited, load_case, results->problem->physics, temperatures, error)
          : NULL;
  return after != NULL
         && rw_rate_problem (results->problem, results->solution, after, max_elements, task,
                             influence, error);
}

double
rw_influence_sum (const double *influences, int count)
{
  double sum = 0;
  for (int i = 0; i < count; i++)
    sum += isnan (influences[i]) ? 0 : influences[i] * influences[i];
  return sqrt (sum);
}

int
rw_influence_choose (const double *influences, int count, double limit, gboolean *restored)
{
  g_autofree double *left = g_memdup2 (influences, count * sizeof (double));
  int n_restored = 0;
  for (; rw_influence_sum (left, count) > limit; n_restored++)
    {
      int most = 0;
      for (int i = 1; i < count; i++)
        if (isnan (left[most]) || left[i] > left[most])
          most = i;
      restored[most] = TRUE;
      left[most] = NAN;
    }
  return n_restored;
}
