#include "core/geom/rw-box-tree.h"
#include "tests/support/rw-test-models.h"

enum
{
  N_BALLS = 300
};
#define RADIUS 0.05

typedef struct
{
  RwVec3 centres[N_BALLS];
  RwVec3 origin, direction;
} Scene;

static double
distance_to_centre (int ball, gpointer user_data)
{
  const Scene *scene = user_data;
  return rw_distance (scene->centres[ball], scene->origin);
}

static double
distance_along_ray (int ball, gpointer user_data)
{
  const Scene *scene = user_data;
  RwVec3 offset = rw_sub (scene->centres[ball], scene->origin);
  double along = rw_dot (offset, scene->direction);
  return along > 0 && rw_length (rw_reject (offset, scene->direction)) < RADIUS ? along : INFINITY;
}

static void
assert_least (Scene *scene, RwItemDistance distance, int found)
{
  double least = INFINITY;
  for (int ball = 0; ball < N_BALLS; ball++)
    least = fmin (least, distance (ball, scene));
  g_assert_cmpfloat (found >= 0 ? distance (found, scene) : INFINITY, ==, least);
}

static void
assert_as_brute_force (Scene *scene)
{
  RwBox boxes[N_BALLS];
  const RwVec3 reach = { RADIUS, RADIUS, RADIUS };
  for (int ball = 0; ball < N_BALLS; ball++)
    boxes[ball] =
        (RwBox){ rw_sub (scene->centres[ball], reach), rw_add (scene->centres[ball], reach) };
  g_autoptr (RwBoxTree) tree = rw_box_tree_new (boxes, N_BALLS);
  for (int trial = 0; trial < N_BALLS; trial++)
    {
      scene->origin = rw_test_random_point (1);
      scene->direction =
          trial % 2 ? rw_unit (rw_sub (scene->centres[trial], scene->origin)) : rw_vec3 (0, 1, 0);
      assert_least (scene, distance_to_centre,
                    rw_box_tree_nearest (tree, scene->origin, distance_to_centre, scene));
      assert_least (
          scene, distance_along_ray,
          rw_box_tree_cast (tree, scene->origin, scene->direction, distance_along_ray, scene));
    }
}

static void
test_scattered (void)
{
  Scene scene;
  for (int ball = 0; ball < N_BALLS; ball++)
    scene.centres[ball] = rw_test_random_point (1);
  assert_as_brute_force (&scene);
}

static void
test_steeply_graded (void)
{
  Scene scene;
  for (int ball = 0; ball < N_BALLS; ball++)
    scene.centres[ball] = rw_vec3 (pow (3, ball - 200), 0, 0);
  assert_as_brute_force (&scene);
}

static void
test_coincident (void)
{
  assert_as_brute_force (&(Scene){ 0 });
}

static void
test_empty (void)
{
  g_autoptr (RwBoxTree) tree = rw_box_tree_new (NULL, 0);
  g_assert_cmpint (rw_box_tree_nearest (tree, rw_vec3 (0, 0, 0), distance_to_centre, NULL), ==, -1);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/box-tree/scattered", test_scattered);
  g_test_add_func ("/box-tree/steeply-graded", test_steeply_graded);
  g_test_add_func ("/box-tree/coincident", test_coincident);
  g_test_add_func ("/box-tree/empty", test_empty);
  return g_test_run ();
}
