#include "render/rw-camera.h"
#include "tests/support/rw-test-models.h"

#define N_TRIALS 200

/* Of a model of any size, anywhere, seen from any side. */
static RwCamera
random_camera (void)
{
  double size = pow (10, g_test_rand_double_range (-6, 4));
  RwVec3 centre = rw_test_random_point (1e4 * size);
  RwCamera camera = { .width = g_test_rand_int_range (200, 2000),
                      .height = g_test_rand_int_range (200, 2000),
                      .bounds = rw_box_empty () };
  for (int i = 0; i < 4; i++)
    rw_box_add (&camera.bounds, rw_add (centre, rw_test_random_point (size)));
  rw_camera_look_from (&camera, rw_test_random_point (1));
  rw_camera_fit (&camera, camera.bounds);
  return camera;
}

static RwPixel
random_pixel (const RwCamera *camera)
{
  return (RwPixel){ g_test_rand_double_range (0, camera->width),
                    g_test_rand_double_range (0, camera->height) };
}

static RwVec3
box_corner (RwBox box, int corner)
{
  return rw_vec3 (corner & 1 ? box.high.x : box.low.x, corner & 2 ? box.high.y : box.low.y,
                  corner & 4 ? box.high.z : box.low.z);
}

static void
assert_seen_at (const RwCamera *camera, RwVec3 point, RwPixel pixel)
{
  RwPixel seen = rw_camera_project (camera, point);
  g_assert_cmpfloat (hypot (seen.x - pixel.x, seen.y - pixel.y), <, 1e-4);
}

static void
test_standard_views (void)
{
  RwCamera camera = { .width = 200, .height = 100, .pixel_size = 0.1 };
  rw_camera_look_from (&camera, rw_vec3 (0, 0, 5));
  assert_seen_at (&camera, rw_vec3 (2, 1, 7), (RwPixel){ 120, 40 });
  rw_camera_look_from (&camera, rw_vec3 (0, -1, 0));
  assert_seen_at (&camera, rw_vec3 (2, 7, 1), (RwPixel){ 120, 40 });
  rw_camera_look_from (&camera, rw_vec3 (1, 0, 0));
  assert_seen_at (&camera, rw_vec3 (7, 2, 1), (RwPixel){ 120, 40 });
}

static void
test_fit_shows_all_and_fills_the_picture (void)
{
  for (int trial = 0; trial < N_TRIALS; trial++)
    {
      RwCamera camera = random_camera ();
      double farthest = 0;
      for (int corner = 0; corner < 8; corner++)
        {
          RwPixel pixel = rw_camera_project (&camera, box_corner (camera.bounds, corner));
          farthest = fmax (farthest, fmax (fabs (2 * pixel.x / camera.width - 1),
                                           fabs (2 * pixel.y / camera.height - 1)));
        }
      g_assert_cmpfloat (farthest, <, 1);
      g_assert_cmpfloat (farthest, >, 0.8);
    }
}

static void
test_fit_of_one_point (void)
{
  RwCamera camera = { .width = 200, .height = 100, .bounds = { { 1, 2, 3 }, { 1, 2, 3 } } };
  rw_camera_look_from (&camera, rw_vec3 (1, 1, 1));
  rw_camera_fit (&camera, camera.bounds);
  assert_seen_at (&camera, rw_vec3 (1, 2, 3), (RwPixel){ 100, 50 });
}

static void
test_ray_passes_its_pixel_from_before_the_model (void)
{
  for (int trial = 0; trial < N_TRIALS; trial++)
    {
      RwCamera camera = random_camera ();
      RwPixel pixel = random_pixel (&camera);
      RwRay ray = rw_camera_ray (&camera, pixel);
      assert_seen_at (&camera,
                      rw_add_scaled (ray.origin, ray.direction, rw_box_diagonal (camera.bounds)),
                      pixel);
      for (int corner = 0; corner < 8; corner++)
        g_assert_cmpfloat (
            rw_dot (rw_sub (box_corner (camera.bounds, corner), ray.origin), ray.direction), >, 0);
    }
}

static void
test_zoom_holds_the_point_under_the_pointer (void)
{
  for (int trial = 0; trial < N_TRIALS; trial++)
    {
      RwCamera camera = random_camera ();
      RwPixel pointer = random_pixel (&camera), beside = { pointer.x + 10, pointer.y };
      RwVec3 held = rw_camera_ray (&camera, pointer).origin;
      RwVec3 other = rw_camera_ray (&camera, beside).origin;
      rw_camera_zoom (&camera, pointer, 3);
      assert_seen_at (&camera, held, pointer);
      assert_seen_at (&camera, other, (RwPixel){ pointer.x + 30, pointer.y });
    }
}

static void
test_zoom_has_limits (void)
{
  RwCamera camera = random_camera ();
  rw_camera_zoom (&camera, random_pixel (&camera), 1e-300);
  g_assert_cmpfloat (rw_box_diagonal (camera.bounds) / camera.pixel_size, >, 10);
  rw_camera_zoom (&camera, random_pixel (&camera), 1e300);
  g_assert_cmpfloat (rw_box_diagonal (camera.bounds) / camera.pixel_size, <, 1 / FLT_EPSILON);
}

static void
test_pan_follows_the_pointer (void)
{
  RwCamera camera = random_camera ();
  RwPixel before = rw_camera_project (&camera, camera.bounds.low);
  rw_camera_pan (&camera, (RwPixel){ 31, -17 });
  assert_seen_at (&camera, camera.bounds.low, (RwPixel){ before.x + 31, before.y - 17 });
}

static void
test_orbit_holds_its_pivot (void)
{
  RwCamera camera = random_camera ();
  RwVec3 pivot = camera.bounds.high;
  RwPixel place = rw_camera_project (&camera, pivot);
  for (int trial = 0; trial < N_TRIALS; trial++)
    rw_camera_orbit (&camera, pivot, random_pixel (&camera));
  assert_seen_at (&camera, pivot, place);
  rw_test_assert_near (rw_cross (camera.right, camera.up), camera.back, 1e-12);

  /* The near side goes the way of the pointer. */
  RwVec3 near = rw_add_scaled (pivot, camera.back, 100 * camera.pixel_size);
  rw_camera_orbit (&camera, pivot, (RwPixel){ 20, 20 });
  g_assert_cmpfloat (rw_camera_project (&camera, near).x, >, place.x + 5);
  g_assert_cmpfloat (rw_camera_project (&camera, near).y, >, place.y + 5);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/camera/standard-views", test_standard_views);
  g_test_add_func ("/camera/fit", test_fit_shows_all_and_fills_the_picture);
  g_test_add_func ("/camera/fit-one-point", test_fit_of_one_point);
  g_test_add_func ("/camera/ray", test_ray_passes_its_pixel_from_before_the_model);
  g_test_add_func ("/camera/zoom", test_zoom_holds_the_point_under_the_pointer);
  g_test_add_func ("/camera/zoom-limits", test_zoom_has_limits);
  g_test_add_func ("/camera/pan", test_pan_follows_the_pointer);
  g_test_add_func ("/camera/orbit", test_orbit_holds_its_pivot);
  return g_test_run ();
}
