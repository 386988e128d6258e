#include "core/geom/rw-simplex.h"
#include "core/mesh/rw-measure.h"
#include "render/rw-scene.h"
#include "tests/support/rw-test-models.h"

static const RwLook plain_look = { .isolated_group = RW_NONE };

static RwVec3
widen (const float position[3])
{
  return rw_vec3 (position[0], position[1], position[2]);
}

typedef struct
{
  double area, volume;
} Sums;

static const RwDrawing *
part_of (const RwScene *scene, guint index)
{
  return ((const RwPiece *) scene->pieces->pdata[index])->drawing;
}

static void
add_triangles (Sums *sums, const RwDrawing *drawing, const RwColour *colour)
{
  const RwFaceVertex *vertices = (const RwFaceVertex *) drawing->face_vertices->data;
  const guint32 *corners = (const guint32 *) drawing->triangles->data;
  for (guint i = 0; i < drawing->triangles->len; i += 3)
    {
      if (colour != NULL && memcmp (colour, &vertices[corners[i]].colour, sizeof *colour) != 0)
        continue;
      RwVec3 a = widen (vertices[corners[i]].position);
      RwVec3 normal = rw_triangle_normal (a, widen (vertices[corners[i + 1]].position),
                                          widen (vertices[corners[i + 2]].position));
      sums->area += rw_length (normal) / 2;
      sums->volume += rw_dot (a, normal) / 6;
    }
}

/* Over the triangles that go to the GPU: those of one colour, or with NULL all. */
static Sums
sum_triangles (const RwScene *scene, const RwColour *colour)
{
  Sums sums = { 0 };
  for (guint part = 0; part < scene->pieces->len; part++)
    add_triangles (&sums, part_of (scene, part), colour);
  return sums;
}

static double
area_of_group (const RwScene *scene, const RwModel *model, const char *name)
{
  int group = rw_test_group (model, name);
  return sum_triangles (scene, &g_array_index (scene->swatches, RwSwatch, group).colour).area;
}

static double
length_of_lines (const RwScene *scene, int *n_dots)
{
  double total = 0;
  *n_dots = 0;
  for (guint part = 0; part < scene->pieces->len; part++)
    for (guint i = 0; i < part_of (scene, part)->line_vertices->len; i += 2)
      {
        const RwLineVertex *ends =
            (const RwLineVertex *) part_of (scene, part)->line_vertices->data;
        double length = rw_distance (widen (ends[i].position), widen (ends[i + 1].position));
        total += length;
        *n_dots += length == 0;
      }
  return total;
}

static void
test_box_shows_skin_edges_and_groups (gconstpointer order)
{
  int n = GPOINTER_TO_INT (order), n_dots;
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (4, 3, 2), 4, 5, 6, n);
  g_autoptr (RwScene) scene = rw_scene_new (model, &plain_look);
  g_assert_cmpfloat_with_epsilon (sum_triangles (scene, NULL).area, 2 * (12 + 8 + 6), 1e-4);
  g_assert_cmpfloat_with_epsilon (area_of_group (scene, model, "TOP"), 12, 1e-4);
  g_assert_cmpfloat_with_epsilon (area_of_group (scene, model, "LEFT"), 6 + 6 + 2 * 4, 1e-4);
  g_assert_cmpfloat_with_epsilon (length_of_lines (scene, &n_dots), 4 * (4 + 3 + 2), 1e-4);
  g_assert_cmpint (n_dots, ==, (4 * n + 1) * (5 * n + 1));
}

/* By the divergence theorem, a closed surface of whole cells holds just their volume. */
static void
test_section_encloses_whole_cells (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (1, 1, 1), 5, 6, 7, 1);
  for (int trial = 0; trial < 30; trial++)
    {
      RwLook look = plain_look;
      look.section =
          (RwSection){ TRUE, rw_add (rw_vec3 (0.5, 0.5, 0.5), rw_test_random_point (0.4)),
                       rw_unit (rw_test_random_point (1)) };
      int n_kept = 0;
      RW_FOREACH_CELL (model->mesh, cell)
        {
          RwVec3 p[4];
          if (model->mesh->cells[cell].kind != RW_CELL_TET4)
            continue;
          rw_mesh_cell_points (model->mesh, cell, p);
          RwVec3 centre = rw_lerp (rw_lerp (p[0], p[1], 0.5), rw_lerp (p[2], p[3], 0.5), 0.5);
          n_kept += rw_dot (rw_sub (centre, look.section.point), look.section.normal) < 0;
        }
      g_autoptr (RwScene) scene = rw_scene_new (model, &look);
      g_assert_cmpfloat_with_epsilon (sum_triangles (scene, NULL).volume,
                                      n_kept / (6.0 * 5 * 6 * 7), 1e-5);
    }
}

static void
test_hide_and_isolate (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (5, 3, 2), 5, 3, 2, 1);
  int left = rw_test_group (model, "LEFT"), top = rw_test_group (model, "TOP");
  g_autoptr (GArray) hidden = g_array_new (FALSE, FALSE, sizeof (int));
  g_array_append_val (hidden, left);
  RwLook look = { .hidden_groups = hidden, .isolated_group = RW_NONE };
  g_autoptr (RwScene) without_left = rw_scene_new (model, &look);
  g_assert_cmpfloat_with_epsilon (sum_triangles (without_left, NULL).volume, 3 * 3 * 2, 1e-4);
  g_assert_cmpfloat_with_epsilon (area_of_group (without_left, model, "TOP"), 3 * 3, 1e-4);

  /* A hidden face group leaves the material under it. */
  g_array_index (hidden, int, 0) = top;
  g_autoptr (RwScene) without_top = rw_scene_new (model, &look);
  g_assert_cmpfloat_with_epsilon (sum_triangles (without_top, NULL).volume, 5 * 3 * 2, 1e-4);
  g_assert_cmpfloat (area_of_group (without_top, model, "TOP"), ==, 0);

  g_autoptr (RwScene) only_left = rw_scene_new (model, &(RwLook){ .isolated_group = left });
  g_assert_cmpfloat_with_epsilon (sum_triangles (only_left, NULL).volume, 2 * 3 * 2, 1e-4);
  rw_test_assert_near (only_left->focus.high, rw_vec3 (2, 3, 2), 1e-12);
  g_autoptr (RwScene) only_top = rw_scene_new (model, &(RwLook){ .isolated_group = top });
  g_assert_cmpfloat_with_epsilon (sum_triangles (only_top, NULL).area, 5 * 3, 1e-4);
}

static RwModel *
one_cell_model (RwCellKind kind, const RwVec3 *points, const RwIndex *nodes)
{
  RwModel *model = rw_model_new ();
  for (int i = 0; i < rw_cell_shapes[kind].n_nodes; i++)
    rw_mesh_add_node (model->mesh, points[i], i + 1, 0);
  rw_mesh_add_cell (model->mesh, (RwCell){ .number = 1, .kind = kind }, nodes);
  rw_model_finish (model);
  return model;
}

static void
test_every_kind_of_cell (void)
{
  RwIndex nodes[RW_MAX_CELL_NODES];
  for (int i = 0; i < RW_MAX_CELL_NODES; i++)
    nodes[i] = i;
  for (RwCellKind kind = 0; kind < RW_CELL_OTHER; kind++)
    {
      const RwCellShape *shape = &rw_cell_shapes[kind];
      RwVec3 points[RW_MAX_CELL_NODES];
      rw_test_regular_cell (kind, points);
      g_autoptr (RwModel) model = one_cell_model (kind, points, nodes);
      g_autoptr (RwScene) scene = rw_scene_new (model, &plain_look);
      Sums sums = sum_triangles (scene, NULL);
      int n_dots;
      g_assert_cmpfloat_with_epsilon (length_of_lines (scene, &n_dots), shape->n_edges, 1e-5);
      g_assert_cmpint (n_dots, ==, kind == RW_CELL_POINT);
      if (shape->dimension >= 2)
        g_assert_cmpfloat_with_epsilon (shape->dimension == 3 ? sums.volume : sums.area,
                                        rw_cell_measure (kind, points), 1e-5);
    }
}

static void
test_collapsed_hexahedron (void)
{
  RwVec3 points[RW_MAX_CELL_NODES];
  rw_test_regular_cell (RW_CELL_HEX8, points);
  g_autoptr (RwModel) model =
      one_cell_model (RW_CELL_HEX8, points, (RwIndex[]){ 0, 1, 2, 2, 4, 5, 6, 6 });
  g_autoptr (RwScene) scene = rw_scene_new (model, &plain_look);
  g_assert_cmpfloat_with_epsilon (sum_triangles (scene, NULL).area, 3 + G_SQRT2, 1e-5);
}

/* Every quadratic face holds a quadratic surface exactly. */
static void
test_patches_interpolate (void)
{
  static const RwCellKind kinds[] = { RW_CELL_TRI6, RW_CELL_QUAD8, RW_CELL_QUAD9 };
  for (gsize k = 0; k < G_N_ELEMENTS (kinds); k++)
    {
      RwVec3 points[RW_MAX_CELL_NODES], factors = rw_test_random_point (1);
      RwFacePatch patch = { .kind = kinds[k] };
      rw_test_regular_cell (patch.kind, points);
      for (int i = 0; i < rw_cell_shapes[patch.kind].n_nodes; i++)
        {
          RwVec3 p = points[i];
          patch.points[i] = p;
          patch.points[i].z = rw_dot (factors, rw_vec3 (p.x * p.x, p.x * p.y, p.y * p.y));
        }
      RwVec3 p = rw_patch_point (&patch, (RwFacePlace){ 0.21, 0.37 });
      g_assert_true (rw_patch_is_curved (&patch));
      g_assert_cmpfloat_with_epsilon (
          p.z, rw_dot (factors, rw_vec3 (p.x * p.x, p.x * p.y, p.y * p.y)), 1e-12);
    }
}

static RwColour
paint_by_height (const RwModel *model, RwIndex node, gconstpointer unused G_GNUC_UNUSED)
{
  return (RwColour){ (guint8) lround (200 * model->mesh->xyz[node].z), 0, 0, 255 };
}

static void
test_colours_by_node (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (1, 1, 1), 2, 2, 4, 2);
  RwLook look = { .isolated_group = RW_NONE, .paint_node = paint_by_height };
  g_autoptr (RwScene) scene = rw_scene_new (model, &look);
  g_assert_cmpuint (part_of (scene, 0)->face_vertices->len, >, 0);
  for (guint i = 0; i < part_of (scene, 0)->face_vertices->len; i++)
    {
      const RwFaceVertex *vertex =
          &g_array_index (part_of (scene, 0)->face_vertices, RwFaceVertex, i);
      g_assert_cmpfloat_with_epsilon (vertex->colour.red, 200 * (vertex->position[2] + 0.5), 1);
    }
}

static void
test_groups_have_distinct_colours (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (1, 1, 1), 2, 2, 2, 1);
  for (int i = 0; i < 80; i++)
    rw_groups_add (model->groups, "MORE", i % 2 == 0 ? RW_GROUP_CELLS : RW_GROUP_SIDES, 3 - i % 2);
  g_autoptr (GArray) swatches = rw_swatches_new (model);
  for (guint i = 0; i < swatches->len; i++)
    for (guint j = 0; j < i; j++)
      g_assert_true (memcmp (&g_array_index (swatches, RwSwatch, i).colour,
                             &g_array_index (swatches, RwSwatch, j).colour, sizeof (RwColour))
                     != 0);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_data_func ("/scene/linear", GINT_TO_POINTER (1), test_box_shows_skin_edges_and_groups);
  g_test_add_data_func ("/scene/quadratic", GINT_TO_POINTER (2),
                        test_box_shows_skin_edges_and_groups);
  g_test_add_func ("/scene/section", test_section_encloses_whole_cells);
  g_test_add_func ("/scene/hide-and-isolate", test_hide_and_isolate);
  g_test_add_func ("/scene/every-kind", test_every_kind_of_cell);
  g_test_add_func ("/scene/collapsed-hexahedron", test_collapsed_hexahedron);
  g_test_add_func ("/scene/patches", test_patches_interpolate);
  g_test_add_func ("/scene/colours-by-node", test_colours_by_node);
  g_test_add_func ("/scene/distinct-colours", test_groups_have_distinct_colours);
  return g_test_run ();
}
