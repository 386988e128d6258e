/* Solving is correcting: the forces that the values so far leave unbalanced give the next change.
 * Prescribed values and thermal strain then need no code of their own, and the size of the second
 * correction tells whether the first can be trusted. */

#include "core/deform/rw-cholesky.h"
#include "core/solve/rw-assembly.h"

/* As shares of the largest value. */
#define SETTLED 1e-7
#define TRUSTED 1e-2
#define MAX_CORRECTIONS 5

typedef struct
{
  const RwProblem *problem;
  const RwUnknowns *unknowns;
  const double *loads;
  RwSolution *solution;
} Solver;

static gboolean
fail_at (GError **error, const Solver *solver, int freedom, const char *before, const char *after)
{
  g_autofree char *node =
      rw_problem_describe_node (solver->problem, freedom / solver->problem->width);
  return rw_fail (error, RW_ERROR_FAILED, "%s %s%s", before, node, after);
}

static gboolean
fail_as_mechanism (const Solver *solver, int unknown, GError **error)
{
  int freedom = 0;
  while (solver->unknowns->of_freedom[freedom] != unknown)
    freedom++;
  return fail_at (error, solver, freedom, "Nothing holds the model near",
                  ": look for a missing support, or for parts that meet only at a node or an edge");
}

static gboolean
check_elements (const RwProblem *problem, GError **error)
{
  for (guint i = 0; i < problem->elements->len; i++)
    {
      const RwElement *element = rw_problem_element (problem, i);
      RwElementPoint points[RW_MAX_ELEMENT_POINTS];
      for (int k = rw_element_sample (element, problem->xyz, points); k-- > 0;)
        if (!(points[k].volume > 0))
          {
            g_autofree char *node = rw_problem_describe_node (problem, element->nodes[k]);
            return rw_fail (error, RW_ERROR_INVALID_MESH,
                            "An element on %s is flat, folded or inside out", node);
          }
    }
  return TRUE;
}

/* Returns its energy. */
static double
add_film_heat (const RwProblem *problem, const RwLoadedFace *face, const double *values,
               double *heat)
{
  double film[6][6], energy = 0;
  int n = face->film != 0 ? rw_face_film_matrix (face, problem->xyz, film) : 0;
  for (int a = 0; a < n; a++)
    for (int b = 0; b < n; b++)
      {
        heat[face->nodes[a]] += film[a][b] * values[face->nodes[b]];
        energy += values[face->nodes[a]] * film[a][b] * values[face->nodes[b]] / 2;
      }
  return energy;
}

/* Finds the energies, and as `reactions` the force that each freedom would need to keep its value.
 */
static void
find_energies (const RwProblem *problem, const double *loads, const double *values,
               RwSolution *state)
{
  state->energy = state->potential = 0;
  for (int freedom = 0; freedom < problem->n_nodes * problem->width; freedom++)
    {
      double pull = problem->springs != NULL ? problem->springs[freedom] * values[freedom] : 0;
      state->reactions[freedom] = pull - loads[freedom];
      state->potential += (pull / 2 - loads[freedom]) * values[freedom];
    }
  for (guint i = 0; i < problem->elements->len; i++)
    state->energy +=
        rw_element_add_forces (rw_problem_element (problem, i), problem->physics, problem->xyz,
                               values, problem->warming, state->reactions);
  for (guint i = 0; i < problem->faces->len; i++)
    state->potential += add_film_heat (problem, &g_array_index (problem->faces, RwLoadedFace, i),
                                       values, state->reactions);
  state->potential += state->energy;
}

double
rw_problem_weigh (const RwProblem *problem, const double *values, double *forces)
{
  gsize n_freedoms = (gsize) problem->n_nodes * problem->width;
  g_autofree double *loads = rw_problem_sum_loads (problem),
                    *reactions = g_new (double, n_freedoms);
  RwSolution state = { .reactions = reactions };
  find_energies (problem, loads, values, &state);
  if (forces != NULL)
    memcpy (forces, reactions, n_freedoms * sizeof (double));
  return state.potential;
}

static void
weigh (const Solver *solver)
{
  RwSolution *solution = solver->solution;
  rw_unknowns_spread (solver->unknowns, solution->values);
  find_energies (solver->problem, solver->loads, solution->values, solution);
  rw_unknowns_gather (solver->unknowns, solution->reactions);
}

static gboolean
check_loads (const Solver *solver, GError **error)
{
  for (int freedom = 0; freedom < solver->unknowns->n_freedoms; freedom++)
    {
      double force = solver->solution->reactions[freedom];
      if (!isfinite (force))
        return fail_at (error, solver, freedom, "The loads or stiffnesses at", " are too large");
      if (force != 0 && solver->unknowns->of_freedom[freedom] == RW_NONE
          && isnan (solver->problem->held[freedom]))
        return fail_at (error, solver, freedom, "There is a load on", ", which no element has");
    }
  return TRUE;
}

typedef struct
{
  double share; /* The largest change, over the largest value. */
  int unknown;
} Correction;

static gboolean
correct (const Solver *solver, RwCholesky *cholesky, Correction *correction, GError **error)
{
  const RwUnknowns *unknowns = solver->unknowns;
  double *values = solver->solution->values, largest = G_MINDOUBLE, most = 0;
  g_autofree double *changes = g_new (double, unknowns->count);
  for (int freedom = 0; freedom < unknowns->n_freedoms; freedom++)
    if (unknowns->of_freedom[freedom] != RW_NONE)
      changes[unknowns->of_freedom[freedom]] = -solver->solution->reactions[freedom];
  if (!rw_cholesky_solve (cholesky, changes, error))
    return FALSE;
  for (int freedom = 0; freedom < unknowns->n_freedoms; freedom++)
    {
      int unknown = unknowns->of_freedom[freedom];
      double change = unknown != RW_NONE ? changes[unknown] : 0;
      values[freedom] += change;
      largest = fmax (largest, fabs (values[freedom]));
      if (!(fabs (change) <= most))
        {
          most = fabs (change);
          correction->unknown = unknown;
        }
    }
  correction->share = most / largest;
  weigh (solver);
  return TRUE;
}

/* A body that is held all round and warmed evenly does not move, but for rounding. */
static gboolean
is_only_rounding (const Solver *solver, double first_energy)
{
  return solver->problem->warming != NULL
         && fabs (solver->solution->energy - first_energy) < 1e-13 * first_energy;
}

static gboolean
settle (const Solver *solver, RwCholesky *cholesky, GError **error)
{
  Correction correction = { 1, 0 };
  double first_energy = solver->solution->energy;
  for (int i = 0; i < MAX_CORRECTIONS && correction.share > SETTLED; i++)
    {
      if (!correct (solver, cholesky, &correction, error))
        return FALSE;
      if (is_only_rounding (solver, first_energy))
        return TRUE;
      if (i > 0 && !(correction.share <= TRUSTED))
        return fail_as_mechanism (solver, correction.unknown, error);
    }
  return isfinite (solver->solution->energy)
         || rw_fail (error, RW_ERROR_FAILED, "The results are too large for numbers");
}

static gboolean
find_values (const Solver *solver, const RwTask *task, GError **error)
{
  GArray *terms = rw_assemble (solver->problem, solver->unknowns, error);
  if (terms == NULL)
    return FALSE;
  int bad_row;
  g_autoptr (RwCholesky) cholesky =
      rw_cholesky_new_take (solver->unknowns->count, terms, task, &bad_row, error);
  if (bad_row == RW_NONE)
    return cholesky != NULL && settle (solver, cholesky, error);
  g_clear_error (error);
  return fail_as_mechanism (solver, bad_row, error);
}

static void
blank_the_rest (const Solver *solver)
{
  for (int freedom = 0; freedom < solver->unknowns->n_freedoms; freedom++)
    if (isnan (solver->problem->held[freedom]))
      {
        solver->solution->reactions[freedom] = 0;
        if (solver->unknowns->of_freedom[freedom] == RW_NONE
            && solver->unknowns->shares[freedom] == NULL)
          solver->solution->values[freedom] = NAN;
      }
}

RwSolution *
rw_problem_solve (const RwProblem *problem, const RwTask *task, GError **error)
{
  if (!rw_task_step (task, 0.1, "Assembling", error) || !check_elements (problem, error))
    return NULL;
  g_autoptr (RwUnknowns) unknowns = rw_unknowns_new (problem, error);
  if (unknowns == NULL)
    return NULL;

  int n = unknowns->n_freedoms;
  g_autoptr (RwSolution) solution = g_new (RwSolution, 1);
  *solution = (RwSolution){ g_new (double, n), g_new (double, n), 0, 0, unknowns->count };
  for (int freedom = 0; freedom < n; freedom++)
    solution->values[freedom] = isnan (problem->held[freedom]) ? 0 : problem->held[freedom];
  g_autofree double *loads = rw_problem_sum_loads (problem);
  Solver solver = { problem, unknowns, loads, solution };
  weigh (&solver);
  if (!check_loads (&solver, error) || (unknowns->count > 0 && !find_values (&solver, task, error)))
    return NULL;
  blank_the_rest (&solver);
  return g_steal_pointer (&solution);
}

void
rw_solution_free (RwSolution *solution)
{
  if (solution == NULL)
    return;
  g_free (solution->values);
  g_free (solution->reactions);
  g_free (solution);
}
