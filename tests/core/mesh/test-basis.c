#include "core/mesh/rw-basis.h"
#include "core/mesh/rw-measure.h"
#include "tests/support/rw-test-models.h"

static RwVec3
map (RwCellKind kind, const RwVec3 *points, RwVec3 local)
{
  double shares[RW_MAX_CELL_NODES];
  RwVec3 p = { 0 };
  rw_basis_evaluate (kind, local, shares);
  for (int i = 0; i < rw_cell_shapes[kind].n_nodes; i++)
    p = rw_add_scaled (p, points[i], shares[i]);
  return p;
}

static void
test_inverse_on_warped_cells (void)
{
  for (RwCellKind kind = RW_CELL_LINE2; kind < RW_CELL_OTHER; kind++)
    for (int trial = 0; trial < 20; trial++)
      {
        RwVec3 points[RW_MAX_CELL_NODES], found;
        rw_test_regular_cell (kind, points);
        for (int i = 0; i < rw_cell_shapes[kind].n_nodes; i++)
          points[i] = rw_add (rw_add (points[i], rw_test_random_point (0.04)), rw_vec3 (1e4, 0, 0));
        RwVec3 p =
            map (kind, points, rw_add (rw_vec3 (0.2, 0.2, 0.2), rw_test_random_point (0.25)));
        g_assert_true (rw_basis_invert (kind, points, p, &found));
        rw_test_assert_near (map (kind, points, found), p, 1e-9);
      }
}

static double
quadratic (RwVec3 p)
{
  return 1 + p.x - 2 * p.x * p.x + 3 * p.x * p.y + p.y * p.y - p.y * p.z + 4 * p.z * p.z
         + p.x * p.z;
}

static void
test_quadratic_cells_hold_quadratic_fields (void)
{
  for (RwCellKind kind = RW_CELL_LINE2; kind < RW_CELL_OTHER; kind++)
    {
      if (kind == rw_cell_shapes[kind].linear)
        continue;
      RwVec3 points[RW_MAX_CELL_NODES],
          local = rw_add (rw_vec3 (0.2, 0.2, 0.2), rw_test_random_point (0.1));
      double shares[RW_MAX_CELL_NODES], value = 0;
      rw_test_regular_cell (kind, points);
      rw_basis_evaluate (kind, local, shares);
      for (int i = 0; i < rw_cell_shapes[kind].n_nodes; i++)
        value += shares[i] * quadratic (points[i]);
      g_assert_cmpfloat_with_epsilon (value, quadratic (map (kind, points, local)), 1e-12);
    }
}

/* The shares of a corner and of a mid-side node, as in any textbook. */
static void
test_consistent_loads (void)
{
  static const struct
  {
    RwCellKind kind;
    double corner, middle;
  } known[] = { { RW_CELL_LINE3, 1.0 / 6, 2.0 / 3 },   { RW_CELL_TRI6, 0, 1.0 / 3 },
                { RW_CELL_QUAD8, -1.0 / 12, 1.0 / 3 }, { RW_CELL_QUAD9, 1.0 / 36, 1.0 / 9 },
                { RW_CELL_TET10, -1.0 / 20, 1.0 / 5 }, { RW_CELL_HEX20, -1.0 / 8, 1.0 / 6 } };
  RwVec3 points[RW_MAX_CELL_NODES];
  double loads[RW_MAX_CELL_NODES];
  for (gsize i = 0; i < G_N_ELEMENTS (known); i++)
    {
      rw_test_regular_cell (known[i].kind, points);
      double measure = rw_basis_integrate (known[i].kind, points, loads);
      g_assert_cmpfloat_with_epsilon (loads[0] / measure, known[i].corner, 1e-12);
      g_assert_cmpfloat_with_epsilon (loads[rw_cell_shapes[known[i].kind].n_corners] / measure,
                                      known[i].middle, 1e-12);
    }
  for (RwCellKind kind = RW_CELL_LINE2; kind < RW_CELL_OTHER; kind++)
    {
      rw_test_regular_cell (kind, points);
      g_assert_cmpfloat_with_epsilon (rw_basis_integrate (kind, points, loads),
                                      rw_cell_measure (kind, points), 1e-12);
    }
}

/* Archimedes: a parabolic segment has two thirds of its chord times its height. */
static void
test_curved_face (void)
{
  RwVec3 points[RW_MAX_CELL_NODES];
  double loads[RW_MAX_CELL_NODES];
  rw_test_regular_cell (RW_CELL_TRI6, points);
  points[3].y -= 0.15;
  g_assert_cmpfloat_with_epsilon (rw_basis_integrate (RW_CELL_TRI6, points, loads),
                                  sqrt (3) / 4 + 0.1, 1e-12);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/basis/inverse-on-warped-cells", test_inverse_on_warped_cells);
  g_test_add_func ("/basis/quadratic-cells-hold-quadratic-fields",
                   test_quadratic_cells_hold_quadratic_fields);
  g_test_add_func ("/basis/consistent-loads", test_consistent_loads);
  g_test_add_func ("/basis/curved-face", test_curved_face);
  return g_test_run ();
}
