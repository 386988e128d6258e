#include "core/ops/rw-operators.h"
#include "render/rw-opening.h"
#include "tests/support/rw-test-models.h"

#define RADIUS 2.0

/* A buried disc, or a slit in a sheet, across x. */
static void
assert_opens_as_a_lens (RwModel *model, RwVec3 centre)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (RwArgs) args = rw_args_new (rw_operator_find ("crack"));
  rw_args_set_vector (args, "at", centre, NULL);
  rw_args_set_vector (args, "normal", rw_vec3 (1, 0, 0), NULL);
  rw_args_set_number (args, "radius", RADIUS, NULL);
  g_autoptr (RwEdit) edit = rw_operator_run (model, args, NULL, NULL, &error);
  g_assert_no_error (error);
  rw_model_apply (model, edit);

  const int groups[] = { rw_test_group (model, "CRACK_PLUS"),
                         rw_test_group (model, "CRACK_MINUS") };
  g_autoptr (GArray) lips =
      g_array_append_vals (g_array_new (FALSE, FALSE, sizeof (int)), groups, 2);
  g_autofree RwVec3 *opening = rw_opening_new (model, lips);
  const RwMesh *mesh = model->mesh;

  /* Sneddon's and Griffith's openings are both elliptical. */
  RW_FOREACH_CELL (mesh, cell)
    for (int lip = 0; lip < 2; lip++)
      for (int i = 0; rw_label_has (model->groups, mesh->cells[cell].label, groups[lip])
                      && i < mesh->cells[cell].n_nodes;
           i++)
        {
          RwIndex node = rw_mesh_cell_nodes (mesh, cell)[i];
          double height = sqrt (fmax (RADIUS * RADIUS - rw_distance2 (mesh->xyz[node], centre), 0));
          rw_test_assert_near (opening[node], rw_vec3 ((lip == 0 ? 0.2 : -0.2) * height, 0, 0),
                               0.03 * RADIUS);
        }

  /* The material follows its own lip, and only near it. */
  int n_followers = 0;
  RW_FOREACH_NODE (mesh, node)
    {
      double height = mesh->xyz[node].x - centre.x;
      g_assert_cmpfloat (opening[node].x * height, >, -1e-9);
      n_followers += fabs (height) > 1e-6 && opening[node].x != 0;
      if (fabs (height) > RADIUS)
        g_assert_cmpfloat (rw_length (opening[node]), ==, 0);
    }
  g_assert_cmpint (n_followers, >, 4);
}

static void
test_solid (void)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (8, 8, 8), 6, 6, 6, 1);
  assert_opens_as_a_lens (model, rw_vec3 (4.3, 4.1, 3.9));
}

static void
test_shell (void)
{
  g_autoptr (RwModel) model = rw_test_sheet_new (8, 8, 9, 9, 2);
  assert_opens_as_a_lens (model, rw_vec3 (4.3, 4.1, 0));
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/opening/solid", test_solid);
  g_test_add_func ("/opening/shell", test_shell);
  return g_test_run ();
}
