#include "render/rw-pick.h"
#include "tests/support/rw-test-models.h"

static const RwLook plain_look = { .isolated_group = RW_NONE };

/* The slab method, for the box from the origin to @size. Gives the axis of the face, or RW_NONE. */
static int
enter_box (RwRay ray, RwVec3 size, RwVec3 *point)
{
  double enter = 0, leave = INFINITY;
  int face = RW_NONE;
  for (int axis = 0; axis < 3; axis++)
    {
      double start = rw_component (ray.origin, axis), step = rw_component (ray.direction, axis);
      double low = -start / step, high = (rw_component (size, axis) - start) / step;
      face = fmin (low, high) > enter ? axis : face;
      enter = fmax (enter, fmin (low, high));
      leave = fmin (leave, fmax (low, high));
    }
  *point = rw_add_scaled (ray.origin, ray.direction, enter);
  return enter < leave ? face : RW_NONE;
}

static void
test_box (gconstpointer order)
{
  RwVec3 size = { 3, 2, 1 };
  g_autoptr (RwModel) model = rw_test_box_new (size, 4, 3, 2, GPOINTER_TO_INT (order));
  g_autoptr (RwScene) scene = rw_scene_new (model, &plain_look);
  int n_hits = 0;
  for (int trial = 0; trial < 1000; trial++)
    {
      RwVec3 direction = rw_unit (rw_test_random_point (1)), expected;
      RwVec3 through = rw_add_scaled (rw_test_random_point (1.5), size, 0.5);
      RwRay ray = { rw_add_scaled (through, direction, -10), direction };
      int axis = enter_box (ray, size, &expected);
      RwHit hit;
      g_assert_cmpint (rw_scene_pick (scene, ray, &hit), ==, axis != RW_NONE);
      if (axis == RW_NONE)
        continue;
      n_hits++;
      rw_test_assert_near (hit.point, expected, 1e-10);
      g_assert_cmpfloat_with_epsilon (rw_component (hit.normal, axis),
                                      rw_component (direction, axis) < 0 ? 1 : -1, 1e-12);
      g_assert_cmpint (hit.group == rw_test_group (model, "TOP"), ==, hit.normal.z > 0.5);
    }
  g_assert_cmpint (n_hits, >, 300);
}

static void
test_no_ray_slips_between_faces (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (1, 1, 1), 7, 7, 2, 1);
  g_autoptr (RwScene) scene = rw_scene_new (model, &plain_look);
  RwVec3 direction = rw_unit (rw_vec3 (0.3, 0.1, -1));
  for (int i = 1; i < 14; i++)
    for (int j = 1; j < 14; j++)
      {
        RwVec3 seam = { i / 14.0, j / 14.0, 1 };
        RwHit hit;
        g_assert_true (
            rw_scene_pick (scene, (RwRay){ rw_add_scaled (seam, direction, -3), direction }, &hit));
        rw_test_assert_near (hit.point, seam, 1e-12);
      }
}

static void
test_far_from_the_origin (void)
{
  RwVec3 shift = { 4e6, -7e6, 1e6 };
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (1, 1, 1), 3, 3, 3, 2);
  RW_FOREACH_NODE (model->mesh, node)
    model->mesh->xyz[node] = rw_add (model->mesh->xyz[node], shift);
  g_autoptr (RwScene) scene = rw_scene_new (model, &plain_look);

  RwHit hit;
  RwRay ray = { rw_add (shift, rw_vec3 (0.123, 0.456, 5)), { 0, 0, -1 } };
  g_assert_true (rw_scene_pick (scene, ray, &hit));
  rw_test_assert_near (hit.point, rw_add (shift, rw_vec3 (0.123, 0.456, 1)), 1e-8);
  g_assert_true (rw_equal (hit.normal, rw_vec3 (0, 0, 1)));

  /* What goes to the GPU is small, so single precision is enough. */
  const GArray *vertices = ((const RwPiece *) scene->pieces->pdata[0])->drawing->face_vertices;
  for (guint i = 0; i < vertices->len; i++)
    for (int axis = 0; axis < 3; axis++)
      g_assert_cmpfloat (fabsf (g_array_index (vertices, RwFaceVertex, i).position[axis]), <, 0.51);
}

/* Six-node triangles hold the surface z = x² exactly. */
static void
test_curved_shell_from_both_sides (void)
{
  g_autoptr (RwModel) model = rw_test_sheet_new (1, 1, 1, 1, 2);
  RW_FOREACH_NODE (model->mesh, node)
    model->mesh->xyz[node].z = pow (model->mesh->xyz[node].x, 2);
  g_autoptr (RwScene) scene = rw_scene_new (model, &plain_look);
  for (int trial = 0; trial < 100; trial++)
    {
      double x = g_test_rand_double (), y = g_test_rand_double (), side = trial % 2 == 0 ? 1 : -1;
      RwHit hit;
      g_assert_true (rw_scene_pick (scene, (RwRay){ { x, y, 5 * side }, { 0, 0, -side } }, &hit));
      rw_test_assert_near (hit.point, rw_vec3 (x, y, x * x), 1e-12);
      rw_test_assert_near (hit.normal, rw_scale (rw_unit (rw_vec3 (-2 * x, 0, 1)), side), 2e-3);
    }
}

static void
test_section_gives_its_own_normal (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (1, 1, 1), 8, 8, 8, 1);
  RwLook look = plain_look;
  look.section = (RwSection){ TRUE, { 0.5, 0.5, 0.5 }, rw_unit (rw_vec3 (1, 2, 3)) };
  g_autoptr (RwScene) scene = rw_scene_new (model, &look);
  RwHit hit;
  g_assert_true (rw_scene_pick (scene, (RwRay){ { 0.51, 0.47, 9 }, { 0, 0, -1 } }, &hit));
  rw_test_assert_near (hit.point, look.section.point, 2 / 8.0);
  rw_test_assert_near (hit.normal, look.section.normal, 0);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_data_func ("/pick/linear-box", GINT_TO_POINTER (1), test_box);
  g_test_add_data_func ("/pick/quadratic-box", GINT_TO_POINTER (2), test_box);
  g_test_add_func ("/pick/seams", test_no_ray_slips_between_faces);
  g_test_add_func ("/pick/far-from-origin", test_far_from_the_origin);
  g_test_add_func ("/pick/curved-shell", test_curved_shell_from_both_sides);
  g_test_add_func ("/pick/section", test_section_gives_its_own_normal);
  return g_test_run ();
}
