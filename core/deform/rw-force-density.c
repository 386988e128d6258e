#include "core/deform/rw-force-density.h"

#include "core/deform/rw-cholesky.h"

/* A point moves by d = m + T u: its imposed move, and unknowns along its directions T. The forces
 * change by L d, with L = C'QC. What lies outside a point's freedom is a reaction; the rest can be
 * made zero, by T'L T u = -T'L m. */

/* The tie of a loose point to its place, as a share of its springs. */
#define TETHER 1e-7
/* Shorter edges, as a share of the longest, are no stiffer. */
#define SHORTEST_EDGE 1e-6

typedef struct
{
  int ends[2];
  double density;
} Spring;

struct RwForceDensity
{
  int n_points;
  RwFreedom *freedoms;
  int *first_unknown; /* By point, and one past the last. */
  int n_springs;
  Spring *springs;
  RwCholesky *cholesky; /* NULL where nothing is free. */
};

/* Densities go as one over the length, so that small cells are strained no more than large ones. */
static void
add_springs (RwForceDensity *network, const RwVec3 *points, const int *edges, int n_edges)
{
  double longest = 0;
  for (const int *ends = edges; n_edges-- > 0; ends += 2)
    if (ends[0] != ends[1])
      {
        double length = rw_distance (points[ends[0]], points[ends[1]]);
        network->springs[network->n_springs++] = (Spring){ { ends[0], ends[1] }, length };
        longest = fmax (longest, length);
      }
  for (Spring *spring = network->springs; spring < network->springs + network->n_springs; spring++)
    spring->density = longest > 0 ? 1 / fmax (spring->density / longest, SHORTEST_EDGE) : 1;
}

static int
find_root (int *parents, int point)
{
  while (parents[point] != point)
    point = parents[point] = parents[parents[point]];
  return point;
}

/* For each point, whether no chain of springs leads from it to a fixed one. */
static gboolean *
find_loose_points (const RwForceDensity *network)
{
  int ground = network->n_points;
  g_autofree int *parents = g_new (int, ground + 1);
  for (int i = 0; i <= ground; i++)
    parents[i] = i < ground && network->freedoms[i].n_directions > 0 ? i : ground;
  for (int i = 0; i < network->n_springs; i++)
    {
      int root = find_root (parents, network->springs[i].ends[0]);
      parents[root] = find_root (parents, network->springs[i].ends[1]);
    }
  gboolean *loose = g_new (gboolean, ground);
  for (int i = 0; i < ground; i++)
    loose[i] = find_root (parents, i) != find_root (parents, ground);
  return loose;
}

static void
add_coupling (GArray *terms, const RwForceDensity *network, const Spring *spring)
{
  int high = MAX (spring->ends[0], spring->ends[1]), low = MIN (spring->ends[0], spring->ends[1]);
  const RwFreedom *rows = &network->freedoms[high], *columns = &network->freedoms[low];
  for (int i = 0; i < rows->n_directions; i++)
    for (int j = 0; j < columns->n_directions; j++)
      {
        RwMatrixTerm term = { network->first_unknown[high] + i, network->first_unknown[low] + j,
                              -spring->density
                                  * rw_dot (rows->directions[i], columns->directions[j]) };
        /* Free points mostly share their axes, which then fall into three separate systems. */
        if (term.value != 0)
          g_array_append_val (terms, term);
      }
}

static GArray *
assemble (const RwForceDensity *network)
{
  GArray *terms = g_array_new (FALSE, FALSE, sizeof (RwMatrixTerm));
  g_autofree double *stiffness = g_new0 (double, network->n_points);
  for (int i = 0; i < network->n_springs; i++)
    {
      const Spring *spring = &network->springs[i];
      stiffness[spring->ends[0]] += spring->density;
      stiffness[spring->ends[1]] += spring->density;
      add_coupling (terms, network, spring);
    }

  g_autofree gboolean *loose = find_loose_points (network);
  for (int i = 0; i < network->n_points; i++)
    for (int row = network->first_unknown[i]; row < network->first_unknown[i + 1]; row++)
      {
        RwMatrixTerm term = { row, row,
                              stiffness[i] + (loose[i] ? TETHER * fmax (stiffness[i], 1) : 0) };
        g_array_append_val (terms, term);
      }
  return terms;
}

RwForceDensity *
rw_force_density_new (const RwVec3 *points, const RwFreedom *freedoms, int n_points,
                      const int *edges, int n_edges, GError **error)
{
  g_autoptr (RwForceDensity) network = g_new0 (RwForceDensity, 1);
  network->n_points = n_points;
  network->freedoms = g_memdup2 (freedoms, n_points * sizeof (RwFreedom));
  network->first_unknown = g_new0 (int, n_points + 1);
  for (int i = 0; i < n_points; i++)
    network->first_unknown[i + 1] = network->first_unknown[i] + freedoms[i].n_directions;
  if (network->first_unknown[n_points] == 0)
    return g_steal_pointer (&network);

  network->springs = g_new (Spring, n_edges + 1);
  add_springs (network, points, edges, n_edges);
  g_autoptr (GArray) terms = assemble (network);
  network->cholesky = rw_cholesky_new (network->first_unknown[n_points],
                                       (const RwMatrixTerm *) terms->data, terms->len, error);
  return network->cholesky != NULL ? g_steal_pointer (&network) : NULL;
}

void
rw_force_density_free (RwForceDensity *network)
{
  if (network == NULL)
    return;
  rw_cholesky_free (network->cholesky);
  g_free (network->freedoms);
  g_free (network->first_unknown);
  g_free (network->springs);
  g_free (network);
}

gboolean
rw_force_density_solve (RwForceDensity *network, RwVec3 *moves, GError **error)
{
  if (network->cholesky == NULL)
    return TRUE;

  g_autofree double *unknowns = g_new0 (double, network->first_unknown[network->n_points]);
  for (int i = 0; i < network->n_springs; i++)
    for (int end = 0; end < 2; end++)
      {
        const Spring *spring = &network->springs[i];
        int point = spring->ends[end];
        RwVec3 pull =
            rw_scale (rw_sub (moves[spring->ends[1 - end]], moves[point]), spring->density);
        for (int j = 0; j < network->freedoms[point].n_directions; j++)
          unknowns[network->first_unknown[point] + j] +=
              rw_dot (pull, network->freedoms[point].directions[j]);
      }
  if (!rw_cholesky_solve (network->cholesky, unknowns, error))
    return FALSE;

  for (int i = 0; i < network->n_points; i++)
    for (int j = 0; j < network->freedoms[i].n_directions; j++)
      moves[i] = rw_add_scaled (moves[i], network->freedoms[i].directions[j],
                                unknowns[network->first_unknown[i] + j]);
  return TRUE;
}
