/* What an edit has refined on the recognised surfaces must be recognised again by the next. */

#include "core/shapes/rw-borders.h"
#include "tests/support/rw-test-models.h"

typedef struct
{
  RwIndex corners[3];
  int patch;
} Triangle;

typedef struct
{
  const RwShapes *shapes;
  RwMesh *mesh;
  GArray *triangles;
} Refiner;

static void
split_edge (Refiner *refiner, RwIndex a, RwIndex b)
{
  RwMesh *mesh = refiner->mesh;
  RwIndex node =
      rw_mesh_add_node (mesh, rw_lerp (mesh->xyz[a], mesh->xyz[b], 0.5), mesh->n_nodes + 1, 0);
  for (guint i = refiner->triangles->len; i-- > 0;)
    for (int k = 0; k < 3; k++)
      {
        Triangle *old = &g_array_index (refiner->triangles, Triangle, i), half = *old;
        RwIndex from = old->corners[k], to = old->corners[(k + 1) % 3];
        if (MIN (from, to) != MIN (a, b) || MAX (from, to) != MAX (a, b))
          continue;
        mesh->xyz[node] =
            rw_surface_project (rw_shapes_surface (refiner->shapes, old->patch), mesh->xyz[node]);
        old->corners[k] = half.corners[(k + 1) % 3] = node;
        g_array_append_val (refiner->triangles, half);
      }
}

/* Splits the longest edge that is too long for its distance from @focus. */
static gboolean
refine_once (Refiner *refiner, RwVec3 focus, double finest)
{
  const RwVec3 *xyz = refiner->mesh->xyz;
  RwIndex ends[2] = { 0 };
  double longest = 0;
  for (guint i = 0; i < 3 * refiner->triangles->len; i++)
    {
      const RwIndex *corners = g_array_index (refiner->triangles, Triangle, i / 3).corners;
      RwIndex a = corners[i % 3], b = corners[(i + 1) % 3];
      double length = rw_distance (xyz[a], xyz[b]);
      if (length > longest
          && length > finest + 0.4 * rw_distance (rw_lerp (xyz[a], xyz[b], 0.5), focus))
        {
          longest = length;
          ends[0] = a;
          ends[1] = b;
        }
    }
  if (longest > 0)
    split_edge (refiner, ends[0], ends[1]);
  return longest > 0;
}

static RwModel *
refine (const RwModel *model, const RwShapes *shapes, RwVec3 focus, double finest)
{
  RwModel *fine = rw_model_new ();
  g_autoptr (GArray) triangles = g_array_new (FALSE, FALSE, sizeof (Triangle));
  RW_FOREACH_NODE (model->mesh, node)
    rw_mesh_add_node (fine->mesh, model->mesh->xyz[node], node + 1, 0);
  RW_FOREACH_CELL (model->mesh, cell)
    if (model->mesh->cells[cell].kind == RW_CELL_TRI3)
      {
        const RwIndex *nodes = rw_mesh_cell_nodes (model->mesh, cell);
        Triangle triangle = { { nodes[0], nodes[1], nodes[2] },
                              rw_shapes_find_patch (shapes, nodes, 3) };
        g_array_append_val (triangles, triangle);
      }

  Refiner refiner = { shapes, fine->mesh, triangles };
  while (refine_once (&refiner, focus, finest))
    continue;
  for (guint i = 0; i < triangles->len; i++)
    rw_mesh_add_cell (fine->mesh, (RwCell){ .number = i + 1, .kind = RW_CELL_TRI3 },
                      g_array_index (triangles, Triangle, i).corners);
  rw_model_finish (fine);
  return fine;
}

/* A sheet of 40 by 20 with a bend of radius 10 from x = 12 to 28. */
static RwVec3
bent (RwVec3 p)
{
  double angle = (CLAMP (p.x, 12, 28) - 12) / 10, beyond = p.x - CLAMP (p.x, 12, 28);
  return rw_vec3 (10 * sin (angle) + beyond * cos (angle), p.y,
                  10 * cos (angle) - beyond * sin (angle));
}

static RwVec3
wavy (RwVec3 p)
{
  return rw_vec3 (p.x, p.y, 2 * sin (p.x / 7 + 1) * cos (p.y / 9 + p.x / 30));
}

/* Askew, away from the origin, and printed to this @step. */
static RwVec3
place (RwVec3 p, double step)
{
  RwVec3 u = rw_unit (rw_vec3 (1, 2, 3)), v = rw_perpendicular (u), q = rw_vec3 (200, 300, 150);
  q = rw_add_scaled (rw_add_scaled (rw_add_scaled (q, u, p.x), v, p.y), rw_cross (u, v), p.z);
  return step == 0 ? q
                   : rw_vec3 (round (q.x / step) * step, round (q.y / step) * step,
                              round (q.z / step) * step);
}

/* One hexadecimal digit for each kind. */
static guint
tally_kinds (const RwShapes *shapes)
{
  guint tally = 0;
  for (int patch = 0; patch < rw_shapes_count (shapes); patch++)
    tally += 1U << 4 * rw_shapes_surface (shapes, patch)->kind;
  return tally;
}

static void
check_again (RwVec3 (*map) (RwVec3 p), double step, int n_patches)
{
  g_autoptr (RwModel) model = rw_test_sheet_new (40, 20, 20, 10, 1);
  RW_FOREACH_NODE (model->mesh, node)
    model->mesh->xyz[node] = place (map (model->mesh->xyz[node]), step);
  rw_model_finish (model);
  g_autoptr (RwShapes) before = rw_shapes_new (model, NULL, 0);
  g_assert_cmpint (rw_shapes_count (before), ==, n_patches);

  for (int trial = 0; trial < 12; trial++)
    {
      double x = trial < 3 ? 12 : g_test_rand_double_range (5, 35);
      RwVec3 focus = place (map (rw_vec3 (x, g_test_rand_double_range (0, 20), 0)), 0);
      g_autoptr (RwModel) fine = refine (model, before, focus, 0.4 / pow (4, trial % 3));
      g_autoptr (RwShapes) after = rw_shapes_new (fine, NULL, 0);
      g_assert_cmpint (rw_shapes_count (after), ==, n_patches);
      g_assert_cmpuint (tally_kinds (after), ==, tally_kinds (before));
      g_autoptr (RwBorders) borders = rw_borders_new (after);
      g_assert_cmpfloat (rw_borders_length (borders, RW_BORDER_SHARP), ==, 0);
    }
}

static void
test_exact_blend (void)
{
  check_again (bent, 0, 3);
}

static void
test_blend_in_six_digits (void)
{
  check_again (bent, 1e-3, 3);
}

static void
test_exact_freeform (void)
{
  check_again (wavy, 0, 1);
}

static void
test_freeform_in_six_digits (void)
{
  check_again (wavy, 1e-3, 1);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/shapes-again/exact-blend", test_exact_blend);
  g_test_add_func ("/shapes-again/blend-in-six-digits", test_blend_in_six_digits);
  g_test_add_func ("/shapes-again/exact-freeform", test_exact_freeform);
  g_test_add_func ("/shapes-again/freeform-in-six-digits", test_freeform_in_six_digits);
  return g_test_run ();
}
