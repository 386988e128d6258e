/* The indicator on nested meshes, beside its definition and closed forms. */

#include "core/influence/rw-contrast.h"
#include "core/influence/rw-influence.h"
#include "tests/support/rw-test-models.h"

#define YOUNG 1000.0
#define CONDUCTIVITY 7.0
#define STRESS 10.0

/* A box of unit bricks, bent into a shape. */
typedef struct
{
  RwModel *lattice;
  RwVec3 *xyz;
  RwPhysics physics;
  double poisson;
  RwVec3 weight;
} Body;

typedef gboolean (*Test) (RwVec3 place);

static void
clear_body (Body *body)
{
  rw_model_free (body->lattice);
  g_free (body->xyz);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Body, clear_body)

static Body
make_box (int nx, int ny, int nz, int order)
{
  RwModel *lattice = rw_test_box_new (rw_vec3 (nx, ny, nz), nx, ny, nz, order);
  return (Body){ .lattice = lattice,
                 .xyz = g_memdup2 (lattice->mesh->xyz, lattice->mesh->n_nodes * sizeof (RwVec3)) };
}

static double
find_layer (RwVec3 place, gboolean is_ball)
{
  return fmax (fmax (place.x, place.y), is_ball ? place.z : 0);
}

/* An eighth of a ball, or a quarter of a disc 1 thick. */
static Body
make_round (const double *radii, int n_layers, gboolean is_ball)
{
  Body body = make_box (n_layers, n_layers, is_ball ? n_layers : 1, 2);
  for (RwIndex node = 0; node < body.lattice->mesh->n_nodes; node++)
    {
      RwVec3 p = body.xyz[node];
      double layer = round (2 * find_layer (p, is_ball)) / 2;
      double radius = (radii[(int) floor (layer)] + radii[(int) ceil (layer)]) / 2;
      body.xyz[node] = rw_scale (rw_unit (rw_vec3 (p.x, p.y, is_ball ? p.z : 0)), radius);
      body.xyz[node].z += is_ball ? 0 : p.z;
    }
  return body;
}

/* Without the bricks whose centres are in @gap, which may be NULL. */
static RwProblem *
fill (const Body *body, Test gap)
{
  const RwMesh *mesh = body->lattice->mesh;
  RwProblem *problem = rw_problem_new (body->physics, mesh->n_nodes, body->xyz);
  RW_FOREACH_CELL (mesh, cell)
    {
      RwElement element = { .kind = mesh->cells[cell].kind, .cell = cell };
      if (rw_cell_shapes[element.kind].dimension != 3)
        continue;
      element.medium = body->physics == RW_PHYSICS_HEAT
                           ? (RwMedium){ .conductivity = CONDUCTIVITY }
                           : (RwMedium){ .young = YOUNG, .poisson = body->poisson };
      memcpy (element.nodes, rw_mesh_cell_nodes (mesh, cell),
              mesh->cells[cell].n_nodes * sizeof (RwIndex));
      RwVec3 centre = { 0 };
      for (int i = 0; i < 4; i++)
        {
          centre = rw_add_scaled (centre, mesh->xyz[element.nodes[i]], 0.25);
          element.sources[i] = body->weight;
        }
      if (gap == NULL || !gap (centre))
        g_array_append_val (problem->elements, element);
    }
  return problem;
}

static RwSolution *
solve (const RwProblem *problem)
{
  g_autoptr (GError) error = NULL;
  RwSolution *solution = rw_problem_solve (problem, NULL, &error);
  g_assert_no_error (error);
  return solution;
}

static RwBracket
bracket (const RwContrast *contrast, const guint8 *inner)
{
  g_autoptr (GError) error = NULL;
  RwBracket found;
  rw_contrast_bracket (contrast, inner, NULL, &found, &error);
  g_assert_no_error (error);
  return found;
}

static double
rate (const RwProblem *before, const RwSolution *solution, const RwProblem *after)
{
  g_autoptr (GError) error = NULL;
  RwInfluence influence;
  rw_rate_problem (before, solution, after, G_MAXUINT, NULL, &influence, &error);
  g_assert_no_error (error);
  g_assert_cmpfloat (influence.least, <=, influence.value * (1 + 1e-12));
  g_assert_cmpfloat (influence.value, <=, influence.most * (1 + 1e-12));
  return influence.value;
}

/* The error from nodal forces of the elements that only one has: f·u + (K u - f)·v, halved, where u
 * is that one's solution and v the other's. */
static double
sum_error_at_nodes (RwProblem *const problems[2], RwSolution *const solutions[2], RwIndex n_cells)
{
  int k = problems[1]->elements->len > problems[0]->elements->len;
  gsize n = (gsize) 3 * problems[k]->n_nodes;
  const double *u = solutions[k]->values, *v = solutions[1 - k]->values;
  g_autofree double *forces = g_new0 (double, n), *loads = g_new0 (double, n);
  g_autofree int *others = rw_problem_index_cells (problems[1 - k], n_cells);
  for (guint i = 0; i < problems[k]->elements->len; i++)
    {
      const RwElement *element = rw_problem_element (problems[k], i);
      if (others[element->cell] != RW_NONE)
        continue;
      rw_element_add_forces (element, RW_PHYSICS_STATICS, problems[k]->xyz, u, NULL, forces);
      rw_element_add_loads (element, RW_PHYSICS_STATICS, problems[k]->xyz, loads);
    }
  double sum = 0;
  for (gsize i = 0; i < n; i++)
    if (!isnan (u[i]))
      sum += loads[i] * u[i] + (isnan (v[i]) ? 0 : (forces[i] - loads[i]) * v[i]);
  return sum / 2;
}

/* The definition: the energy of the difference where both have material, and all the energy where
 * only one has. */
static double
integrate_error (RwProblem *const problems[2], RwSolution *const solutions[2], RwIndex n_cells)
{
  gsize n = (gsize) 3 * problems[0]->n_nodes;
  g_autofree double *difference = g_new (double, n), *forces = g_new0 (double, n);
  for (gsize i = 0; i < n; i++)
    difference[i] = solutions[0]->values[i] - solutions[1]->values[i];
  double energy = 0;
  for (int k = 0; k < 2; k++)
    {
      g_autofree int *others = rw_problem_index_cells (problems[1 - k], n_cells);
      for (guint i = 0; i < problems[k]->elements->len; i++)
        {
          const RwElement *element = rw_problem_element (problems[k], i);
          gboolean is_shared = others[element->cell] != RW_NONE;
          energy +=
              (is_shared ? 0.5 : 1)
              * rw_element_add_forces (element, RW_PHYSICS_STATICS, problems[k]->xyz,
                                       is_shared ? difference : solutions[k]->values, NULL, forces);
        }
    }
  g_assert_cmpfloat_with_epsilon (sum_error_at_nodes (problems, solutions, n_cells) / energy, 1,
                                  1e-8);
  return energy;
}

/* A cantilever 24 by 6 by 2. The lattice has two more rows, for a rib to stand in. */
static gboolean
plain (RwVec3 p)
{
  return p.y > 6;
}

static gboolean
with_hole (RwVec3 p)
{
  return plain (p) || (fabs (p.x - 6.5) < 0.5 && fabs (p.y - 4.5) < 0.5);
}

static gboolean
with_hole_at_tip (RwVec3 p)
{
  return plain (p) || (fabs (p.x - 20.5) < 0.5 && fabs (p.y - 4.5) < 0.5);
}

static gboolean
with_rib (RwVec3 p)
{
  return plain (p) && !(fabs (p.x - 8) < 2 && p.z < 1);
}

/* The clamp is moved and turned by @drift. */
static RwProblem *
make_cantilever (const Body *body, Test gap, double force, double drift)
{
  RwProblem *problem = fill (body, gap);
  for (RwIndex node = 0; node < problem->n_nodes; node++)
    {
      RwVec3 p = body->xyz[node],
             move = rw_scale (rw_add (rw_vec3 (1, 2, 3), rw_cross (rw_vec3 (3, 1, 2), p)), drift);
      for (int k = 0; k < 3 && p.x == 0; k++)
        problem->held[3 * node + k] = rw_component (move, k);
      if (p.x == 24 && p.y <= 6)
        problem->loads[3 * node + 1] = force;
    }
  return problem;
}

static void
test_two_solves (gconstpointer data)
{
  Test gap = *(const Test *) data;
  g_auto (Body) body = make_box (24, 8, 2, 1);
  body.poisson = 0.3;
  g_autoptr (RwProblem) before = make_cantilever (&body, plain, 1, 0),
                        after = make_cantilever (&body, gap, 1, 0);
  g_autoptr (RwSolution) simple = solve (before), detailed = solve (after);
  double exact =
      integrate_error ((RwProblem *[]){ before, after }, (RwSolution *[]){ simple, detailed },
                       body.lattice->mesh->n_cells);
  g_assert_cmpfloat_with_epsilon (fabs (detailed->energy - simple->energy) / exact, 1, 1e-8);

  /* A held patch has too little of a hole and too much of a rib, and a free one the opposite. */
  g_autoptr (RwContrast) contrast = rw_contrast_new (before, simple, after);
  g_autofree guint8 *inner = g_memdup2 (contrast->changed, contrast->n_nodes);
  double change = gap == with_rib ? exact : -exact;
  RwBracket last = { INFINITY, -INFINITY };
  for (int reach = 2; reach <= 32; reach *= 2)
    {
      for (RwIndex node = 0; node < contrast->n_nodes; node++)
        inner[node] |= rw_distance (body.xyz[node], rw_vec3 (7, 5, 1)) < reach;
      RwBracket found = bracket (contrast, inner);
      g_assert_cmpfloat (found.held, <, last.held);
      g_assert_cmpfloat (found.free, >, last.free - 1e-5 * exact);
      last = found;
    }
  g_assert_cmpfloat_with_epsilon (last.held / change, 1, 1e-8);
  g_assert_cmpfloat_with_epsilon (last.free / change, 1, 1e-8);

  double influence = rate (before, simple, after);
  g_assert_cmpfloat_with_epsilon (influence / sqrt (exact / simple->energy), 1, 0.1);
  g_autoptr (RwProblem) moved = make_cantilever (&body, plain, 7, 50),
                        moved_after = make_cantilever (&body, gap, 7, 50);
  g_autoptr (RwSolution) moved_solution = solve (moved);
  g_assert_cmpfloat_with_epsilon (rate (moved, moved_solution, moved_after) / influence, 1, 1e-4);
}

static void
test_under_gravity (gconstpointer data)
{
  g_auto (Body) body = make_box (24, 8, 2, 1);
  body.weight = rw_vec3 (0, -1, 0);
  g_autoptr (RwProblem) before = make_cantilever (&body, plain, 0, 0),
                        after = make_cantilever (&body, *(const Test *) data, 0, 0);
  g_autoptr (RwSolution) simple = solve (before), detailed = solve (after);
  double exact =
      integrate_error ((RwProblem *[]){ before, after }, (RwSolution *[]){ simple, detailed },
                       body.lattice->mesh->n_cells);
  g_assert_cmpfloat_with_epsilon (rate (before, simple, after) / sqrt (exact / simple->energy), 1,
                                  0.1);
}

static void
test_hole_at_root_matters_more (void)
{
  g_auto (Body) body = make_box (24, 8, 2, 1);
  g_autoptr (RwProblem) before = make_cantilever (&body, plain, 1, 0),
                        at_root = make_cantilever (&body, with_hole, 1, 0),
                        at_tip = make_cantilever (&body, with_hole_at_tip, 1, 0);
  g_autoptr (RwSolution) solution = solve (before);
  g_assert_cmpfloat (rate (before, solution, at_root), >, 2 * rate (before, solution, at_tip));
}

/* The first four layers make a core of radius 1. */
static const double disc_radii[] = { 0, 0.3, 0.55, 0.8, 1, 1.2, 1.5, 2, 3, 5, 9, 15, 25 };
static const double ball_radii[] = { 0, 0.4, 0.7, 1, 1.2, 1.5, 2, 3, 10 };

static gboolean
in_disc_core (RwVec3 place)
{
  return find_layer (place, FALSE) < 4;
}

static gboolean
in_ball_core (RwVec3 place)
{
  return find_layer (place, TRUE) < 3;
}

/* Holds the planes of symmetry, and gives the rim the displacements of an even @strain. */
static RwProblem *
strain_evenly (const Body *body, Test gap, RwVec3 strain, double rim)
{
  RwProblem *problem = fill (body, gap);
  for (RwIndex node = 0; node < problem->n_nodes; node++)
    for (int k = 0; k < problem->width; k++)
      if (rw_component (body->xyz[node], k) == 0 || rw_length (body->xyz[node]) > rim - 1e-9)
        problem->held[node * problem->width + k] =
            rw_component (strain, k) * rw_component (body->xyz[node], k);
  return problem;
}

static RwBracket
bracket_within (const RwContrast *contrast, const Body *body, double radius, gboolean is_ball)
{
  g_autofree guint8 *inner = g_new (guint8, contrast->n_nodes);
  for (RwIndex node = 0; node < contrast->n_nodes; node++)
    inner[node] =
        rw_length (rw_vec3 (body->xyz[node].x, body->xyz[node].y, is_ball ? body->xyz[node].z : 0))
        < radius - 1e-9;
  return bracket (contrast, inner);
}

static void
test_plate_with_a_hole (void)
{
  g_auto (Body) body = make_round (disc_radii, G_N_ELEMENTS (disc_radii) - 1, FALSE);
  RwVec3 strain = rw_vec3 (STRESS / YOUNG, 0, 0);
  g_autoptr (RwProblem) before = strain_evenly (&body, NULL, strain, 25),
                        after = strain_evenly (&body, in_disc_core, strain, 25);
  g_autoptr (RwSolution) solution = solve (before);
  g_autoptr (RwContrast) contrast = rw_contrast_new (before, solution, after);
  double exact = 3 * G_PI * STRESS * STRESS / (2 * YOUNG) / 4;
  RwBracket found = bracket_within (contrast, &body, 15, FALSE);
  g_assert_cmpfloat_with_epsilon (-found.held / exact, 1, 0.05);
  g_assert_cmpfloat_with_epsilon (-found.free / exact, 1, 0.05);
  g_assert_cmpfloat_with_epsilon (rate (before, solution, after) / sqrt (exact / solution->energy),
                                  1, 0.05);
}

static void
test_spherical_cavity (void)
{
  g_auto (Body) body = make_round (ball_radii, G_N_ELEMENTS (ball_radii) - 1, TRUE);
  body.poisson = 0.3;
  double bulk = YOUNG / (3 * (1 - 2 * body.poisson)),
         kappa = (1 + body.poisson) / (2 - 4 * body.poisson);
  RwVec3 strain = rw_scale (rw_vec3 (1, 1, 1), -STRESS / (3 * bulk));
  g_autoptr (RwProblem) before = strain_evenly (&body, NULL, strain, 10),
                        after = strain_evenly (&body, in_ball_core, strain, 10);
  g_autoptr (RwSolution) solution = solve (before);
  g_autoptr (RwContrast) contrast = rw_contrast_new (before, solution, after);
  double exact = G_PI / 6 * STRESS * STRESS / bulk * (1 + kappa) / (1 - 1e-3) / 2;
  RwBracket near = bracket_within (contrast, &body, 2, TRUE),
            far = bracket_within (contrast, &body, 3, TRUE);
  g_assert_cmpfloat_with_epsilon (sqrt (-near.held / exact), 0.911, 0.015);
  g_assert_cmpfloat_with_epsilon (sqrt (-far.held / exact), 0.971, 0.015);
  g_assert_cmpfloat_with_epsilon (sqrt (-near.free / exact), sqrt (0.999 / (1 - 1 / 8.0)), 0.015);
}

static void
test_insulated_hole (void)
{
  g_auto (Body) body = make_round (disc_radii, G_N_ELEMENTS (disc_radii) - 1, FALSE);
  body.physics = RW_PHYSICS_HEAT;
  const double gradient = 3, radii[] = { 2, 3, 5 };
  g_autoptr (RwProblem) before = strain_evenly (&body, NULL, rw_vec3 (gradient, 0, 0), 25),
                        after = strain_evenly (&body, in_disc_core, rw_vec3 (gradient, 0, 0), 25);
  g_autoptr (RwSolution) solution = solve (before);
  g_autoptr (RwContrast) contrast = rw_contrast_new (before, solution, after);
  for (gsize i = 0; i < G_N_ELEMENTS (radii); i++)
    {
      double unbounded = G_PI * CONDUCTIVITY * gradient * gradient / 4, share = pow (radii[i], -2);
      RwBracket found = bracket_within (contrast, &body, radii[i], FALSE);
      g_assert_cmpfloat_with_epsilon (-found.held * (1 + share) / unbounded, 1, 0.03);
      g_assert_cmpfloat_with_epsilon (-found.free * (1 - share) / unbounded, 1, 0.03);
    }
}

/* The thirteen details of Ferrandes's thesis (2008), in percent. */
static void
test_choice (void)
{
  double influences[] = { 4.472, 3.406, 11.32, 1.414, 2.236, 1.304, 10.28,
                          11.37, 11.92, 1.612, 8.124, 14.40, 3.521 };
  const gboolean expected[13] = { [2] = TRUE, [6] = TRUE, [7] = TRUE, [8] = TRUE, [11] = TRUE };
  gboolean restored[13] = { 0 };
  g_assert_cmpfloat_with_epsilon (rw_influence_sum (influences, 13), 28.88, 0.01);
  g_assert_cmpint (rw_influence_choose (influences, 13, 30, restored), ==, 0);
  g_assert_cmpint (rw_influence_choose (influences, 13, 15.1, restored), ==, 4);
  g_assert_cmpint (rw_influence_choose (influences, 13, 15, restored), ==, 5);
  g_assert_cmpmem (restored, sizeof restored, expected, sizeof expected);
  for (int i = 0; i < 13; i++)
    influences[i] = restored[i] ? NAN : influences[i];
  g_assert_cmpfloat_with_epsilon (rw_influence_sum (influences, 13), 11.01, 0.01);
}

int
main (int argc, char **argv)
{
  static const Test hole = with_hole, hole_at_tip = with_hole_at_tip, rib = with_rib;
  rw_test_init (&argc, &argv);
  g_test_add_data_func ("/influence/two-solves/hole", &hole, test_two_solves);
  g_test_add_data_func ("/influence/two-solves/rib", &rib, test_two_solves);
  g_test_add_data_func ("/influence/gravity/hole", &hole, test_under_gravity);
  g_test_add_data_func ("/influence/gravity/hole-at-tip", &hole_at_tip, test_under_gravity);
  g_test_add_data_func ("/influence/gravity/rib", &rib, test_under_gravity);
  g_test_add_func ("/influence/ranking", test_hole_at_root_matters_more);
  g_test_add_func ("/influence/plate", test_plate_with_a_hole);
  g_test_add_func ("/influence/cavity", test_spherical_cavity);
  g_test_add_func ("/influence/conduction", test_insulated_hole);
  g_test_add_func ("/influence/choice", test_choice);
  return g_test_run ();
}
