#include "core/solve/rw-recovery.h"

#define N_STRESSES 6

typedef struct
{
  double of[N_STRESSES];
} Components;

static Components
list_components (RwPhysics physics, const RwTensor *stress)
{
  const RwVec3 *s = stress->rows;
  return physics == RW_PHYSICS_HEAT
             ? (Components){ { -s[0].x, -s[0].y, -s[0].z } }
             : (Components){ { s[0].x, s[1].y, s[2].z, s[0].y, s[1].z, s[2].x } };
}

static void
extrapolate (const RwProblem *problem, const RwElement *element, const double *values,
             Components at_nodes[RW_MAX_ELEMENT_NODES])
{
  RwElementPoint points[RW_MAX_ELEMENT_POINTS];
  int n_points = rw_element_sample (element, problem->xyz, points);
  for (int i = 0; i < n_points; i++)
    {
      RwStrainState state =
          rw_element_state (element, problem->physics, &points[i], values, problem->warming);
      at_nodes[i] = list_components (problem->physics, &state.stress);
    }
  for (int i = n_points; i < 4; i++)
    at_nodes[i] = at_nodes[0];
  for (int k = 0; n_points == 4 && k < N_STRESSES; k++)
    {
      double sum = at_nodes[0].of[k] + at_nodes[1].of[k] + at_nodes[2].of[k] + at_nodes[3].of[k];
      for (int i = 0; i < 4; i++)
        at_nodes[i].of[k] =
            (at_nodes[i].of[k] - RW_ELEMENT_FAR_WEIGHT * sum) / (1 - 4 * RW_ELEMENT_FAR_WEIGHT);
      for (int i = 0; i < 6; i++)
        {
          const guint8 *ends = rw_cell_shapes[element->kind].edges[i];
          at_nodes[4 + i].of[k] = (at_nodes[ends[0]].of[k] + at_nodes[ends[1]].of[k]) / 2;
        }
    }
}

double *
rw_recover_at_nodes (const RwProblem *problem, const RwSolution *solution)
{
  gsize width = problem->physics == RW_PHYSICS_HEAT ? 3 : N_STRESSES;
  double *means = g_new0 (double, problem->n_nodes *width);
  g_autofree int *counts = g_new0 (int, problem->n_nodes);
  for (guint i = 0; i < problem->elements->len; i++)
    {
      const RwElement *element = rw_problem_element (problem, i);
      Components at_nodes[RW_MAX_ELEMENT_NODES] = { 0 };
      extrapolate (problem, element, solution->values, at_nodes);
      for (int n = 0; n < rw_element_count_nodes (element); n++)
        {
          counts[element->nodes[n]]++;
          for (gsize k = 0; k < width; k++)
            means[element->nodes[n] * width + k] += at_nodes[n].of[k];
        }
    }
  for (RwIndex node = 0; node < problem->n_nodes; node++)
    for (gsize i = node * width; i < (node + 1) * width; i++)
      means[i] = counts[node] > 0 ? means[i] / counts[node] : NAN;
  return means;
}
