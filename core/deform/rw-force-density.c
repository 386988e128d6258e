#include "core/deform/rw-force-density.h"

#include "core/deform/rw-sparse.h"
#include "core/mesh/rw-partition.h"

/* A knot moves by d = m + T u: its imposed move, and unknowns along its directions T. Its force
 * becomes F + L d, with L = C'QC. What lies outside a knot's freedom is a reaction; the flat
 * objective makes the rest zero, by T'L T u = -T'(F + L m). The others are sums of squares, with
 * weights W on the forces, and are least where T'LW L T u = -T'LW (F + L m). */

/* The tie of a loose knot to its place, as a share of its springs. */
#define TETHER 1e-7
/* Shorter edges, as a share of the longest, are no stiffer. */
#define SHORTEST_EDGE 1e-6

struct RwForceDensity
{
  int n_knots, n_springs;
  RwKnot *knots; /* Partners have pooled their areas and forces. */
  RwSpring *springs;
  int *first_unknown;   /* By knot, and one past the last. */
  RwSparse *gradient;   /* LW; NULL for the flat objective. */
  RwCholesky *cholesky; /* NULL where nothing is free. */
};

static int
count_unknowns (const RwForceDensity *network, int knot)
{
  return network->first_unknown[knot + 1] - network->first_unknown[knot];
}

static void
add_spring_terms (GArray *terms, int a, int b, double density, double scale_a, double scale_b)
{
  const RwMatrixTerm block[] = { { a, a, density * scale_a * scale_a },
                                 { b, b, density * scale_b * scale_b },
                                 { a, b, -density * scale_a * scale_b },
                                 { b, a, -density * scale_a * scale_b } };
  g_array_append_vals (terms, block, G_N_ELEMENTS (block));
}

static RwSparse *
assemble_springs (const RwForceDensity *network)
{
  g_autoptr (GArray) terms =
      g_array_sized_new (FALSE, FALSE, sizeof (RwMatrixTerm), 4 * network->n_springs);
  for (int i = 0; i < network->n_springs; i++)
    {
      const RwSpring *spring = &network->springs[i];
      int a = network->knots[spring->ends[0]].partner, b = network->knots[spring->ends[1]].partner;
      if (a != b)
        add_spring_terms (terms, a, b, spring->density, 1, 1);
    }
  return rw_sparse_new (network->n_knots, terms);
}

/* For each knot, whether the objective sums over it. */
static gboolean *
find_counted_knots (const RwForceDensity *network, const RwSparse *springs, RwObjective objective)
{
  gboolean *counted = g_new0 (gboolean, (guint) network->n_knots);
  for (int knot = 0; knot < network->n_knots; knot++)
    RW_FOREACH_TERM (springs, knot, term)
      counted[knot] |=
          count_unknowns (network, objective == RW_OBJECTIVE_EVEN ? knot : term->column) > 0;
  return counted;
}

/* Forces are compared by area, so that the shape does not depend on the mesh. */
static RwSparse *
assemble_weights (const RwForceDensity *network, const RwSparse *springs, RwObjective objective)
{
  g_autofree gboolean *counted = find_counted_knots (network, springs, objective);
  g_autoptr (GArray) terms = g_array_new (FALSE, FALSE, sizeof (RwMatrixTerm));
  const RwKnot *knots = network->knots;
  for (int knot = 0; knot < network->n_knots; knot++)
    {
      if (!counted[knot])
        continue;
      RwMatrixTerm own = { knot, knot, 1 / knots[knot].area };
      if (objective == RW_OBJECTIVE_TANGENT)
        g_array_append_val (terms, own);
      else
        RW_FOREACH_TERM (springs, knot, term)
          if (term->column > knot || !counted[term->column])
            add_spring_terms (terms, knot, term->column, fabs (term->value), own.value,
                              1 / knots[term->column].area);
    }
  return rw_sparse_new (network->n_knots, terms);
}

/* For each knot, whether no chain of springs leads from it to a fixed one. */
static gboolean *
find_loose_knots (const RwForceDensity *network, const RwSparse *matrix)
{
  int ground = network->n_knots;
  g_autofree RwIndex *parents = g_new0 (RwIndex, ground + 1);
  for (int knot = 0; knot < ground; knot++)
    {
      if (count_unknowns (network, knot) == 0)
        rw_partition_join (parents, knot, ground);
      RW_FOREACH_TERM (matrix, knot, term)
        rw_partition_join (parents, knot, term->column);
    }
  gboolean *loose = g_new (gboolean, (guint) ground);
  for (int i = 0; i < ground; i++)
    loose[i] = rw_partition_root (parents, i) != rw_partition_root (parents, ground);
  return loose;
}

static void
add_coupling (GArray *terms, const RwForceDensity *network, const RwMatrixTerm *between)
{
  const RwVec3 *rows = network->knots[between->row].freedom.directions,
               *columns = network->knots[between->column].freedom.directions;
  for (int i = 0; i < count_unknowns (network, between->row); i++)
    for (int j = 0; j < count_unknowns (network, between->column); j++)
      {
        RwMatrixTerm term = { network->first_unknown[between->row] + i,
                              network->first_unknown[between->column] + j,
                              between->value * rw_dot (rows[i], columns[j]) };
        /* Free knots mostly share their axes, which then fall into three separate systems. */
        if (term.value != 0)
          g_array_append_val (terms, term);
      }
}

/* The lower half of T' @matrix T. */
static GArray *
restrict_to_freedoms (const RwForceDensity *network, const RwSparse *matrix)
{
  GArray *terms = g_array_new (FALSE, FALSE, sizeof (RwMatrixTerm));
  g_autofree gboolean *loose = find_loose_knots (network, matrix);
  for (int knot = 0; knot < network->n_knots; knot++)
    {
      double stiffness = 0;
      RW_FOREACH_TERM (matrix, knot, term)
        if (term->column < knot)
          add_coupling (terms, network, term);
        else if (term->column == knot)
          stiffness = term->value;
      if (loose[knot])
        stiffness = stiffness > 0 ? (1 + TETHER) * stiffness : 1;
      for (int row = network->first_unknown[knot]; row < network->first_unknown[knot + 1]; row++)
        g_array_append_vals (terms, &(RwMatrixTerm){ row, row, stiffness }, 1);
    }
  return terms;
}

static GArray *
assemble (RwForceDensity *network, RwObjective objective)
{
  g_autoptr (RwSparse) springs = assemble_springs (network);
  if (objective == RW_OBJECTIVE_FLAT)
    return restrict_to_freedoms (network, springs);
  g_autoptr (RwSparse) weights = assemble_weights (network, springs, objective);
  network->gradient = rw_sparse_product (springs, weights);
  g_autoptr (RwSparse) matrix = rw_sparse_product (network->gradient, springs);
  return restrict_to_freedoms (network, matrix);
}

RwForceDensity *
rw_force_density_factor (const RwKnot *knots, int n_knots, const RwSpring *springs, int n_springs,
                         RwObjective objective, GError **error)
{
  g_autoptr (RwForceDensity) network = g_new (RwForceDensity, 1);
  *network = (RwForceDensity){ .n_knots = n_knots,
                               .n_springs = n_springs,
                               .knots = g_memdup2 (knots, n_knots * sizeof (RwKnot)),
                               .springs = g_memdup2 (springs, n_springs * sizeof (RwSpring)),
                               .first_unknown = g_new0 (int, n_knots + 1) };
  for (int i = 0; i < n_knots; i++)
    {
      RwKnot *partner = &network->knots[knots[i].partner];
      network->first_unknown[i + 1] = network->first_unknown[i];
      if (knots[i].partner == i)
        network->first_unknown[i + 1] += knots[i].freedom.n_directions;
      else
        {
          partner->area += knots[i].area;
          partner->force = rw_add (partner->force, knots[i].force);
        }
    }
  if (network->first_unknown[n_knots] == 0)
    return g_steal_pointer (&network);

  g_autoptr (GArray) terms = assemble (network, objective);
  network->cholesky = rw_cholesky_new (network->first_unknown[n_knots],
                                       (const RwMatrixTerm *) terms->data, terms->len, error);
  return network->cholesky != NULL ? g_steal_pointer (&network) : NULL;
}

/* Densities go as one over the length, so that small cells are strained no more than large ones. */
static void
set_densities (RwSpring *springs, int n_springs, const RwVec3 *points)
{
  double longest = 0;
  for (int i = 0; i < n_springs; i++)
    {
      springs[i].density = rw_distance (points[springs[i].ends[0]], points[springs[i].ends[1]]);
      longest = fmax (longest, springs[i].density);
    }
  for (int i = 0; i < n_springs; i++)
    springs[i].density = longest > 0 ? 1 / fmax (springs[i].density / longest, SHORTEST_EDGE) : 1;
}

RwForceDensity *
rw_force_density_new (const RwVec3 *points, const RwFreedom *freedoms, int n_points,
                      const int *edges, int n_edges, GError **error)
{
  g_autofree RwKnot *knots = g_new (RwKnot, n_points + 1);
  g_autofree RwSpring *springs = g_new (RwSpring, n_edges + 1);
  for (int i = 0; i < n_points; i++)
    knots[i] = (RwKnot){ .freedom = freedoms[i], .partner = i };
  for (int i = 0; i < n_edges; i++, edges += 2)
    springs[i] = (RwSpring){ .ends = { edges[0], edges[1] } };
  set_densities (springs, n_edges, points);
  return rw_force_density_factor (knots, n_points, springs, n_edges, RW_OBJECTIVE_FLAT, error);
}

void
rw_force_density_free (RwForceDensity *network)
{
  if (network == NULL)
    return;
  rw_cholesky_free (network->cholesky);
  rw_sparse_free (network->gradient);
  g_free (network->knots);
  g_free (network->first_unknown);
  g_free (network->springs);
  g_free (network);
}

/* F + L m, by partner. */
static RwVec3 *
find_forces (const RwForceDensity *network, const RwVec3 *moves)
{
  RwVec3 *forces = g_new0 (RwVec3, (guint) network->n_knots);
  for (int i = 0; i < network->n_knots; i++)
    forces[i] = network->knots[i].force;
  for (int i = 0; i < network->n_springs; i++)
    {
      const RwSpring *spring = &network->springs[i];
      RwVec3 stretch = rw_sub (moves[spring->ends[0]], moves[spring->ends[1]]);
      RwVec3 *first = &forces[network->knots[spring->ends[0]].partner],
             *second = &forces[network->knots[spring->ends[1]].partner];
      *first = rw_add_scaled (*first, stretch, spring->density);
      *second = rw_add_scaled (*second, stretch, -spring->density);
    }
  return forces;
}

gboolean
rw_force_density_solve (RwForceDensity *network, RwVec3 *moves, GError **error)
{
  if (network->cholesky == NULL)
    return TRUE;

  g_autofree RwVec3 *forces = find_forces (network, moves);
  if (network->gradient != NULL)
    rw_sparse_apply (network->gradient, forces);
  g_autofree double *unknowns = g_new0 (double, network->first_unknown[network->n_knots]);
  for (int i = 0; i < network->n_knots; i++)
    for (int j = 0; j < count_unknowns (network, i); j++)
      unknowns[network->first_unknown[i] + j] =
          -rw_dot (forces[i], network->knots[i].freedom.directions[j]);
  if (!rw_cholesky_solve (network->cholesky, unknowns, error))
    return FALSE;

  for (int i = 0; i < network->n_knots; i++)
    {
      int partner = network->knots[i].partner;
      for (int j = 0; j < count_unknowns (network, partner); j++)
        moves[i] = rw_add_scaled (moves[i], network->knots[partner].freedom.directions[j],
                                  unknowns[network->first_unknown[partner] + j]);
    }
  return TRUE;
}
