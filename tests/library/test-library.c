#include "library/rework.h"

#include <glib/gstdio.h>
#include <math.h>

#define PARAMETERS(...) ((const char *const[]){ __VA_ARGS__, NULL })
#define HOLE PARAMETERS ("at=45,0,12", "axis=0,0,-1", "radius=5", "size=3")

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ReworkModel, rework_free)

static ReworkModel *
open_sample (void)
{
  ReworkModel *model =
      rework_open (g_test_get_filename (G_TEST_DIST, "assets/samples/bracket.inp", NULL), NULL);
  g_assert_nonnull (model);
  return model;
}

/* Past the end where there is none. */
static size_t
find_group (ReworkModel *model, const char *name)
{
  size_t group = 0;
  while (group < rework_group_count (model) && strcmp (rework_group_name (model, group), name) != 0)
    group++;
  return group;
}

static void
assert_wall_is_on_cylinder (ReworkModel *model)
{
  size_t n_cells, n_nodes;
  const size_t *cells = rework_group_cells (model, find_group (model, "HOLE"), &n_cells);
  g_assert_cmpuint (n_cells, >, 20);
  for (size_t i = 0; i < n_cells; i++)
    {
      const size_t *nodes = rework_cell_nodes (model, cells[i], &n_nodes);
      g_assert_cmpstr (rework_cell_kind (model, cells[i]), ==, "tri6");
      g_assert_cmpint (rework_cell_number (model, cells[i]), ==, 0);
      g_assert_cmpuint (n_nodes, ==, 6);
      for (size_t k = 0; k < n_nodes; k++)
        {
          const double *at = rework_node_position (model, nodes[k]);
          g_assert_cmpfloat_with_epsilon (hypot (at[0] - 45, at[1]), 5, 0.05);
        }
    }
}

static void
assert_clamp_is_the_underside (ReworkModel *model)
{
  size_t n_members, n_found = 0;
  const size_t *members = rework_group_nodes (model, find_group (model, "CLAMP"), &n_members);
  for (size_t node = 0; node < rework_node_count (model); node++)
    if (fabs (rework_node_position (model, node)[2]) < 1e-9)
      {
        g_assert_cmpuint (n_found, <, n_members);
        g_assert_cmpuint (members[n_found++], ==, node);
      }
  g_assert_cmpuint (n_found, ==, n_members);
  g_assert_null (rework_group_cells (model, find_group (model, "CLAMP"), &n_members));
  g_assert_cmpuint (n_members, ==, 0);
}

static void
test_edit_keep_and_undo (void)
{
  g_autoptr (ReworkModel) model = open_sample ();
  size_t n_nodes = rework_node_count (model), n_groups = rework_group_count (model);
  gint64 highest = rework_node_number (model, n_nodes - 1);
  g_assert_cmpint (rework_edit (model, "drill", HOLE), ==, REWORK_DONE);
  assert_wall_is_on_cylinder (model);
  assert_clamp_is_the_underside (model);
  g_assert_cmpint (rework_node_number (model, rework_node_count (model) - 1), >, highest);

  g_autofree char *folder = g_dir_make_tmp (NULL, NULL);
  g_autofree char *project = g_build_filename (folder, "drilled.rework", NULL);
  g_autofree char *skin = g_build_filename (folder, "drilled.stl", NULL);
  g_assert_cmpint (rework_save (model, skin), ==, REWORK_DONE);
  g_assert_nonnull (rework_warning (model, 0));
  g_assert_cmpint (rework_save (model, project), ==, REWORK_DONE);
  g_assert_null (rework_warning (model, 0));

  g_autoptr (ReworkModel) reopened = rework_open (project, NULL);
  assert_wall_is_on_cylinder (reopened);
  g_assert_cmpint (rework_undo (reopened), ==, REWORK_DONE);
  g_assert_cmpuint (rework_node_count (reopened), ==, n_nodes);
  g_assert_cmpuint (rework_group_count (reopened), ==, n_groups);
  g_assert_cmpint (rework_undo (reopened), ==, REWORK_REFUSED);
  g_assert_cmpint (rework_redo (reopened), ==, REWORK_DONE);
  assert_wall_is_on_cylinder (reopened);
  g_assert_cmpint (g_remove (project) + g_remove (skin) + g_rmdir (folder), ==, 0);
}

static void
assert_fails (ReworkStatus status, ReworkStatus expected, const char *cause)
{
  g_assert_cmpint (status, ==, expected);
  if (strstr (rework_error (), cause) == NULL)
    g_test_fail_printf ("\"%s\" does not name \"%s\"", rework_error (), cause);
}

static void
test_failures_name_their_cause (void)
{
  g_assert_null (rework_open ("absent.inp", NULL));
  g_assert_nonnull (strstr (rework_error (), "absent.inp"));

  g_autoptr (ReworkModel) model = open_sample ();
  size_t n_cells = rework_cell_count (model), count = 1;
  const ReworkStatus wrong = REWORK_WRONG_CALL;
  assert_fails (rework_edit (model, "bore", HOLE), wrong, "bore");
  assert_fails (rework_edit (model, "drill", NULL), wrong, "at");
  assert_fails (rework_edit (model, "drill", PARAMETERS ("width=2")), wrong, "width");
  assert_fails (rework_edit (model, "drill", PARAMETERS ("")), wrong, "takes no");
  assert_fails (rework_edit (model, "drill", PARAMETERS ("radius")), wrong, "needs a value");
  assert_fails (rework_edit (model, "drill", PARAMETERS ("radius=-1")), wrong, "radius");
  assert_fails (rework_edit (model, "drill", PARAMETERS ("force", "force")), wrong, "twice");
  assert_fails (rework_edit (model, "drill", PARAMETERS ("at=500,0,0", "axis=0,0,1", "radius=1")),
                REWORK_REFUSED, "miss");
  assert_fails (rework_save (model, "bracket.docx"), wrong, "docx");
  assert_fails (rework_redo (model), REWORK_REFUSED, "nothing to redo");

  g_assert_cmpuint (rework_cell_count (model), ==, n_cells);
  g_assert_null (rework_cell_nodes (model, n_cells, &count));
  g_assert_cmpuint (count, ==, 0);
  g_assert_null (rework_node_position (model, SIZE_MAX));
  g_assert_null (rework_group_name (model, rework_group_count (model)));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/library/edit-keep-and-undo", test_edit_keep_and_undo);
  g_test_add_func ("/library/failures-name-their-cause", test_failures_name_their_cause);
  return g_test_run ();
}
