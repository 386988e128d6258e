#include "core/solve/rw-problem.h"

#include "core/carry/rw-describe.h"
#include "core/mesh/rw-basis.h"

double *
rw_blanks_new (gsize count)
{
  double *blanks = g_new (double, count + 1);
  for (gsize i = 0; i < count; i++)
    blanks[i] = NAN;
  return blanks;
}

RwProblem *
rw_problem_new (RwPhysics physics, RwIndex n_nodes, const RwVec3 *xyz)
{
  int width = rw_physics_width (physics);
  gsize n_freedoms = (gsize) n_nodes * width;
  RwProblem *problem = g_new (RwProblem, 1);
  *problem = (RwProblem){ .physics = physics,
                          .width = width,
                          .n_nodes = n_nodes,
                          .xyz = g_memdup2 (xyz, n_nodes * sizeof (RwVec3)),
                          .numbers = g_new (RwNumber, n_nodes),
                          .elements = g_array_new (FALSE, FALSE, sizeof (RwElement)),
                          .faces = g_array_new (FALSE, FALSE, sizeof (RwLoadedFace)),
                          .equations = g_array_new (FALSE, FALSE, sizeof (RwEquationTerm)),
                          .held = rw_blanks_new (n_freedoms),
                          .loads = g_new0 (double, n_freedoms) };
  for (RwIndex node = 0; node < n_nodes; node++)
    problem->numbers[node] = (RwNumber) node + 1;
  return problem;
}

void
rw_problem_free (RwProblem *problem)
{
  if (problem == NULL)
    return;
  g_free (problem->xyz);
  g_free (problem->numbers);
  g_array_unref (problem->elements);
  g_array_unref (problem->faces);
  g_array_unref (problem->equations);
  g_free (problem->held);
  g_free (problem->loads);
  g_free (problem->warming);
  g_free (problem->springs);
  g_free (problem);
}

static int
sample_face (const RwLoadedFace *face, const RwVec3 *xyz, RwSample samples[RW_MAX_SAMPLES])
{
  RwVec3 points[6];
  for (int i = 0; i < rw_cell_shapes[face->kind].n_nodes; i++)
    points[i] = xyz[face->nodes[i]];
  return rw_basis_sample (face->kind, points, samples);
}

int
rw_face_film_matrix (const RwLoadedFace *face, const RwVec3 *xyz, double matrix[6][6])
{
  RwSample samples[RW_MAX_SAMPLES];
  int n_samples = sample_face (face, xyz, samples), n = rw_cell_shapes[face->kind].n_nodes;
  for (int a = 0; a < n; a++)
    for (int b = 0; b < n; b++)
      {
        matrix[a][b] = 0;
        for (const RwSample *sample = samples; sample < samples + n_samples; sample++)
          matrix[a][b] += face->film * sample->measure * sample->shares[a] * sample->shares[b];
      }
  return n;
}

static void
add_face_loads (const RwProblem *problem, const RwLoadedFace *face, double *loads)
{
  RwSample samples[RW_MAX_SAMPLES];
  int n_samples = sample_face (face, problem->xyz, samples);
  for (const RwSample *sample = samples; sample < samples + n_samples; sample++)
    for (int i = 0; i < rw_cell_shapes[face->kind].n_nodes; i++)
      rw_freedoms_add (loads, problem->width, face->nodes[i],
                       rw_add_scaled (face->traction, sample->direction, -face->pressure),
                       sample->measure * sample->shares[i]);
}

double *
rw_problem_sum_loads (const RwProblem *problem)
{
  double *loads = g_memdup2 (problem->loads, sizeof (double) * problem->n_nodes * problem->width);
  for (guint i = 0; i < problem->faces->len; i++)
    add_face_loads (problem, &g_array_index (problem->faces, RwLoadedFace, i), loads);
  for (guint i = 0; i < problem->elements->len; i++)
    rw_element_add_loads (rw_problem_element (problem, i), problem->physics, problem->xyz, loads);
  return loads;
}

int *
rw_problem_index_cells (const RwProblem *problem, RwIndex n_cells)
{
  int *elements = g_new (int, n_cells + 1);
  for (RwIndex cell = 0; cell < n_cells; cell++)
    elements[cell] = RW_NONE;
  for (guint i = 0; i < problem->elements->len; i++)
    elements[rw_problem_element (problem, i)->cell] = (int) i;
  return elements;
}

guint8 *
rw_problem_flag_used_nodes (const RwProblem *problem)
{
  guint8 *used = g_new0 (guint8, problem->n_nodes + 1);
  for (guint i = 0; i < problem->elements->len; i++)
    {
      const RwElement *element = rw_problem_element (problem, i);
      for (int k = 0; k < rw_element_count_nodes (element); k++)
        used[element->nodes[k]] = TRUE;
    }
  return used;
}

char *
rw_problem_describe_node (const RwProblem *problem, RwIndex node)
{
  g_autofree char *place = rw_vector_describe (problem->xyz[node]);
  return g_strdup_printf ("node %u at %s", problem->numbers[node], place);
}
