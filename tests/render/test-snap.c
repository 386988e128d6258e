/* Picks on a plate of 20 by 16 by 4, with a hole of radius 3 through 14,8. */

#include "render/rw-gauge.h"
#include "render/rw-placement.h"
#include "tests/support/rw-test-tools.h"

#define EXACT 1e-9

static RwModel *model;
static RwScene *scene;
static RwLandmarks *landmarks;
static RwCamera camera = { .width = 1000, .height = 800 };

/* With the pointer a little beside where @p is seen. */
static RwSnap
snap_at (RwVec3 p, RwAim aim)
{
  RwPixel pixel = rw_camera_project (&camera, p);
  RwSnap snap;
  g_assert_true (
      rw_snap_find (scene, landmarks, &camera, (RwPixel){ pixel.x + 2, pixel.y - 3 }, aim, &snap));
  return snap;
}

static RwVec3
on_hole (double degrees, double z)
{
  return rw_vec3 (14 + 3 * cos (degrees * G_PI / 180), 8 + 3 * sin (degrees * G_PI / 180), z);
}

static void
assert_snap (RwSnap snap, RwSnapKind kind, RwVec3 point)
{
  g_assert_cmpstr (rw_snap_name (snap.kind), ==, rw_snap_name (kind));
  rw_test_assert_near (snap.point, point, EXACT);
}

static void
test_points (void)
{
  assert_snap (snap_at (rw_vec3 (20, 0, 4), RW_AIM_TO_PLACE), RW_SNAP_CORNER, rw_vec3 (20, 0, 4));
  /* The pointer is off the model. */
  assert_snap (snap_at (rw_vec3 (0, 16, 4), RW_AIM_TO_PLACE), RW_SNAP_CORNER, rw_vec3 (0, 16, 4));
  assert_snap (snap_at (rw_vec3 (2.5, 4, 4), RW_AIM_TO_PLACE), RW_SNAP_NODE, rw_vec3 (2.5, 4, 4));
  assert_snap (snap_at (rw_vec3 (14, 8, 4), RW_AIM_TO_PLACE), RW_SNAP_CENTRE, rw_vec3 (14, 8, 4));

  RwSnap bare = snap_at (rw_vec3 (2.5, 4, 4), RW_AIM_FREELY);
  g_assert_cmpint (bare.kind, ==, RW_SNAP_NONE);
  g_assert_cmpfloat (rw_distance (bare.point, rw_vec3 (2.5, 4, 4)), >, 3 * camera.pixel_size);
  g_assert_false (
      rw_snap_find (scene, landmarks, &camera, (RwPixel){ 1, 1 }, RW_AIM_TO_MEASURE, &bare));
}

static void
test_hidden_things_are_passed_over (void)
{
  g_assert_cmpint (snap_at (rw_vec3 (0, 16, 0), RW_AIM_TO_PLACE).kind, !=, RW_SNAP_CORNER);
  g_assert_cmpint (snap_at (rw_vec3 (14, 8, 0), RW_AIM_TO_PLACE).kind, !=, RW_SNAP_CENTRE);
}

static void
test_coaxial_drill_in_one_click (void)
{
  const RwVec3 targets[] = { { 14, 8, 4 }, on_hole (-50, 4), on_hole (110, 2.7) };
  const RwOperator *drill = rw_operator_find ("drill");
  for (gsize i = 0; i < G_N_ELEMENTS (targets); i++)
    {
      g_autoptr (RwArgs) args = rw_args_new (drill);
      RwPlacement placement = rw_placement_for (drill);
      RwSnap snap = snap_at (targets[i], rw_placement_aim (drill));
      g_assert_true (rw_placement_click (
          &placement, &(RwHit){ .point = snap.point, .normal = snap.normal }, &camera, args));
      rw_test_assert_near (rw_args_vector (args, "at"), rw_vec3 (14, 8, 4), EXACT);
      rw_test_assert_near (rw_args_vector (args, "axis"), rw_vec3 (0, 0, -1), EXACT);
      g_assert_cmpfloat_with_epsilon (snap.radius, 3, EXACT);
    }
}

static void
test_crack_stays_on_the_wall (void)
{
  RwSnap snap = snap_at (on_hole (110, 2.7), rw_placement_aim (rw_operator_find ("crack")));
  RwVec3 inward = rw_sub (rw_vec3 (14, 8, snap.point.z), snap.point);
  g_assert_cmpfloat_with_epsilon (rw_length (inward), 3, 0.1);
  rw_test_assert_near (snap.normal, rw_unit (inward), EXACT);
}

static void
test_gauges (void)
{
  RwSnap top = snap_at (rw_vec3 (4, 5.3, 4), RW_AIM_TO_MEASURE),
         front = snap_at (rw_vec3 (4, 0, 2.7), RW_AIM_TO_MEASURE);
  RwSnap axis = snap_at (on_hole (110, 2.7), RW_AIM_TO_MEASURE),
         corner = snap_at (rw_vec3 (20, 0, 0), RW_AIM_TO_MEASURE);
  RwSnap edge = snap_at (rw_vec3 (20, 5.3, 4), RW_AIM_TO_MEASURE),
         centre = snap_at (rw_vec3 (14, 8, 4), RW_AIM_TO_MEASURE);
  g_assert_cmpint (edge.kind, ==, RW_SNAP_EDGE);
  g_assert_cmpfloat_with_epsilon (edge.rim->length, 16, EXACT);
  g_assert_cmpfloat_with_epsilon (centre.rim->length, 6 * G_PI, EXACT);

  const struct
  {
    const RwSnap *a, *b;
    double figures[3]; /* Distance, gap and angle. */
  } cases[] = {
    { &top, &front, { NAN, NAN, 90 } }, { &top, &corner, { 4, NAN, NAN } },
    { &axis, &front, { 8, 5, 0 } },     { &axis, &top, { NAN, NAN, 90 } },
    { &axis, &corner, { 10, 7, NAN } }, { &axis, &edge, { 6, 3, 90 } },
    { &centre, &edge, { 6, 3, NAN } },  { &centre, &corner, { sqrt (116), NAN, NAN } },
  };
  for (gsize i = 0; i < 2 * G_N_ELEMENTS (cases); i++)
    {
      const RwSnap *pair[] = { cases[i / 2].a, cases[i / 2].b };
      RwGauging gauging = rw_gauge (pair[i % 2], pair[1 - i % 2]);
      const double found[] = { gauging.distance, gauging.gap, gauging.angle },
                   *wanted = cases[i / 2].figures;
      g_test_message ("Case %zu: %g, %g, %g", i / 2, found[0], found[1], found[2]);
      for (int k = 0; k < 3; k++)
        g_assert_true (isnan (wanted[k]) ? isnan (found[k]) : fabs (found[k] - wanted[k]) < 1e-6);
    }
}

static void
test_clicks_add_and_remove_chains (void)
{
  static const RwParam params[] = {
    { .name = "edges", .type = RW_PARAM_POINTS, .pick = RW_PICK_CHAIN }, { 0 }
  };
  static const RwOperator op = { .name = "blend", .params = params };
  g_autoptr (RwArgs) args = rw_args_new (&op);
  /* The first is on the line where the two materials meet the top. */
  const RwVec3 clicks[] = { { 10, 1, 4 }, on_hole (0, 4), { 19, 0, 3.9 } };
  for (gsize i = 0; i < G_N_ELEMENTS (clicks); i++)
    g_assert_true (rw_placement_toggle_chain (landmarks->outline, clicks[i], args));

  g_autoptr (GArray) points = rw_args_points (args, "edges");
  g_assert_cmpuint (points->len, ==, 1);
  rw_test_assert_near (g_array_index (points, RwVec3, 0), on_hole (0, 4), 1);
  g_assert_true (rw_placement_toggle_chain (landmarks->outline, on_hole (180, 4), args));
  g_assert_false (rw_args_has (args, "edges"));
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  model = rw_test_box_new (rw_vec3 (20, 16, 4), 8, 4, 1, 1);
  rw_edit_free (rw_test_apply_tool (model, "drill at=14,8,4 axis=0,0,-1 radius=3"));
  scene = rw_scene_new (model, &(RwLook){ .isolated_group = RW_NONE });
  landmarks = rw_landmarks_new (model);
  camera.bounds = scene->bounds;
  rw_camera_look_from (&camera, rw_vec3 (0.5, -1, 0.8));
  rw_camera_fit (&camera, camera.bounds);

  g_test_add_func ("/snap/points", test_points);
  g_test_add_func ("/snap/hidden", test_hidden_things_are_passed_over);
  g_test_add_func ("/snap/coaxial-drill", test_coaxial_drill_in_one_click);
  g_test_add_func ("/snap/crack-on-the-wall", test_crack_stays_on_the_wall);
  g_test_add_func ("/snap/gauges", test_gauges);
  g_test_add_func ("/snap/chains", test_clicks_add_and_remove_chains);
  int status = g_test_run ();
  rw_landmarks_unref (landmarks);
  rw_scene_unref (scene);
  rw_model_free (model);
  return status;
}
