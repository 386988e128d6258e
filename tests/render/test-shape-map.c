#include "render/rw-pick.h"
#include "tests/support/rw-test-models.h"

static RwScene *
scene_of_shapes (const RwModel *model, RwSection section)
{
  return rw_scene_new (
      model, &(RwLook){ .section = section, .isolated_group = RW_NONE, .tint = RW_TINT_SHAPES });
}

/* What a ray along -@outward meets on its way to @inside; NULL for a face without a shape. */
static const RwShapeNote *
note_from (const RwScene *scene, RwVec3 inside, RwVec3 outward)
{
  RwHit hit;
  g_assert_true (rw_scene_pick (
      scene, (RwRay){ rw_add_scaled (inside, outward, 100), rw_scale (outward, -1) }, &hit));
  return hit.shape != RW_NONE ? rw_shape_map_note (scene->tint->shapes, hit.shape) : NULL;
}

static void
test_neighbours_differ (void)
{
  static const RwVec3 sides[] = { { 1, 0, 0 },  { -1, 0, 0 }, { 0, 1, 0 },
                                  { 0, -1, 0 }, { 0, 0, 1 },  { 0, 0, -1 } };
  for (int round = 0; round < 8; round++)
    {
      RwVec3 size = rw_add (rw_vec3 (5, 5, 5), rw_test_random_point (3));
      g_autoptr (RwModel) model =
          rw_test_box_new (size, 4, g_test_rand_int_range (2, 5), 3, 1 + round % 2);
      g_autoptr (RwScene) scene = scene_of_shapes (model, (RwSection){ 0 });
      /* The seventh lies inside, between LEFT and the rest. */
      g_assert_cmpint (rw_shape_map_count (scene->tint->shapes, RW_SURFACE_PLANE), ==, 7);
      RwColour colours[6];
      for (int i = 0; i < 6; i++)
        {
          const RwShapeNote *note = note_from (scene, rw_scale (size, 0.41), sides[i]);
          g_assert_cmpfloat_with_epsilon (note->area * rw_component (size, i / 2),
                                          size.x * size.y * size.z, 1e-9);
          colours[i] = rw_colour_of_shape (note->kind, note->shade);
          for (int neighbour = 0; neighbour < i - i % 2; neighbour++)
            g_assert_cmpint (abs (colours[i].green - colours[neighbour].green), >, 15);
        }
    }
}

static void
test_section_has_no_shape (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (4, 3, 2), 4, 3, 2, 1);
  g_autoptr (RwScene) scene =
      scene_of_shapes (model, (RwSection){ TRUE, { 1, 0, 0 }, { 1, 0, 0 } });
  RwVec3 inside = { 0.5, 1.3, 0.6 };
  g_assert_null (note_from (scene, inside, rw_vec3 (1, 0, 0)));
  g_autofree char *top = rw_shape_note_dup_text (note_from (scene, inside, rw_vec3 (0, 0, 1)));
  g_assert_cmpstr (top, ==, "plane, area 12");
}

static void
test_round_shapes_tell_their_radius (void)
{
  g_autoptr (RwModel) model = rw_test_sheet_new (2, 3, 16, 6, 1);
  RW_FOREACH_NODE (model->mesh, node)
    {
      RwVec3 flat = model->mesh->xyz[node];
      model->mesh->xyz[node] = rw_vec3 (2.5 * cos (flat.x), flat.y, 2.5 * sin (flat.x));
    }
  g_autoptr (RwScene) scene = scene_of_shapes (model, (RwSection){ 0 });
  g_autofree char *text =
      rw_shape_note_dup_text (note_from (scene, rw_vec3 (0.3, 1.2, 0), rw_vec3 (0, 0, 1)));
  g_autofree char *expected =
      g_strdup_printf ("cylinder, radius 2.5, area %g", 3 * 16 * 2 * 2.5 * sin (1.0 / 16));
  g_assert_cmpstr (text, ==, expected);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/shape-map/neighbours-differ", test_neighbours_differ);
  g_test_add_func ("/shape-map/section", test_section_has_no_shape);
  g_test_add_func ("/shape-map/radius", test_round_shapes_tell_their_radius);
  return g_test_run ();
}
