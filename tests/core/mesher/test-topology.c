#include "core/mesher/rw-mct.h"
#include "tests/core/mesher/polyhedra.h"
#include "tests/support/rw-test-models.h"

#define assert_count(count, n_faces, n_edges, n_vertices)                                          \
  G_STMT_START                                                                                     \
  {                                                                                                \
    RwTopologyCount found = (count);                                                               \
    g_assert_cmpint (found.faces, ==, n_faces);                                                    \
    g_assert_cmpint (found.edges, ==, n_edges);                                                    \
    g_assert_cmpint (found.vertices, ==, n_vertices);                                              \
  }                                                                                                \
  G_STMT_END

static RwAdaptation *
adapt (RwCad *cad, const RwMeshSettings *settings)
{
  g_autoptr (GError) error = NULL;
  RwAdaptation *adaptation = rw_adapt_cad (cad, settings, NULL, &error);
  g_assert_no_error (error);
  return adaptation;
}

static RwTopologyCount
count_after (RwCad *cad, const RwMeshSettings *settings)
{
  g_autoptr (RwAdaptation) adaptation = adapt (cad, settings);
  return adaptation->after;
}

static RwCadPick
at (double x, double y, double z)
{
  return (RwCadPick){ RW_NONE, { x, y, z } };
}

static void
test_operators (gconstpointer density)
{
  g_autoptr (RwCad) cad = split_cube_new (GPOINTER_TO_INT (density));
  g_autoptr (RwPart) part = rw_part_new_from_cad (cad);
  g_autoptr (RwMct) mct = rw_mct_new (part);
  int centre = polyhedron_node (cad, rw_vec3 (50, 50, 100)), spokes[4];
  for (int i = 0; i < 4; i++)
    spokes[i] = mct->web->vertices[centre].links[i].curve;
  assert_count (rw_mct_count (mct), 24, 48, 26);
  g_assert_false (rw_mct_delete_vertex (mct, centre));

  int rest = rw_mct_split_edge (mct, spokes[0], 20);
  assert_count (rw_mct_count (mct), 24, 49, 27);
  g_assert_cmpfloat_with_epsilon (rw_mct_edge (mct, rest)->length, 30, 1e-9);
  g_assert_true (rw_mct_delete_vertex (mct, rw_mct_end (mct, rest, 0)));
  assert_count (rw_mct_count (mct), 24, 48, 26);

  /* The last of the four is interior by then. */
  for (int i = 0; i < 4; i++)
    {
      g_assert_true (rw_mct_delete_edge (mct, spokes[i]));
      assert_count (rw_mct_count (mct), 23 - MIN (i, 2), 47 - i, 26);
    }
  g_assert_false (rw_mct_delete_edge (mct, spokes[0]));
  g_assert_true (rw_mct_delete_vertex (mct, centre));
  assert_count (rw_mct_count (mct), 21, 44, 25);

  g_assert_true (rw_mct_collapse_edge (mct, rw_part_pick (part, 1, at (25, 0, 0), NULL), 0));
  assert_count (rw_mct_count (mct), 21, 43, 24);
  g_assert_true (rw_mct_merge_vertices (mct, polyhedron_node (cad, rw_vec3 (0, 0, 100)),
                                        polyhedron_node (cad, rw_vec3 (100, 100, 100))));
  assert_count (rw_mct_count (mct), 21, 43, 23);

  /* The operators leave the part as it was. */
  g_autoptr (RwMct) fresh = rw_mct_new (part);
  assert_count (rw_mct_count (fresh), 24, 48, 26);
}

static void
test_split_cube (gconstpointer density)
{
  g_autoptr (RwCad) cad = split_cube_new (GPOINTER_TO_INT (density));
  g_autoptr (RwMeshSettings) settings = rw_mesh_settings_new (10);
  g_autoptr (RwAdaptation) adaptation = adapt (cad, settings);
  assert_count (adaptation->before, 24, 48, 26);
  assert_count (adaptation->after, 6, 12, 8);
  double lengths[3] = { 0 };
  for (guint i = 0; i < adaptation->pieces->len; i++)
    {
      RwEdgePiece piece = g_array_index (adaptation->pieces, RwEdgePiece, i);
      lengths[piece.fate] += rw_distance (piece.ends[0], piece.ends[1]);
    }
  g_assert_cmpfloat_with_epsilon (lengths[RW_EDGE_KEPT], 1200, 1e-9);
  g_assert_cmpfloat_with_epsilon (lengths[RW_EDGE_DELETED], 1200, 1e-9);
}

static void
test_supports_are_locked (gconstpointer density)
{
  g_autoptr (RwCad) cad = split_cube_new (GPOINTER_TO_INT (density));
  int group = rw_groups_add (cad->groups, "POINT", RW_GROUP_NODES, 0);
  rw_cad_vertex (cad, polyhedron_vertex (cad, rw_vec3 (50, 50, 0)))->label =
      rw_label_with (cad->groups, 0, group);
  g_autoptr (RwMeshSettings) settings = rw_mesh_settings_new (10);
  RwCadPick quarter = at (25, 25, 100), border = at (25, 50, 100);
  g_array_append_val (rw_mesh_settings_add_group (settings, "LOADED")->faces, quarter);
  assert_count (count_after (cad, settings), 7, 16, 12);
  g_array_append_val (settings->deleted_edges, border);
  assert_count (count_after (cad, settings), 7, 16, 12);
}

static void
test_size_dependence (gconstpointer density)
{
  g_autoptr (RwCad) cad = chamfered_box_new (100, 1, 1, GPOINTER_TO_INT (density));
  g_autoptr (RwMeshSettings) settings = rw_mesh_settings_new (10);
  assert_count (count_after (cad, settings), 6, 12, 8);

  g_autoptr (RwMeshSettings) fine = rw_mesh_settings_copy (settings);
  fine->size = 1;
  assert_count (count_after (cad, fine), 7, 15, 10);

  g_autoptr (RwMeshSettings) locked = rw_mesh_settings_copy (settings);
  RwCadPick chamfer = at (50, 99.5, 99.5);
  g_array_append_val (rw_mesh_settings_add_group (locked, "CHAMFER")->faces, chamfer);
  assert_count (count_after (cad, locked), 7, 15, 10);

  g_autoptr (RwMeshSettings) local = rw_mesh_settings_copy (settings);
  g_array_append_vals (local->local_sizes, &(RwLocalSize){ chamfer, 1 }, 1);
  assert_count (count_after (cad, local), 7, 15, 10);

  settings->angle = 0;
  settings->over_density = INFINITY;
  assert_count (count_after (cad, settings), 7, 15, 10);
}

static void
test_user_rules (gconstpointer density)
{
  g_autoptr (RwCad) cad = chamfered_box_new (100, 20, 20, GPOINTER_TO_INT (density));
  g_autoptr (RwMeshSettings) settings = rw_mesh_settings_new (10);
  assert_count (count_after (cad, settings), 7, 15, 10);
  RwCadPick edge = at (50, 80, 100);
  g_array_append_val (settings->deleted_edges, edge);
  assert_count (count_after (cad, settings), 6, 14, 10);

  g_autoptr (RwCad) cube = split_cube_new (GPOINTER_TO_INT (density));
  g_autoptr (RwMeshSettings) keeping = rw_mesh_settings_new (10);
  const RwCadPick middle[] = { at (50, 25, 100), at (50, 75, 100) };
  g_array_append_vals (keeping->kept_edges, middle, 2);
  assert_count (count_after (cube, keeping), 7, 15, 10);
}

/* The chamfer is 5 wide at x = 89. */
static void
test_partial_deletion (gconstpointer density)
{
  g_autoptr (RwCad) cad =
      chamfered_box_new (200, 1 / G_SQRT2, 10 / G_SQRT2, GPOINTER_TO_INT (density));
  g_autoptr (RwMeshSettings) settings = rw_mesh_settings_new (10);
  g_autoptr (RwAdaptation) adaptation = adapt (cad, settings);
  g_assert_cmpint (adaptation->after.faces, ==, 6);
  double reach = 0, length = 0;
  for (guint i = 0; i < adaptation->pieces->len; i++)
    {
      RwEdgePiece piece = g_array_index (adaptation->pieces, RwEdgePiece, i);
      if (piece.fate != RW_EDGE_DELETED)
        continue;
      reach = fmax (reach, fmax (piece.ends[0].x, piece.ends[1].x));
      length += fabs (piece.ends[0].x - piece.ends[1].x);
    }
  g_assert_cmpfloat_with_epsilon (reach, 89, 10);
  g_assert_cmpfloat_with_epsilon (length, reach, 1e-9);
}

static void
test_collapse (gconstpointer density)
{
  g_autoptr (RwCad) cad = hipped_roof_new (GPOINTER_TO_INT (density));
  g_autoptr (RwMeshSettings) settings = rw_mesh_settings_new (10);
  g_autoptr (RwAdaptation) adaptation = adapt (cad, settings);
  assert_count (adaptation->before, 5, 9, 6);
  assert_count (adaptation->after, 5, 8, 5);
  g_assert_cmpint (adaptation->n_collapses, ==, 1);

  /* Not where each end of the ridge is the corner of a group. */
  const RwCadPick hips[] = { at (25, 50, 40), at (76, 50, 40) };
  g_array_append_vals (rw_mesh_settings_add_group (settings, "HIPS")->faces, hips, 2);
  assert_count (count_after (cad, settings), 5, 9, 6);
}

static void
add_at_two_densities (const char *name, GTestDataFunc test)
{
  for (int density = 1; density <= 7; density += 6)
    {
      g_autofree char *path = g_strdup_printf ("/topology/%s/%d", name, density);
      g_test_add_data_func (path, GINT_TO_POINTER (density), test);
    }
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  add_at_two_densities ("operators", test_operators);
  add_at_two_densities ("split-cube", test_split_cube);
  add_at_two_densities ("supports-are-locked", test_supports_are_locked);
  add_at_two_densities ("size-dependence", test_size_dependence);
  add_at_two_densities ("user-rules", test_user_rules);
  add_at_two_densities ("partial-deletion", test_partial_deletion);
  add_at_two_densities ("collapse", test_collapse);
  return g_test_run ();
}
