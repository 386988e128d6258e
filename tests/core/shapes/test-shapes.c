#include "core/shapes/rw-borders.h"
#include "tests/support/rw-test-models.h"

/* Takes the unit square or cube to a shape. */
typedef RwVec3 (*Map) (RwVec3 p);

static RwModel *
mapped (RwModel *model, Map map)
{
  RW_FOREACH_NODE (model->mesh, node)
    model->mesh->xyz[node] = map (model->mesh->xyz[node]);
  rw_model_finish (model);
  return model;
}

static int
patch_of_cell (const RwShapes *shapes, const RwModel *model, RwIndex cell)
{
  return rw_shapes_find_patch (shapes, rw_mesh_cell_nodes (model->mesh, cell),
                               rw_mesh_cell_shape (model->mesh, cell)->n_corners);
}

static int
count_kind (const RwShapes *shapes, RwSurfaceKind kind)
{
  int count = 0;
  for (int i = 0; i < rw_shapes_count (shapes); i++)
    count += rw_shapes_surface (shapes, i)->kind == kind;
  return count;
}

static RwIndex
nearest_node (const RwModel *model, RwVec3 p)
{
  RwIndex best = 0;
  RW_FOREACH_NODE (model->mesh, node)
    if (rw_distance (model->mesh->xyz[node], p) < rw_distance (model->mesh->xyz[best], p))
      best = node;
  return best;
}

static void
test_box_of_two_materials (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (4, 3, 2), 4, 3, 2, 2);
  g_autoptr (RwShapes) shapes = rw_shapes_new (model, NULL, 0);
  g_autoptr (RwBorders) borders = rw_borders_new (shapes);
  g_assert_cmpint (rw_shapes_count (shapes), ==, 7);
  g_assert_cmpint (count_kind (shapes, RW_SURFACE_PLANE), ==, 7);
  double area = 0;
  for (int i = 0; i < 7; i++)
    area += rw_shapes_area (shapes, i);
  g_assert_cmpfloat_with_epsilon (area, 2 * (12 + 8 + 6) + 6, 1e-12);
  g_assert_cmpfloat_with_epsilon (rw_borders_length (borders, RW_BORDER_SHARP), 4 * 9 + 10, 1e-12);

  RwIndex origin = nearest_node (model, rw_vec3 (0, 0, 0));
  g_assert_true (rw_shapes_is_sharp (shapes, origin, nearest_node (model, rw_vec3 (1, 0, 0))));
  g_assert_false (rw_shapes_is_sharp (shapes, nearest_node (model, rw_vec3 (1, 0, 0)),
                                      nearest_node (model, rw_vec3 (1, 1, 0))));
}

/* A third of a pipe of radii 2 and 3. */
static RwVec3
pipe_sector (RwVec3 p)
{
  return rw_vec3 ((2 + p.x) * cos (2 * p.y), (2 + p.x) * sin (2 * p.y), 3 * p.z);
}

static void
test_true_middles (void)
{
  g_autoptr (RwModel) model = mapped (rw_test_box_new (rw_vec3 (1, 1, 1), 2, 6, 3, 1), pipe_sector);
  g_autoptr (RwShapes) shapes = rw_shapes_new (model, NULL, 0);
  g_autoptr (RwBorders) borders = rw_borders_new (shapes);
  g_assert_cmpint (count_kind (shapes, RW_SURFACE_CYLINDER), ==, 3);
  g_assert_cmpint (count_kind (shapes, RW_SURFACE_PLANE), ==, 4);

  const RwMesh *mesh = model->mesh;
  RW_FOREACH_CELL (mesh, cell)
    for (int i = 0; i < rw_mesh_cell_shape (mesh, cell)->n_edges; i++)
      {
        const guint8 *ends = rw_mesh_cell_shape (mesh, cell)->edges[i];
        RwIndex a = rw_mesh_cell_nodes (mesh, cell)[ends[0]],
                b = rw_mesh_cell_nodes (mesh, cell)[ends[1]];
        RwVec3 expected = rw_lerp (mesh->xyz[a], mesh->xyz[b], 0.5);
        double radius = hypot (mesh->xyz[a].x, mesh->xyz[a].y),
               out = radius / hypot (expected.x, expected.y);
        if (fabs (radius - hypot (mesh->xyz[b].x, mesh->xyz[b].y)) < 0.1)
          expected = rw_vec3 (out * expected.x, out * expected.y, expected.z);
        rw_test_assert_near (rw_borders_middle (borders, a, b), expected, 1e-10);
      }
}

static void
test_local_look_agrees_with_the_whole (void)
{
  g_autoptr (RwModel) model =
      mapped (rw_test_box_new (rw_vec3 (1, 1, 1), 4, 24, 16, 1), pipe_sector);
  g_autoptr (RwShapes) whole = rw_shapes_new (model, NULL, 0);
  int n_compared = 0;
  for (int trial = 0; trial < 200; trial++)
    {
      RwIndex node = g_test_rand_int_range (0, model->mesh->n_nodes);
      g_autoptr (RwShapes) local = rw_shapes_new (model, &node, 1);
      RW_FOREACH_AROUND (model->mesh, node, cell)
        for (int side = 0; rw_mesh_cell_shape (model->mesh, cell)->dimension == 3 && side < 4;
             side++)
          {
            RwIndex face[RW_MAX_SIDE_NODES];
            rw_mesh_side (model->mesh, cell, side, face);
            int patch = rw_shapes_find_patch (whole, face, 3),
                own = rw_shapes_find_patch (local, face, 3);
            if (patch == RW_NONE || (face[0] != node && face[1] != node && face[2] != node))
              continue;
            g_assert_cmpint (own, !=, RW_NONE);
            RwVec3 p = rw_add (model->mesh->xyz[node], rw_test_random_point (0.5));
            rw_test_assert_near (rw_surface_project (rw_shapes_surface (local, own), p),
                                 rw_surface_project (rw_shapes_surface (whole, patch), p), 1e-9);
            g_assert_cmpint (rw_shapes_is_sharp (local, face[0], face[1]), ==,
                             rw_shapes_is_sharp (whole, face[0], face[1]));
            n_compared++;
          }
    }
  g_assert_cmpint (n_compared, >, 300);
}

/* Cells shrink a thousandfold towards one corner of a cone. */
static RwVec3
graded_cone (RwVec3 p)
{
  double angle = pow (p.x, 3.5), height = pow (p.y, 3.5), radius = 2 + height / 2;
  return rw_vec3 (radius * cos (angle), radius * sin (angle), height);
}

static void
test_graded_mesh (void)
{
  g_autoptr (RwModel) model = mapped (rw_test_sheet_new (1, 1, 12, 12, 1), graded_cone);
  g_autoptr (RwShapes) shapes = rw_shapes_new (model, NULL, 0);
  g_assert_cmpint (rw_shapes_count (shapes), ==, 1);
  g_assert_cmpint (rw_shapes_surface (shapes, 0)->kind, ==, RW_SURFACE_CONE);
  g_assert_cmpfloat_with_epsilon (rw_shapes_surface (shapes, 0)->half_angle, atan (0.5), 1e-9);
}

/* Chord middles, quarter points, and nodes pulled part of the way back to their chords. */
static void
test_middles_off_the_surface (void)
{
  for (int variant = 0; variant < 3; variant++)
    {
      g_autoptr (RwModel) model =
          mapped (rw_test_box_new (rw_vec3 (1, 1, 1), 2, 8, 6, 2), pipe_sector);
      RwMesh *mesh = model->mesh;
      for (RwIndex cell = 0; cell < mesh->n_cells; cell += variant == 2 ? 17 : 1)
        for (int i = 0; i < rw_mesh_cell_shape (mesh, cell)->n_edges; i++)
          {
            const RwCellShape *shape = rw_mesh_cell_shape (mesh, cell);
            const RwIndex *nodes = rw_mesh_cell_nodes (mesh, cell);
            RwVec3 *middle = &mesh->xyz[nodes[shape->n_corners + i]];
            RwVec3 chord =
                rw_lerp (mesh->xyz[nodes[shape->edges[i][0]]], mesh->xyz[nodes[shape->edges[i][1]]],
                         variant == 1 ? 0.25 : 0.5);
            *middle = rw_lerp (*middle, chord, variant == 2 ? 0.5 : 1);
          }
      g_autoptr (RwShapes) shapes = rw_shapes_new (model, NULL, 0);
      g_assert_cmpint (rw_shapes_count (shapes), ==, 7);
      g_assert_cmpint (count_kind (shapes, RW_SURFACE_CYLINDER), ==, 3);
    }
}

/* The nodes of the pipe's ends miss it by a thousandth of a cell, as those on CAD edges do. */
static RwVec3
pipe_with_loose_rims (RwVec3 p)
{
  double miss = p.y == 0 || p.y == 1 ? 2e-4 * sin (40 * p.x) : 0;
  return pipe_sector (rw_vec3 (miss, p.x, p.y));
}

static void
test_inexact_rims (void)
{
  g_autoptr (RwModel) model = mapped (rw_test_sheet_new (1, 1, 20, 14, 1), pipe_with_loose_rims);
  g_autoptr (RwShapes) shapes = rw_shapes_new (model, NULL, 0);
  g_assert_cmpint (rw_shapes_count (shapes), ==, 1);
  g_assert_cmpint (rw_shapes_surface (shapes, 0)->kind, ==, RW_SURFACE_CYLINDER);
  g_assert_cmpfloat_with_epsilon (rw_shapes_surface (shapes, 0)->radius, 2, 1e-9);
}

static RwVec3
pipe_in_five_digit_floats (RwVec3 p)
{
  RwVec3 q = rw_scale (pipe_sector (p), 1e4);
  return rw_vec3 ((float) (round (q.x) / 1e4), (float) (round (q.y) / 1e4),
                  (float) (round (q.z) / 1e4));
}

static void
test_printed_then_stored_as_floats (void)
{
  g_autoptr (RwModel) model =
      mapped (rw_test_box_new (rw_vec3 (1, 1, 1), 4, 50, 21, 1), pipe_in_five_digit_floats);
  g_autoptr (RwShapes) shapes = rw_shapes_new (model, NULL, 0);
  g_assert_cmpint (rw_shapes_count (shapes), ==, 7);
  g_assert_cmpint (count_kind (shapes, RW_SURFACE_CYLINDER), ==, 3);
}

/* A lattice puts many nodes on spheres and cylinders by chance. */
static void
test_jagged_sets_of_a_lattice (void)
{
  for (int trial = 0; trial < 12; trial++)
    {
      g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (7, 7, 7), 7, 7, 7, 1);
      RwMesh *mesh = model->mesh;
      RwLabel inside = rw_label_with (model->groups, 0, rw_test_group (model, "LEFT"));
      RwVec3 centre = rw_add (rw_vec3 (3.5, 3.5, 3.5), rw_test_random_point (1));
      double radius = g_test_rand_double_range (1, 3.5);
      RW_FOREACH_CELL (mesh, cell)
        {
          RwVec3 mean = { 0 };
          for (int i = 0; i < mesh->cells[cell].n_nodes; i++)
            mean = rw_add_scaled (mean, mesh->xyz[rw_mesh_cell_nodes (mesh, cell)[i]],
                                  1.0 / mesh->cells[cell].n_nodes);
          mesh->cells[cell].label = rw_distance (mean, centre) < radius ? inside : 0;
        }
      rw_model_finish (model);
      g_autoptr (RwShapes) shapes = rw_shapes_new (model, NULL, 0);
      g_assert_cmpint (rw_shapes_count (shapes), >, 12);
      g_assert_cmpint (count_kind (shapes, RW_SURFACE_PLANE), ==, rw_shapes_count (shapes));
    }
}

/* Both halves lie on one plane, as the lips of a crack do. */
static RwVec3
folded (RwVec3 p)
{
  return rw_vec3 (fabs (p.x - 0.5), p.y, 0);
}

static void
test_coincident_lips (void)
{
  g_autoptr (RwModel) model = mapped (rw_test_sheet_new (1, 1, 8, 4, 1), folded);
  g_autoptr (RwShapes) shapes = rw_shapes_new (model, NULL, 0);
  g_autoptr (RwBorders) borders = rw_borders_new (shapes);
  g_assert_cmpint (rw_shapes_count (shapes), ==, 2);
  g_assert_cmpfloat_with_epsilon (rw_borders_length (borders, RW_BORDER_SHARP), 1, 1e-12);
  g_assert_cmpfloat_with_epsilon (rw_borders_length (borders, RW_BORDER_FREE), 4, 1e-12);
}

static RwVec3
wavy (RwVec3 p)
{
  return rw_vec3 (p.x, p.y, 0.1 * sin (4 * p.x + 1) * cos (3 * p.y + p.x));
}

static void
check_freeform (int order, double error)
{
  g_autoptr (RwModel) model = mapped (rw_test_sheet_new (1, 1, 12, 12, order), wavy);
  g_autoptr (RwShapes) shapes = rw_shapes_new (model, NULL, 0);
  g_assert_cmpint (rw_shapes_count (shapes), ==, 1);
  const RwSurface *surface = rw_shapes_surface (shapes, 0);
  g_assert_cmpint (surface->kind, ==, RW_SURFACE_FREEFORM);
  RW_FOREACH_NODE (model->mesh, node)
    g_assert_cmpfloat_with_epsilon (rw_surface_distance (surface, model->mesh->xyz[node], NULL), 0,
                                    order == 1 ? 1e-12 : 2e-5);

  RwVec3 up;
  rw_surface_distance (surface, rw_vec3 (0.5, 0.5, 0), &up);
  for (int i = 0; i < 2000; i++)
    {
      RwVec3 truth = wavy (rw_add (rw_vec3 (0.5, 0.5, 0), rw_test_random_point (0.48)));
      g_assert_cmpfloat_with_epsilon (rw_surface_distance (surface, truth, NULL), 0, error);

      double lift = i % 2 == 0 ? 0.03 : -0.03;
      RwVec3 p = rw_add (truth, rw_vec3 (0, 0, lift)), met = p;
      g_assert_cmpfloat (rw_surface_distance (surface, p, NULL) * lift * up.z, >, 0);
      g_assert_cmpfloat_with_epsilon (
          rw_surface_distance (surface, rw_surface_project (surface, p), NULL), 0, 1e-10);

      RwSurface wall = rw_surface_plane (p, rw_vec3 (1, 1, 0.3));
      g_assert_true (rw_surface_meet (surface, &wall, 0.1, &met, NULL));
      g_assert_cmpfloat_with_epsilon (met.z, wavy (met).z, 2 * error);
    }

  /* Past its border it goes on along the tangent plane. */
  RwVec3 edge = wavy (rw_vec3 (1, 0.5, 0)),
         slope = rw_unit (rw_sub (wavy (rw_vec3 (1 + 1e-6, 0.5, 0)), edge));
  g_assert_cmpfloat_with_epsilon (
      rw_surface_distance (surface, rw_add_scaled (edge, slope, 0.1), NULL), 0, 0.005);
}

/* The flat facets are up to 3.5e-3 off. */
static void
test_linear_freeform (void)
{
  check_freeform (1, 5e-4);
}

static void
test_quadratic_freeform (void)
{
  check_freeform (2, 2e-4);
}

/* A ridge along x = 1/2 that dies away at y = 1/2. */
static RwVec3
fading_ridge (RwVec3 p)
{
  return rw_add (wavy (p), rw_vec3 (0, 0, -4 * fabs (p.x - 0.5) * pow (MAX (p.y - 0.5, 0), 2)));
}

static void
test_crease_ends_inside_a_patch (void)
{
  g_autoptr (RwModel) model = mapped (rw_test_sheet_new (1, 1, 20, 20, 1), fading_ridge);
  g_autoptr (RwShapes) shapes = rw_shapes_new (model, NULL, 0);
  g_assert_cmpint (rw_shapes_count (shapes), ==, 1);
  for (int i = 0; i < 20; i++)
    {
      RwIndex a = nearest_node (model, fading_ridge (rw_vec3 (0.5, i / 20.0, 0)));
      RwIndex b = nearest_node (model, fading_ridge (rw_vec3 (0.5, (i + 1) / 20.0, 0)));
      if (i < 10 || i > 16)
        g_assert_cmpint (rw_shapes_is_sharp (shapes, a, b), ==, i > 16);
    }
}

/* Triangles and quadrilaterals on few places: collapsed, doubled, folded and branching. */
static void
test_degenerate_cells (void)
{
  for (int trial = 0; trial < 400; trial++)
    {
      g_autoptr (RwModel) model = rw_model_new ();
      for (int i = 1; i <= 12; i++)
        {
          RwVec3 p = rw_test_random_point (1.4);
          rw_mesh_add_node (model->mesh, trial % 2 == 0 ? p : rw_vec3 (round (p.x), round (p.y), 0),
                            i, 0);
        }
      for (int i = 1; i <= trial % 40; i++)
        {
          RwIndex nodes[9];
          for (int k = 0; k < 9; k++)
            nodes[k] = g_test_rand_int_range (0, 12);
          rw_mesh_add_cell (
              model->mesh,
              (RwCell){ .number = i,
                        .kind = g_test_rand_int_range (RW_CELL_TRI3, RW_CELL_TET4 + 1) },
              nodes);
        }
      rw_model_finish (model);
      g_autoptr (RwShapes) shapes = rw_shapes_new (model, NULL, 0);
      g_autoptr (RwBorders) borders = rw_borders_new (shapes);
      RW_FOREACH_CELL (model->mesh, cell)
        {
          const RwIndex *nodes = rw_mesh_cell_nodes (model->mesh, cell);
          g_assert_true (isfinite (rw_length (rw_borders_middle (borders, nodes[0], nodes[1]))));
          if (model->mesh->cells[cell].kind == RW_CELL_TRI3 && nodes[0] != nodes[1]
              && nodes[1] != nodes[2] && nodes[0] != nodes[2])
            g_assert_cmpint (patch_of_cell (shapes, model, cell), !=, RW_NONE);
        }
    }
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/shapes/box-of-two-materials", test_box_of_two_materials);
  g_test_add_func ("/shapes/true-middles", test_true_middles);
  g_test_add_func ("/shapes/local-look-agrees-with-the-whole",
                   test_local_look_agrees_with_the_whole);
  g_test_add_func ("/shapes/graded-mesh", test_graded_mesh);
  g_test_add_func ("/shapes/middles-off-the-surface", test_middles_off_the_surface);
  g_test_add_func ("/shapes/inexact-rims", test_inexact_rims);
  g_test_add_func ("/shapes/printed-then-stored-as-floats", test_printed_then_stored_as_floats);
  g_test_add_func ("/shapes/jagged-sets-of-a-lattice", test_jagged_sets_of_a_lattice);
  g_test_add_func ("/shapes/coincident-lips", test_coincident_lips);
  g_test_add_func ("/shapes/linear-freeform", test_linear_freeform);
  g_test_add_func ("/shapes/quadratic-freeform", test_quadratic_freeform);
  g_test_add_func ("/shapes/crease-ends-inside-a-patch", test_crease_ends_inside_a_patch);
  g_test_add_func ("/shapes/degenerate-cells", test_degenerate_cells);
  return g_test_run ();
}
