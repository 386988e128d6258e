/* Clicks and handles, through the real operators' parameters and ghosts. */

#include "core/ops/rw-operators.h"
#include "render/rw-ghost.h"
#include "render/rw-handles.h"
#include "render/rw-placement.h"
#include "tests/support/rw-test-models.h"

static RwCamera
oblique_camera (void)
{
  RwCamera camera = { .width = 1000, .height = 800, .bounds = { { 0, 0, 0 }, { 40, 30, 20 } } };
  rw_camera_look_from (&camera, rw_vec3 (0.5, -1, 0.8));
  rw_camera_fit (&camera, camera.bounds);
  return camera;
}

static gboolean
click (RwPlacement *placement, RwArgs *args, RwVec3 point, RwVec3 normal)
{
  RwCamera camera = oblique_camera ();
  return rw_placement_click (placement, &(RwHit){ .point = point, .normal = normal }, &camera,
                             args);
}

/* Clicked on the top, with @length set to 5. */
static RwArgs *
placed_args (const char *name, const char *length)
{
  RwArgs *args = rw_args_new (rw_operator_find (name));
  RwPlacement placement = rw_placement_for (rw_args_operator (args));
  g_assert_true (click (&placement, args, rw_vec3 (11, 12, 20), rw_vec3 (0, 0, 1)));
  g_assert_true (rw_args_set_number (args, length, 5, NULL));
  return args;
}

static void
test_click_on_a_face (void)
{
  g_autoptr (RwArgs) drill = placed_args ("drill", "radius");
  rw_test_assert_near (rw_args_vector (drill, "at"), rw_vec3 (11, 12, 20), 0);
  rw_test_assert_near (rw_args_vector (drill, "axis"), rw_vec3 (0, 0, -1), 0);

  g_autoptr (RwArgs) slot = placed_args ("incise", "depth");
  rw_test_assert_near (rw_args_vector (slot, "normal"), rw_vec3 (1, 0, 0), 0);
  rw_test_assert_near (rw_args_vector (slot, "toward"), rw_vec3 (0, 0, -1), 0);

  RwVec3 slope = rw_unit (rw_vec3 (1, -2, 3));
  g_assert_true (click (&(RwPlacement){ .mode = RW_PLANE_ALONG_FACE }, slot, slope, slope));
  rw_test_assert_near (rw_args_vector (slot, "normal"), slope, 1e-15);
  g_assert_cmpfloat_with_epsilon (rw_dot (rw_args_vector (slot, "toward"), slope), 0, 1e-15);
}

static void
test_three_points (void)
{
  g_autoptr (RwArgs) args = rw_args_new (rw_operator_find ("crack"));
  RwPlacement placement = { .mode = RW_PLANE_THREE_POINTS };
  RwVec3 up = { 0, 0, 1 };
  g_assert_false (click (&placement, args, rw_vec3 (0, 0, 20), up));
  g_assert_false (click (&placement, args, rw_vec3 (0, 0, 20), up));
  g_assert_false (click (&placement, args, rw_vec3 (0, 30, 20), up));
  g_assert_false (click (&placement, args, rw_vec3 (0, 10, 20), up));
  g_assert_false (rw_args_any_given (args));

  g_assert_true (click (&placement, args, rw_vec3 (15, 0, 5), rw_vec3 (0, -1, 0)));
  rw_test_assert_near (rw_args_vector (args, "at"), rw_vec3 (5, 10, 15), 1e-12);
  rw_test_assert_near (rw_args_vector (args, "normal"), rw_unit (rw_vec3 (1, 0, 1)), 1e-12);
  g_assert_cmpint (placement.n_points, ==, 0);
}

static RwPixel
drag_between (const RwCamera *camera, RwVec3 from, RwVec3 to)
{
  RwPixel start = rw_camera_project (camera, from), end = rw_camera_project (camera, to);
  return (RwPixel){ end.x - start.x, end.y - start.y };
}

/* Whatever a knob stands for, it ends up under the pointer that drags it along its way. */
static void
assert_knobs_follow (const RwArgs *args, int n_handles)
{
  RwCamera camera = oblique_camera ();
  RwHandles handles = rw_handles_find (args, &camera);
  g_assert_cmpint (handles.count, ==, n_handles);
  for (int i = 0; i < handles.count; i++)
    {
      const RwHandle *handle = &handles.items[i];
      g_assert_cmpint (rw_handles_pick (&handles, &camera, rw_camera_project (&camera, handle->at)),
                       ==, i);
      RwVec3 way = handle->kind == RW_HANDLE_MOVE ? rw_perpendicular (handle->axis)
                                                  : rw_unit (handle->velocity);
      RwVec3 goal = rw_add_scaled (handle->at, way, 12 * camera.pixel_size);
      g_autoptr (RwArgs) dragged = rw_args_copy (args);
      rw_handle_drag (handle, &camera, drag_between (&camera, handle->at, goal), dragged);
      rw_test_assert_near (rw_handles_find (dragged, &camera).items[i].at, goal,
                           2 * camera.pixel_size);
    }
  g_assert_cmpint (rw_handles_pick (&handles, &camera, (RwPixel){ 1, 1 }), ==, RW_NONE);
}

static void
test_handles (void)
{
  g_autoptr (RwArgs) drill = placed_args ("drill", "radius");
  assert_knobs_follow (drill, 5);
  rw_args_set_number (drill, "depth", 9, NULL);
  assert_knobs_follow (drill, 6);

  g_autoptr (RwArgs) slot = placed_args ("incise", "depth");
  rw_args_set_number (slot, "width", 3, NULL);
  assert_knobs_follow (slot, 6);

  g_autoptr (RwArgs) crack = placed_args ("crack", "radius");
  rw_args_set_number (crack, "minor-radius", 2, NULL);
  assert_knobs_follow (crack, 6);

  g_autoptr (RwArgs) ball = placed_args ("remesh", "radius");
  RwCamera camera = oblique_camera ();
  g_assert_cmpint (rw_handles_find (ball, &camera).count, ==, 2);
}

static void
test_section_crosses_the_crack (void)
{
  RwCamera camera = oblique_camera ();
  g_autoptr (RwArgs) crack = placed_args ("crack", "radius");
  RwGhost ghost;
  g_assert_true (rw_ghost_find (crack, camera.bounds, &ghost));
  RwSection section = rw_ghost_section (&ghost, camera.back, rw_vec3 (0, 0, 1));
  rw_test_assert_near (section.point, rw_vec3 (11, 12, 20), 0);
  rw_test_assert_near (section.normal, rw_vec3 (0, -1, 0), 1e-15);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/placement/face", test_click_on_a_face);
  g_test_add_func ("/placement/three-points", test_three_points);
  g_test_add_func ("/placement/handles", test_handles);
  g_test_add_func ("/placement/section", test_section_crosses_the_crack);
  return g_test_run ();
}
