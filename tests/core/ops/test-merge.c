/* Parts that are joined, judged by volumes, areas and lengths that are known. */

#include "core/carry/rw-carry.h"
#include "core/geom/rw-simplex.h"
#include "core/mesh/rw-skin.h"
#include "core/ops/merge/rw-attach.h"
#include "core/ops/merge/rw-turn-loads.h"
#include "tests/support/rw-test-snapshot.h"
#include "tests/support/rw-test-tools.h"

#define assert_measure(model, name, value)                                                         \
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, name), value, 1e-8)

/* A face that the parts do not share node for node would count twice. */
static double
skin_area (const RwModel *model)
{
  g_autoptr (GArray) sides = rw_mesh_find_skin (model->mesh);
  double area = 0;
  for (guint i = 0; i < sides->len; i++)
    {
      RwIndex nodes[RW_MAX_SIDE_NODES];
      const RwVec3 *xyz = model->mesh->xyz;
      rw_mesh_side (model->mesh, g_array_index (sides, RwSide, i).cell,
                    g_array_index (sides, RwSide, i).side, nodes);
      area += rw_length (rw_triangle_normal (xyz[nodes[0]], xyz[nodes[1]], xyz[nodes[2]])) / 2;
    }
  return area;
}

static RwModel *
moved (RwModel *model, RwVec3 shift)
{
  RW_FOREACH_NODE (model->mesh, node)
    model->mesh->xyz[node] = rw_add (model->mesh->xyz[node], shift);
  return model;
}

/* Takes @second. */
static RwEdit *
plan_merge (const RwModel *first, RwModel *second, RwJoinSettings settings, GError **error)
{
  g_autoptr (RwModel) part = second;
  RwAttachment attachment = { .join = settings, .under = RW_NONE };
  attachment.join.size = INFINITY;
  attachment.join.seam_name = "SEAM";
  g_autoptr (RwEdit) edit = rw_attach (first, part, &attachment, NULL, error);
  return edit != NULL && rw_carry (edit, first, settings.force, error) ? g_steal_pointer (&edit)
                                                                       : NULL;
}

static RwEdit *
merge (RwModel *first, RwModel *second, RwJoinSettings settings)
{
  g_autoptr (GError) error = NULL;
  RwEdit *edit = plan_merge (first, second, settings, &error);
  g_assert_no_error (error);
  rw_model_apply (first, edit);
  rw_test_assert_valid (first);
  return edit;
}

static void
assert_refused (const RwModel *first, RwModel *second, RwJoinSettings settings, RwError code,
                const char *cause)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (RwEdit) edit = plan_merge (first, second, settings, &error);
  g_assert_null (edit);
  g_assert_error (error, RW_ERROR, (int) code);
  g_assert_nonnull (g_strrstr (error->message, cause));
}

static RwModel *
block_new (int order)
{
  return rw_test_box_new (rw_vec3 (10, 8, 6), 6, 4, 3, order);
}

static RwModel *
brick_new (RwVec3 corner, int order)
{
  return moved (rw_test_box_new (rw_vec3 (5, 3, 4), 4, 2, 3, order), corner);
}

static double
overlap (double low, double length, double end)
{
  return fmin (low + length, end) - fmax (low, 0);
}

/* Sunk in or standing on the top, within it or over its edges, in each pair of orders. */
static void
test_boxes_anywhere (void)
{
  for (int round = 0; round < 12; round++)
    {
      RwVec3 corner = { 0.5 * g_test_rand_int_range (-6, 17), 0.5 * g_test_rand_int_range (-3, 14),
                        round % 3 == 0 ? g_test_rand_double_range (3, 5) : 6 };
      g_test_message ("At %g,%g,%g", corner.x, corner.y, corner.z);
      g_autoptr (RwModel) model = block_new (1 + round % 2);
      g_autofree char *before = rw_test_snapshot (model);
      g_autoptr (RwEdit) edit =
          merge (model, brick_new (corner, 1 + round / 2 % 2), (RwJoinSettings){ .force = TRUE });

      double x = overlap (corner.x, 5, 10), y = overlap (corner.y, 3, 8), z = 6 - corner.z;
      assert_measure (model, "ALL", 480);
      assert_measure (model, "LEFT", 240);
      assert_measure (model, "TOP", 80 - x * y);
      assert_measure (model, "ALL_2", 60 - x * y * z);
      assert_measure (model, "TOP_2", 15);
      g_assert_cmpfloat_with_epsilon (skin_area (model), 376 + 94 - 2 * (x * y + y * z + z * x),
                                      1e-8);
      g_assert_cmpfloat (rw_test_worst_new_quality (model, edit), >=, 0.2);
      rw_test_assert_bottom_is_its_plane (model, 2);
      RW_FOREACH_CELL (model->mesh, cell)
        g_assert_true (
            (model->mesh->cells[cell].kind == rw_mesh_cell_shape (model->mesh, cell)->linear)
            == (round % 2 == 0));

      g_autofree char *after = rw_test_snapshot (model);
      rw_model_revert (model, edit);
      rw_test_assert_snapshot (model, before);
      rw_model_apply (model, edit);
      rw_test_assert_snapshot (model, after);
    }
}

static void
test_gap (void)
{
  for (int overhangs = 0; overhangs < 2; overhangs++)
    {
      g_autoptr (RwModel) model = block_new (1);
      RwVec3 corner = { overhangs ? 7.2 : 1.2, 2.6, 6.1 };
      double covered = 3 * overlap (corner.x, 5, 10);
      assert_refused (model, brick_new (corner, 1), (RwJoinSettings){ 0 }, RW_ERROR_MISSED,
                      "about 0.1 apart");
      assert_refused (model, brick_new (corner, 1), (RwJoinSettings){ .gap = 2 }, RW_ERROR_USAGE,
                      "too wide");
      g_autoptr (RwEdit) edit =
          merge (model, brick_new (corner, 1), (RwJoinSettings){ .gap = 0.15 });
      assert_measure (model, "ALL", 480);
      assert_measure (model, "TOP", 80 - covered);
      /* Past the edge, the underside rises to its old height. */
      g_assert_cmpfloat (rw_test_group_measure (model, "ALL_2"), >, 60 + 0.1 * covered - 1e-8);
      g_assert_cmpfloat (rw_test_group_measure (model, "ALL_2"), <, 60 + 0.1 * 15 + 1e-8);
    }
}

static void
test_slit_is_reported (void)
{
  g_autoptr (RwModel) model = rw_test_sheet_new (10, 8, 5, 4, 1);
  RwModel *tilted = rw_test_sheet_new (4, 8, 2, 4, 1);
  RW_FOREACH_NODE (tilted->mesh, node)
    tilted->mesh->xyz[node].x += 10 + 0.02 * fmax (tilted->mesh->xyz[node].y - 4, 0);
  g_autoptr (RwEdit) edit = merge (model, tilted, (RwJoinSettings){ 0 });
  g_assert_cmpfloat (rw_test_group_measure (model, "SEAM"), <, 6);
  g_assert_nonnull (
      g_strrstr (edit->warnings->pdata[edit->warnings->len - 1], "within 0.08 of each other"));
}

static void
test_pinned_nodes (void)
{
  g_autoptr (RwModel) model = block_new (1);
  assert_refused (model, brick_new (rw_vec3 (2, 2, 4), 1), (RwJoinSettings){ 0 },
                  RW_ERROR_PINNED_NODE, "--force");

  /* A lone node on one of the first part's becomes that; elsewhere on the seam, it stays. */
  g_autoptr (RwEdit) beside =
      merge (model, brick_new (rw_vec3 (10, 0, 0), 1), (RwJoinSettings){ 0 });
  g_autoptr (GArray) corner = rw_test_group_nodes (model, "CORNER_2");
  g_assert_cmpuint (corner->len, ==, 1);
  g_assert_cmpint (rw_index_at (corner, 0), <, beside->first_node);
  rw_test_assert_near (model->mesh->xyz[rw_index_at (corner, 0)], rw_vec3 (10, 0, 0), 0);

  g_autoptr (RwEdit) above =
      merge (model, brick_new (rw_vec3 (1.3, 2.7, 6), 1), (RwJoinSettings){ 0 });
  g_autoptr (GArray) other = rw_test_group_nodes (model, "CORNER_3");
  g_assert_cmpuint (other->len, ==, 1);
  rw_test_assert_near (model->mesh->xyz[rw_index_at (other, 0)], rw_vec3 (1.3, 2.7, 6), 0);
}

static void
test_refusals (void)
{
  g_autoptr (RwModel) model = block_new (1);
  g_autoptr (RwModel) sheet = rw_test_sheet_new (10, 8, 5, 4, 1);
  RwJoinSettings forced = { .force = TRUE };
  assert_refused (model, brick_new (rw_vec3 (0, 0, 9), 1), forced, RW_ERROR_MISSED,
                  "about 3 apart");
  assert_refused (model, brick_new (rw_vec3 (2, 2, 1), 1), forced, RW_ERROR_MISSED, "adds nothing");
  assert_refused (model, block_new (1), forced, RW_ERROR_MISSED, "adds nothing");
  assert_refused (model, brick_new (rw_vec3 (10, 2, 6), 1), forced, RW_ERROR_MISSED,
                  "along a line");
  assert_refused (sheet, rw_test_sheet_new (3, 3, 2, 2, 1), (RwJoinSettings){ .trim = TRUE },
                  RW_ERROR_USAGE, "not closed");
  rw_test_assert_refused (model, "rib at=5,4,6 along=0,0,1 length=4 height=2 thickness=1",
                          RW_ERROR_USAGE, "parallel");
  rw_test_assert_refused (model, "rib at=5,4,6 along=1,0,0 length=4 height=2 thickness=1e-4",
                          RW_ERROR_LIMIT, "too small");
  rw_test_assert_refused (model, "boss at=5,4,16 radius=2 height=1", RW_ERROR_MISSED,
                          "do not touch");
}

static void
test_coplanar_shells (void)
{
  for (int order = 1; order <= 2; order++)
    {
      g_autoptr (RwModel) model = rw_test_sheet_new (10, 8, 5, 4, order);
      g_autoptr (RwEdit) edit =
          merge (model, moved (rw_test_sheet_new (6, 7, 9, 10, 1), rw_vec3 (7.3, 4.6, 0)),
                 (RwJoinSettings){ 0 });
      assert_measure (model, "ALL", 80);
      assert_measure (model, "ALL_2", 42 - 2.7 * 3.4);
      assert_measure (model, "SEAM", 2.7 + 3.4);
      assert_measure (model, "TOP", 10);
      assert_measure (model, "TOP_2", 6);
      g_assert_cmpfloat (rw_test_worst_new_quality (model, edit), >=, 0.4);
    }
}

/* The second's values are kept where it has the field, and continued from the first's where not. */
static void
test_fields (void)
{
  g_autoptr (RwModel) model = block_new (1);
  RwModel *const parts[] = { model, brick_new (rw_vec3 (2.2, 2.6, 6), 1) };
  for (int i = 0; i < 2; i++)
    {
      RwField *field = rw_model_add_field (parts[i], "T", TRUE, 1);
      RW_FOREACH_NODE (parts[i]->mesh, node)
        *rw_field_values (field, node) =
            parts[i]->mesh->xyz[node].x + 5 * i * (parts[i]->mesh->xyz[node].z - 6);
    }
  g_autoptr (RwEdit) edit = merge (model, parts[1], (RwJoinSettings){ 0 });
  RW_FOREACH_NODE (model->mesh, node)
    {
      RwVec3 p = model->mesh->xyz[node];
      g_assert_cmpfloat_with_epsilon (*rw_field_values (model->fields->pdata[0], node),
                                      p.x + 5 * fmax (p.z - 6, 0), 1e-9);
    }
}

static void
test_fields_of_the_second_part_alone (void)
{
  g_autoptr (RwModel) model = block_new (1);
  RwModel *brick = brick_new (rw_vec3 (2.2, 2.6, 6), 1);
  rw_model_add_field (model, "T", TRUE, 3);
  RwField *on_nodes = rw_model_add_field (brick, "T", TRUE, 1),
          *on_cells = rw_model_add_field (brick, "PLY", FALSE, 1);
  RwBox bounds = rw_mesh_bounds (brick->mesh);
  RW_FOREACH_NODE (brick->mesh, node)
    *rw_field_values (on_nodes, node) = rw_dot (brick->mesh->xyz[node], rw_vec3 (1, 2, 3));
  RW_FOREACH_CELL (brick->mesh, cell)
    *rw_field_values (on_cells, cell) = 7;

  g_autoptr (RwEdit) edit = merge (model, brick, (RwJoinSettings){ 0 });
  g_assert_cmpuint (model->fields->len, ==, 3);
  on_nodes = model->fields->pdata[1];
  on_cells = model->fields->pdata[2];
  g_assert_cmpstr (on_nodes->name, ==, "T_2");
  RW_FOREACH_NODE (model->mesh, node)
    {
      RwVec3 p = model->mesh->xyz[node];
      if (rw_distance (rw_vec3 (CLAMP (p.x, bounds.low.x, bounds.high.x),
                                CLAMP (p.y, bounds.low.y, bounds.high.y), fmax (p.z, 6)),
                       p)
          < 1e-9)
        g_assert_cmpfloat_with_epsilon (*rw_field_values (on_nodes, node),
                                        rw_dot (p, rw_vec3 (1, 2, 3)), 1e-9);
      else
        g_assert_false (rw_field_has_value (on_nodes, node));
    }
  RW_FOREACH_CELL (model->mesh, cell)
    if (model->mesh->cells[cell].kind == RW_CELL_TET4)
      {
        RwVec3 p[4];
        rw_mesh_cell_points (model->mesh, cell, p);
        g_assert_cmpint (*rw_field_values (on_cells, cell) == 7, ==,
                         p[0].z + p[1].z + p[2].z + p[3].z > 24);
      }
  rw_model_revert (model, edit);
  g_assert_cmpuint (model->fields->len, ==, 1);
}

static void
test_turned_traction (void)
{
  g_autoptr (RwModel) model = block_new (1);
  memcpy (rw_analysis_add_condition (model->analysis, RW_CONDITION_TRACTION, "Drag", 0)->values,
          (double[]){ 5, 0, 2 }, 3 * sizeof (double));
  rw_turn_loads (model, &(RwPose){ .axes = { { 0.6, 0.8, 0 }, { -0.8, 0.6, 0 }, { 0, 0, 1 } } });
  const double *values = rw_analysis_condition (model->analysis, 0)->values;
  g_assert_cmpfloat (rw_distance (rw_vec3 (values[0], values[1], values[2]), rw_vec3 (3, 4, 2)), <,
                     1e-12);
  g_assert_cmpuint (model->warnings->len, ==, 0);
}

static void
test_features_on_a_solid (void)
{
  g_autoptr (RwModel) model = block_new (2);
  g_autoptr (RwEdit) rib =
      rw_test_apply_tool (model, "rib at=5,2.2,6 along=4,1,0 length=7 height=3 thickness=1");
  assert_measure (model, "RIB", 21);
  assert_measure (model, "ALL", 501);
  assert_measure (model, "RIB_SEAM", 16);
  assert_measure (model, "RIB_SKIN", 7 + 16 * 3);
  assert_measure (model, "TOP", 73);

  g_autoptr (RwEdit) plate =
      rw_test_apply_tool (model, "plate at=10,4,3 along=0,1,0 length=8 width=4 thickness=1");
  assert_measure (model, "PLATE", 32);

  g_autoptr (RwEdit) boss = rw_test_apply_tool (model, "boss at=3,5.6,6 radius=1.5 height=2");
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "BOSS"), G_PI * 4.5, 0.3);
  g_autoptr (GArray) rim = rw_test_group_nodes (model, "BOSS_SEAM");
  RW_FOREACH_INDEX (rim, node)
    g_assert_cmpfloat_with_epsilon (rw_distance (model->mesh->xyz[node], rw_vec3 (3, 5.6, 6)), 1.5,
                                    1e-8);
}

/* On a curved face, the foot reaches down all round, and ends on the true cylinder. */
static void
test_rib_on_a_boss (void)
{
  g_autoptr (RwModel) model = block_new (1);
  g_autoptr (RwEdit) boss = rw_test_apply_tool (model, "boss at=5,4,6 radius=3 height=5");
  g_autoptr (RwEdit) rib = rw_test_apply_tool (
      model, "rib at=8,4,9 axis=1,0,0 along=0,1,0 length=3 height=2 thickness=1");
  g_autoptr (GArray) seam = rw_test_group_nodes (model, "RIB_SEAM");
  RW_FOREACH_INDEX (seam, node)
    g_assert_cmpfloat_with_epsilon (
        hypot (model->mesh->xyz[node].x - 5, model->mesh->xyz[node].y - 4), 3, 1e-7);
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "RIB_SEAM"), 2 * G_PI + 2, 0.03);
}

static void
test_features_on_a_shell (void)
{
  g_autoptr (RwModel) model = rw_test_sheet_new (10, 8, 6, 4, 1);
  g_autoptr (RwEdit) rib =
      rw_test_apply_tool (model, "rib at=5,2.2,0 along=4,1,0 length=7 height=3 thickness=0.1");
  assert_measure (model, "RIB", 21);
  assert_measure (model, "RIB_SEAM", 7);
  g_autoptr (RwEdit) plate =
      rw_test_apply_tool (model, "plate at=11,6,0 along=1,0,0 length=4 width=3 thickness=0.1");
  assert_measure (model, "PLATE", 9);
  assert_measure (model, "PLATE_SEAM", 3);
  g_autoptr (RwEdit) tube = rw_test_apply_tool (model, "boss at=3,5.6,0 radius=1.5 height=2");
  g_assert_cmpfloat_with_epsilon (rw_test_group_measure (model, "BOSS"), 6 * G_PI, 0.1);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/merge/boxes-anywhere", test_boxes_anywhere);
  g_test_add_func ("/merge/gap", test_gap);
  g_test_add_func ("/merge/slit-is-reported", test_slit_is_reported);
  g_test_add_func ("/merge/pinned-nodes", test_pinned_nodes);
  g_test_add_func ("/merge/refusals", test_refusals);
  g_test_add_func ("/merge/coplanar-shells", test_coplanar_shells);
  g_test_add_func ("/merge/fields", test_fields);
  g_test_add_func ("/merge/fields-of-the-second-part-alone", test_fields_of_the_second_part_alone);
  g_test_add_func ("/merge/turned-traction", test_turned_traction);
  g_test_add_func ("/merge/features-on-a-solid", test_features_on_a_solid);
  g_test_add_func ("/merge/rib-on-a-boss", test_rib_on_a_boss);
  g_test_add_func ("/merge/features-on-a-shell", test_features_on_a_shell);
  return g_test_run ();
}
