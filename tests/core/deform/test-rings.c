#include "core/mesh/rw-quality.h"
#include "tests/support/rw-test-tools.h"

static RwEdit *
round_edge (RwModel *model, const char *edge, int rings)
{
  g_autofree char *words = g_strdup_printf ("fillet edge=%s rings=%d", edge, rings);
  return rw_test_apply_tool (model, words);
}

/* The edge at y = 0, z = 6 runs through the border of LEFT, at x = 2. */
static void
test_rings_grow_and_keep_borders (gconstpointer order)
{
  double volume = 4 * 36, area = 0;
  for (int rings = 1; rings <= 4; rings++)
    {
      g_autoptr (RwModel) model =
          rw_test_box_new (rw_vec3 (4, 6, 6), 4, 6, 6, GPOINTER_TO_INT (order));
      g_autoptr (RwEdit) edit = round_edge (model, "1,0,6", rings);
      g_assert_cmpfloat (rw_test_group_measure (model, "ALL"), <, volume);
      g_assert_cmpfloat (rw_test_group_measure (model, "FILLET"), >, area);
      volume = rw_test_group_measure (model, "ALL");
      area = rw_test_group_measure (model, "FILLET");
      g_assert_cmpfloat (area, <, 2 * rings * 4);
      g_assert_cmpfloat (area, >, G_PI / 2 * rings * 4 * 0.9);
      g_assert_cmpfloat (rw_mesh_quality (model->mesh, 3).worst, >=, 0.2);
      rw_test_assert_bottom_is_its_plane (model, 2);

      int left = rw_test_group (model, "LEFT");
      RW_FOREACH_CELL (model->mesh, cell)
        for (int i = 0; i < 4 && rw_mesh_cell_shape (model->mesh, cell)->dimension == 3; i++)
          {
            double x = model->mesh->xyz[rw_mesh_cell_nodes (model->mesh, cell)[i]].x;
            double middle =
                rw_label_has (model->groups, model->mesh->cells[cell].label, left) ? 1 : 3;
            g_assert_cmpfloat (fabs (x - middle), <=, 1 + 1e-9);
          }
    }
}

/* A sheet folded square at x = 10. Its blend is the cubic that is clamped at both rims. */
static void
test_fold_becomes_a_cubic (void)
{
  g_autoptr (RwModel) model = rw_test_sheet_new (20, 2, 40, 4, 2);
  RW_FOREACH_NODE (model->mesh, node)
    {
      RwVec3 *p = &model->mesh->xyz[node];
      *p = p->x <= 10 ? *p : rw_vec3 (10, p->y, p->x - 10);
    }
  rw_mesh_build_adjacency (model->mesh);
  g_autoptr (RwEdit) edit = round_edge (model, "10,1,0", 8);

  /* The clamp acts half a spring outside the rim. */
  const double width = 4.125;
  for (guint i = 0; i < edit->moves->len; i++)
    {
      const RwMove *move = &g_array_index (edit->moves, RwMove, i);
      double inside = width - (10 - move->before.x) - move->before.z;
      double shift = inside * inside / (4 * width);
      rw_test_assert_near (move->after, rw_add (move->before, rw_vec3 (-shift, 0, shift)), 0.01);
    }
  g_assert_cmpuint (edit->moves->len, ==, 31 * 9);
}

static void
test_corner_of_three (void)
{
  g_autoptr (RwModel) model = rw_test_shaken_box_new (1);
  g_autoptr (RwEdit) edit = round_edge (model, "7,8,6;10,4,6;10,8,3", 2);
  g_assert_cmpfloat (rw_mesh_quality (model->mesh, 3).worst, >=, 0.2);
  RW_FOREACH_NODE (model->mesh, node)
    {
      RwVec3 p = model->mesh->xyz[node];
      g_assert_cmpfloat (fmax (p.x - 10, fmax (p.y - 8, p.z - 6)), <, 0.02);
      g_assert_cmpfloat (rw_distance (p, rw_vec3 (10, 8, 6)), >, 1);
    }
}

static void
test_refusals (void)
{
  g_autoptr (RwModel) sheet = rw_test_sheet_new (4, 4, 4, 4, 1);
  rw_test_assert_refused (sheet, "fillet edge=0,0,0 rings=2", RW_ERROR_MISSED, "no sharp edge");
  rw_test_assert_refused (sheet, "fillet edge=0,0,0", RW_ERROR_USAGE, "--rings");
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_data_func ("/rings/grow-and-keep-borders/linear", GINT_TO_POINTER (1),
                        test_rings_grow_and_keep_borders);
  g_test_add_data_func ("/rings/grow-and-keep-borders/quadratic", GINT_TO_POINTER (2),
                        test_rings_grow_and_keep_borders);
  g_test_add_func ("/rings/fold-becomes-a-cubic", test_fold_becomes_a_cubic);
  g_test_add_func ("/rings/corner-of-three", test_corner_of_three);
  g_test_add_func ("/rings/refusals", test_refusals);
  return g_test_run ();
}
