/* Random sequences of edits. What they should leave is worked out on a lattice of sample points,
 * from the tools' parameters alone. */

#include "core/geom/rw-box-tree.h"
#include "core/geom/rw-simplex.h"
#include "tests/support/rw-test-snapshot.h"
#include "tests/support/rw-test-tools.h"

enum
{
  STEPS = 4,
  SAMPLES = 4000
};

typedef enum
{
  DRILL,
  BALL,
  PLANE,
  SLOT,
  CRACK,
  REMESH,
  N_KINDS
} Kind;

typedef struct
{
  Kind kind;
  RwVec3 at, axis, across;
  double radius;
} Step;

typedef struct
{
  const RwMesh *mesh;
  RwVec3 p;
} Probe;

static Step
random_step (gboolean shell)
{
  RwVec3 offset = rw_test_random_point (1), axis = rw_test_random_point (1);
  Step step = { g_test_rand_int_range (0, N_KINDS),
                rw_vec3 (5 + 3 * offset.x, 4 + 2.5 * offset.y, shell ? 0 : 3 + 3 * offset.z),
                .radius = g_test_rand_double_range (1, 2) };
  if (shell)
    axis.z = step.kind == DRILL ? 3 : 0;
  step.axis = rw_unit (axis);
  step.across = shell ? rw_cross (step.axis, rw_vec3 (0, 0, 1)) : rw_perpendicular (step.axis);
  /* A plane takes only the far end, so that later tools still find material. */
  if (step.kind == PLANE)
    step.at = rw_add_scaled (rw_vec3 (5, 4, shell ? 0 : 3), step.axis, 3.5);
  return step;
}

static void
append_value (GString *words, const char *name, const double *numbers, int count)
{
  char digits[G_ASCII_DTOSTR_BUF_SIZE];
  g_string_append_printf (words, " %s=", name);
  for (int i = 0; i < count; i++)
    g_string_append_printf (words, "%s%s", i > 0 ? "," : "",
                            g_ascii_dtostr (digits, sizeof digits, numbers[i]));
}

static char *
words_of (const Step *step, int number)
{
  static const char *const starts[] = { "drill", "cut",
                                        "cut",   "incise width=0.4 depth=1",
                                        "crack", "remesh size=0.5" };
  static const char *const axes[] = { "axis", NULL, "normal", "normal", "normal", NULL };
  static const char *const radii[] = { "radius", "sphere", NULL, NULL, "radius", "radius" };
  GString *words = g_string_new (starts[step->kind]);
  append_value (words, "at", (double[]){ step->at.x, step->at.y, step->at.z }, 3);
  if (axes[step->kind] != NULL)
    append_value (words, axes[step->kind], (double[]){ step->axis.x, step->axis.y, step->axis.z },
                  3);
  if (radii[step->kind] != NULL)
    append_value (words, radii[step->kind], &step->radius, 1);
  if (step->kind == SLOT)
    append_value (words, "toward", (double[]){ step->across.x, step->across.y, step->across.z }, 3);
  if (step->kind != REMESH)
    g_string_append_printf (words, " force name=STEP%d", number);
  return g_string_free (words, FALSE);
}

/* Negative in what the step removes. A slot stops at the first gap behind it, so that part is left
 * open: NAN. */
static double
clearance (const Step *step, RwVec3 p)
{
  RwVec3 offset = rw_sub (p, step->at);
  switch (step->kind)
    {
    case DRILL:
      return rw_length (rw_reject (offset, step->axis)) - step->radius;
    case BALL:
      return rw_length (offset) - step->radius;
    case PLANE:
      return -rw_dot (offset, step->axis);
    case SLOT:
      {
        double distance =
            fmax (fabs (rw_dot (offset, step->axis)) - 0.2, rw_dot (offset, step->across) - 1);
        return distance < 0 && rw_dot (offset, step->across) < 0 ? NAN : distance;
      }
    default:
      return INFINITY;
    }
}

static double
cell_distance (int cell, gpointer data)
{
  const Probe *probe = data;
  RwVec3 points[RW_MAX_CELL_NODES];
  double weights[4];
  if (probe->mesh->cells[cell].removed || rw_mesh_is_mark (probe->mesh, cell))
    return INFINITY;
  rw_mesh_cell_points (probe->mesh, cell, points);
  gboolean holds =
      rw_mesh_cell_shape (probe->mesh, cell)->dimension == 3
          ? rw_tet_weights (points, probe->p, weights) > -1e-9
          : rw_distance (probe->p, rw_triangle_closest (points, probe->p, NULL)) < 1e-9;
  return holds ? 0 : INFINITY;
}

/* Short of the facets' sag, there is material, in the right group, just where no tool has been. */
static void
assert_material (const RwModel *model, const Step *steps, int n_steps)
{
  const RwMesh *mesh = model->mesh;
  g_autofree RwBox *boxes = g_new (RwBox, mesh->n_cells);
  for (RwIndex cell = 0; cell < mesh->n_cells; cell++)
    {
      boxes[cell] = rw_box_empty ();
      for (int i = 0; i < mesh->cells[cell].n_nodes; i++)
        rw_box_add (&boxes[cell], mesh->xyz[rw_mesh_cell_nodes (mesh, cell)[i]]);
    }
  g_autoptr (RwBoxTree) tree = rw_box_tree_new (boxes, mesh->n_cells);
  for (int sample = 0; sample < SAMPLES / (1 + n_steps); sample++)
    {
      RwVec3 unit = rw_test_random_point (0.999);
      Probe probe = { mesh, rw_vec3 (5 + 5 * unit.x, 4 + 4 * unit.y,
                                     rw_model_dimension (model) == 3 ? 3 + 3 * unit.z : 0) };
      double least = INFINITY;
      for (int i = 0; i < n_steps && !isnan (least); i++)
        least = isnan (clearance (&steps[i], probe.p))
                    ? NAN
                    : fmin (least, clearance (&steps[i], probe.p));
      if (!(fabs (least) > 0.08))
        continue;
      int cell = rw_box_tree_nearest (tree, probe.p, cell_distance, &probe);
      if ((cell >= 0) != (least > 0))
        g_error ("Cell %d is at %g,%g,%g, %g from the tools", cell, probe.p.x, probe.p.y, probe.p.z,
                 least);
      if (cell >= 0)
        g_assert_cmpint (
            rw_label_has (model->groups, mesh->cells[cell].label, rw_test_group (model, "LEFT")),
            ==, probe.p.x < 5);
    }
}

static void
assert_cracks (const RwModel *model, const Step *steps, int n_steps)
{
  for (int i = 0; i < n_steps; i++)
    {
      g_autofree char *stem = g_strdup_printf ("STEP%d", i);
      if (steps[i].kind == CRACK)
        rw_test_assert_lips_match (model, stem);
    }
}

static void
test_sequence (gconstpointer data)
{
  int number = GPOINTER_TO_INT (data), order = 1 + number % 2;
  gboolean shell = number % 5 >= 3;
  for (int i = 0; i < 100 * number; i++)
    g_test_rand_int ();
  g_autoptr (RwModel) model =
      shell ? rw_test_sheet_new (10, 8, 20, 16, order) : rw_test_shaken_box_new (order);
  g_autoptr (GPtrArray) edits = g_ptr_array_new_with_free_func ((GDestroyNotify) rw_edit_free);
  g_autoptr (GPtrArray) states = g_ptr_array_new_with_free_func (g_free);
  Step steps[STEPS];

  g_ptr_array_add (states, rw_test_snapshot (model));
  while (edits->len < STEPS)
    {
      int n = (int) edits->len;
      steps[n] = random_step (shell);
      g_autofree char *words = words_of (&steps[n], n);
      g_autoptr (GError) error = NULL;
      g_test_message ("%s", words);
      RwEdit *edit = rw_test_plan_tool (model, words, &error);
      /* It may fall into an earlier hole. */
      if (g_error_matches (error, RW_ERROR, RW_ERROR_MISSED))
        continue;
      g_assert_no_error (error);
      rw_model_apply (model, edit);
      g_ptr_array_add (edits, edit);
      g_ptr_array_add (states, rw_test_snapshot (model));

      rw_test_assert_valid (model);
      assert_material (model, steps, n + 1);
      assert_cracks (model, steps, n + 1);
      rw_test_assert_bottom_is_its_plane (model, shell ? 1 : 2);
    }

  for (int n = STEPS - 1; n >= 0; n--)
    {
      rw_model_revert (model, g_ptr_array_index (edits, n));
      rw_test_assert_snapshot (model, g_ptr_array_index (states, n));
    }
  /* Planned again, the first edit is the same to the last bit. */
  g_autofree char *words = words_of (&steps[0], 0);
  g_autoptr (RwEdit) again = rw_test_apply_tool (model, words);
  rw_test_assert_snapshot (model, g_ptr_array_index (states, 1));
  rw_model_revert (model, again);
  for (int n = 0; n < STEPS; n++)
    rw_model_apply (model, g_ptr_array_index (edits, n));
  rw_test_assert_snapshot (model, g_ptr_array_index (states, STEPS));
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  for (int i = 0; i < (g_test_thorough () ? 200 : 10); i++)
    {
      g_autofree char *path = g_strdup_printf ("/sequences/%d", i);
      g_test_add_data_func (path, GINT_TO_POINTER (i), test_sequence);
    }
  return g_test_run ();
}
