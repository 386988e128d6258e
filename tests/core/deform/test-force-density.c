#include "core/deform/rw-cholesky.h"
#include "core/deform/rw-force-density.h"
#include "tests/support/rw-test-models.h"

#include <sched.h>
#include <string.h>

#define SIDE 9
#define N_POINTS (SIDE * SIDE)

static const RwFreedom free_point = { 3, { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } } };

typedef struct
{
  RwVec3 points[N_POINTS], moves[N_POINTS];
  RwFreedom freedoms[N_POINTS];
  int edges[4 * N_POINTS], n_edges;
} Net;

static void
join (Net *net, int a, int b)
{
  int *ends = net->edges + 2L * net->n_edges++;
  ends[0] = a;
  ends[1] = b;
}

/* Unit squares, held at the rim. */
static Net
make_grid (void)
{
  Net net = { 0 };
  for (int i = 0; i < N_POINTS; i++)
    {
      int x = i % SIDE, y = i / SIDE;
      net.points[i] = rw_vec3 (x, y, 0);
      if (MIN (x, y) > 0 && MAX (x, y) < SIDE - 1)
        net.freedoms[i] = free_point;
      if (x > 0)
        join (&net, i - 1, i);
      if (y > 0)
        join (&net, i, i - SIDE);
    }
  return net;
}

/* Along x, in ever longer steps, held at both ends. */
static Net
make_chain (RwFreedom freedom)
{
  Net net = { 0 };
  for (int i = 1; i < N_POINTS; i++)
    {
      net.points[i].x = i * i;
      if (i < N_POINTS - 1)
        net.freedoms[i] = freedom;
      join (&net, i - 1, i);
    }
  return net;
}

static RwForceDensity *
factor (const Net *net)
{
  g_autoptr (GError) error = NULL;
  RwForceDensity *network =
      rw_force_density_new (net->points, net->freedoms, N_POINTS, net->edges, net->n_edges, &error);
  g_assert_no_error (error);
  return network;
}

static void
solve (Net *net)
{
  g_autoptr (RwForceDensity) network = factor (net);
  g_assert_true (rw_force_density_solve (network, net->moves, NULL));
}

static void
test_rest (void)
{
  Net net = make_grid ();
  for (int i = 0; i < N_POINTS; i++)
    net.points[i] = rw_add (rw_scale (net.points[i], 1 + i), rw_test_random_point (0.3));
  solve (&net);
  for (int i = 0; i < N_POINTS; i++)
    rw_test_assert_near (net.moves[i], rw_vec3 (0, 0, 0), 0);
}

static void
test_even_strain (void)
{
  Net net = make_chain (free_point);
  RwVec3 pull = net.moves[N_POINTS - 1] = rw_vec3 (3, -2, 1);
  solve (&net);
  for (int i = 0; i < N_POINTS; i++)
    rw_test_assert_near (net.moves[i],
                         rw_scale (pull, net.points[i].x / net.points[N_POINTS - 1].x), 1e-11);
}

static void
test_slanted_rail (void)
{
  RwVec3 rail = rw_unit (rw_vec3 (1, 2, 2)), pull = rw_vec3 (3, 0, 0);
  Net net = make_chain ((RwFreedom){ 1, { rail } });
  net.moves[N_POINTS - 1] = pull;
  solve (&net);
  for (int i = 0; i < N_POINTS - 1; i++)
    rw_test_assert_near (
        net.moves[i],
        rw_scale (rail, rw_dot (pull, rail) * net.points[i].x / net.points[N_POINTS - 1].x), 1e-11);
}

/* These functions are harmonic on a square grid too. */
static RwVec3
harmonic (RwVec3 p, RwVec3 amounts)
{
  return rw_vec3 (amounts.x * (p.x * p.x - p.y * p.y), amounts.y * p.x * p.y,
                  amounts.z * (p.x * p.x * p.x - 3 * p.x * p.y * p.y));
}

static void
test_harmonic_in_any_basis (void)
{
  Net net = make_grid ();
  for (int i = 0; i < N_POINTS; i++)
    {
      RwVec3 *axes = net.freedoms[i].directions;
      axes[0] = rw_unit (rw_test_random_point (1));
      axes[1] = rw_perpendicular (axes[0]);
      axes[2] = rw_cross (axes[0], axes[1]);
    }
  g_autoptr (RwForceDensity) network = factor (&net);
  for (int drag = 0; drag < 5; drag++)
    {
      RwVec3 amounts = rw_test_random_point (1);
      for (int i = 0; i < N_POINTS; i++)
        net.moves[i] =
            rw_scale (harmonic (net.points[i], amounts), net.freedoms[i].n_directions == 0);
      g_assert_true (rw_force_density_solve (network, net.moves, NULL));
      for (int i = 0; i < N_POINTS; i++)
        rw_test_assert_near (net.moves[i], harmonic (net.points[i], amounts), 1e-10);
    }
}

/* All slide in planes of constant z, but one that is lifted and may only slide along y. */
static void
test_held_by_nothing (void)
{
  Net net = make_grid ();
  for (int i = 0; i < N_POINTS; i++)
    net.freedoms[i] = (RwFreedom){ 2, { { 1, 0, 0 }, { 0, 1, 0 } } };
  net.freedoms[40] = (RwFreedom){ 1, { { 0, 1, 0 } } };
  net.moves[40] = rw_vec3 (1, 0, 5);
  solve (&net);
  for (int i = 0; i < N_POINTS; i++)
    rw_test_assert_near (net.moves[i], rw_vec3 (1, 0, i == 40 ? 5 : 0), 1e-4);
}

static void
test_degenerate (void)
{
  Net net = { .freedoms = {
                  [1] = free_point, [2] = free_point, [3] = free_point, [4] = free_point } };
  join (&net, 0, 1);
  join (&net, 1, 1);
  join (&net, 2, 3);
  net.points[3].x = net.moves[0].y = 1;
  solve (&net);
  rw_test_assert_near (net.moves[1], rw_vec3 (0, 1, 0), 1e-12);
  for (int i = 2; i <= 4; i++)
    rw_test_assert_near (net.moves[i], rw_vec3 (0, 0, 0), 0);

  net = make_chain ((RwFreedom){ 0 });
  net.moves[7].z = 2;
  solve (&net);
  rw_test_assert_near (net.moves[7], rw_vec3 (0, 0, 2), 0);
}

static void
test_indefinite (void)
{
  const RwMatrixTerm terms[] = { { 0, 0, 1 }, { 1, 0, 2 }, { 1, 1, 1 } };
  g_autoptr (GError) error = NULL;
  g_assert_null (rw_cholesky_new (2, terms, G_N_ELEMENTS (terms), &error));
  g_assert_error (error, RW_ERROR, RW_ERROR_FAILED);
}

static gboolean
process_file_has (const char *path, const char *text)
{
  g_autofree char *content = NULL;
  g_assert_true (g_file_get_contents (path, &content, NULL, NULL));
  return strstr (content, text) != NULL;
}

static void
test_loads_late (void)
{
  if (!g_test_subprocess ())
    {
      g_test_trap_subprocess (NULL, 0, G_TEST_SUBPROCESS_INHERIT_STDERR);
      g_test_trap_assert_passed ();
      return;
    }
  cpu_set_t before, after;
  g_assert_cmpint (sched_getaffinity (0, sizeof before, &before), ==, 0);
  g_assert_false (process_file_has ("/proc/self/maps", "blas"));
  Net net = make_grid ();
  solve (&net);
  g_assert_true (process_file_has ("/proc/self/maps", "blas"));
  g_assert_true (process_file_has ("/proc/self/status", "Threads:\t1\n"));
  g_assert_cmpint (sched_getaffinity (0, sizeof after, &after), ==, 0);
  g_assert_true (CPU_EQUAL (&before, &after));
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/force-density/rest", test_rest);
  g_test_add_func ("/force-density/even-strain", test_even_strain);
  g_test_add_func ("/force-density/slanted-rail", test_slanted_rail);
  g_test_add_func ("/force-density/harmonic-in-any-basis", test_harmonic_in_any_basis);
  g_test_add_func ("/force-density/held-by-nothing", test_held_by_nothing);
  g_test_add_func ("/force-density/degenerate", test_degenerate);
  g_test_add_func ("/cholesky/indefinite", test_indefinite);
  g_test_add_func ("/cholesky/loads-late", test_loads_late);
  return g_test_run ();
}
