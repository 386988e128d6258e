/* Dialects that we read but do not write, against the geometry that the samples describe. */

#include "tests/support/rw-test-files.h"
#include "tests/support/rw-test-models.h"

static double
total_measure (const RwModel *model, int dimension)
{
  double sum = 0;
  for (guint label = 0; label < model->extents->len; label++)
    sum += g_array_index (model->extents, RwExtent, label).measures[dimension];
  return sum;
}

#define assert_measure(found, expected) g_assert_cmpfloat_with_epsilon (found, expected, 1e-12)

static void
assert_repeated_model (const RwModel *model)
{
  const RwMesh *mesh = model->mesh;
  g_assert_cmpint (mesh->n_cells, ==, 3);
  g_assert_cmpuint (mesh->cells[1].number, ==, 5);
  g_assert_cmpuint (mesh->cells[2].number, ==, 6);
  g_assert_cmpuint (mesh->nodes[4].number, ==, 2000000000);
  assert_measure (rw_test_group_measure (model, "steel"), 0.5);
  assert_measure (rw_test_group_measure (model, "left half"), 1.0 / 6);
  assert_measure (rw_test_group_measure (model, "tip"), 1);
  g_assert_cmpint (rw_groups_get (model->groups, rw_test_group (model, "base"))->number, ==, 7);
  const RwField *heat = model->fields->pdata[0];
  g_assert_cmpstr (heat->name, ==, "heat (step 2)");
  g_assert_cmpfloat (*rw_field_values (heat, 3), ==, -3);
  g_assert_false (rw_field_has_value (heat, 1));
}

static void
test_msh_repeated (void)
{
  g_autoptr (RwModel) model = rw_test_open_sample ("repeated-22.msh");
  assert_repeated_model (model);
  for (gboolean binary = FALSE; binary <= TRUE; binary++)
    {
      g_autofree char *lost = NULL, *path = rw_test_dup_path ("copy.msh");
      g_autoptr (RwModel) copy = rw_test_save_and_open (model, "copy.msh", binary, &lost);
      assert_repeated_model (copy);
      g_assert_cmpstr (lost, ==, "");
      gsize size;
      g_autofree char *text = rw_test_dup_contents (path, &size);
      g_assert_true (g_str_has_prefix (text, "$MeshFormat\n2.2 "));
      g_assert_nonnull (rw_span_find ((RwSpan){ text, text + size }, "$Comments\nTwo tetrahedra;"));
      g_assert_nonnull (rw_span_find ((RwSpan){ text, text + size }, "\"heat\"\n1\n0.5\n3\n2\n"));
    }
  g_autofree char *lost = NULL;
  g_autoptr (RwModel) other = rw_test_save_and_open (model, "copy.vtu", FALSE, &lost);
  assert_repeated_model (other);
  rw_test_assert_contains (lost, "$Comments");
}

static void
test_msh_parametric (void)
{
  g_autoptr (RwModel) model = rw_test_open_sample ("parametric-40.msh");
  assert_measure (rw_test_group_measure (model, "Surface_9"), 2);
  assert_measure (rw_test_group_measure (model, "Point_4"), 1);
}

static void
test_vtk_polydata (void)
{
  g_autoptr (RwModel) model = rw_test_open_sample ("polydata.vtk");
  assert_measure (total_measure (model, 2), 4);
  assert_measure (total_measure (model, 1), 3);
  const RwField *wind = model->fields->pdata[0], *part = model->fields->pdata[1];
  g_assert_cmpstr (wind->name, ==, "wind speed");
  const double parts[] = { 1, 1, 2, 2, 2, 2, 3, 3 };
  g_assert_cmpmem (part->values->data, part->values->len * sizeof (double), parts, sizeof parts);
  rw_test_assert_contains ((char *) model->warnings->pdata[0], "Notes");
}

static void
test_vtk_voxel_and_wedge (void)
{
  g_autoptr (RwModel) model = rw_test_open_sample ("voxel-51.vtk");
  assert_measure (total_measure (model, 3), 3);
  rw_test_assert_valid (model);
}

static void
test_vtu_pieces (void)
{
  g_autoptr (RwModel) model = rw_test_open_sample ("two-pieces.vtu");
  assert_measure (rw_test_group_measure (model, "A & B"), 1.5);
}

static void
test_vtu_compressors (void)
{
  g_autoptr (RwModel) lz4 = rw_test_open_sample ("tet-lz4.vtu");
  g_autoptr (RwModel) lzma = rw_test_open_sample ("tet-lzma.vtu");
  assert_measure (total_measure (lz4, 3), 1);
  assert_measure (total_measure (lzma, 3), 1);
}

static void
test_medit_flat (void)
{
  g_autoptr (RwModel) model = rw_test_open_sample ("flat.mesh");
  g_autofree char *lost = NULL;
  g_autoptr (RwModel) copy = rw_test_save_and_open (model, "copy.meshb", FALSE, &lost);
  assert_measure (rw_test_group_measure (copy, "Surface_2"), 2);
  assert_measure (rw_test_group_measure (copy, "Curve_3"), 2);
  assert_measure (rw_test_group_measure (copy, "Point_5"), 1);
  g_assert_cmpstr (lost, ==, "The section Corners is left out");
}

static void
test_medit_mirrored (void)
{
  g_autoptr (RwModel) model = rw_test_read (
      "m.mesh",
      "MeshVersionFormatted 2 Vertices 4 0 0 0 0 1 0 0 0 0 2 0 0 0 0 3 0 Tetrahedra 1 1 3 2 4 0",
      -1, NULL);
  assert_measure (total_measure (model, 3), 1);
  rw_test_assert_contains ((char *) model->warnings->pdata[0], "inside out");
}

static void
test_stl_solids (void)
{
  g_autoptr (RwModel) model = rw_test_open_sample ("two-solids.stl");
  g_assert_cmpint (model->mesh->n_nodes, ==, 4);
  g_autofree char *lost = NULL;
  g_autoptr (RwModel) copy = rw_test_save_and_open (model, "copy.stl", FALSE, &lost);
  assert_measure (rw_test_group_measure (copy, "inlet side"), 0.5);
  assert_measure (rw_test_group_measure (copy, "wall"), 0.5);
  g_assert_cmpstr (lost, ==, "1 triangles with two equal corners are left out");
}

static void
test_obj_groups (void)
{
  g_autoptr (RwModel) model = rw_test_open_sample ("grouped.obj");
  g_autofree char *lost = NULL;
  g_autoptr (RwModel) copy = rw_test_save_and_open (model, "copy.obj", FALSE, &lost);
  assert_measure (rw_test_group_measure (copy, "floor_plan"), 4);
  assert_measure (rw_test_group_measure (copy, "old"), 3);
  assert_measure (rw_test_group_measure (copy, "tiled"), 4);
  assert_measure (rw_test_group_measure (copy, "door"), 2);
  rw_test_assert_contains (lost, "'mtllib'");
}

static void
test_latin_1_names (void)
{
  g_autoptr (RwModel) model =
      rw_test_read ("a.obj", "v 0 0 0\ng caf\xe9 th\xc3\xa9\xb0\n", -1, NULL);
  g_assert_cmpstr (rw_groups_get (model->groups, 0)->name, ==, "café");
  g_assert_cmpstr (rw_groups_get (model->groups, 1)->name, ==, "thé°");
  rw_test_assert_contains ((char *) model->warnings->pdata[0], "Latin-1");
}

/* Star-shaped polygons with many hollow corners: their triangles neither overlap nor stick out. */
static void
test_polygons (void)
{
  for (int round = 0; round < 100; round++)
    {
      int n = g_test_rand_int_range (5, 40), radii[40];
      g_autoptr (GString) text = g_string_new (NULL), face = g_string_new ("f");
      for (int i = 0; i < n; i++)
        {
          radii[i] = g_test_rand_int_range (100000, 1000000);
          g_string_append_printf (text, "v 7 %ld %ld\n", lround (radii[i] * cos (2 * G_PI * i / n)),
                                  lround (radii[i] * sin (2 * G_PI * i / n)));
          g_string_append_printf (face, " %d", i + 1);
        }
      double area = 0;
      for (int i = 0; i < n; i++)
        area += 0.5 * radii[i] * radii[(i + 1) % n] * sin (2 * G_PI / n);
      g_autoptr (RwModel) model =
          rw_test_read ("p.obj", g_string_append (text, face->str)->str, -1, NULL);
      g_assert_cmpint (model->mesh->n_cells, ==, n - 2);
      g_assert_cmpfloat_with_epsilon (total_measure (model, 2), area, 1e-4 * area);
    }
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/samples/msh/repeated", test_msh_repeated);
  g_test_add_func ("/samples/msh/parametric", test_msh_parametric);
  g_test_add_func ("/samples/vtk/polydata", test_vtk_polydata);
  g_test_add_func ("/samples/vtk/voxel-and-wedge", test_vtk_voxel_and_wedge);
  g_test_add_func ("/samples/vtu/pieces", test_vtu_pieces);
  g_test_add_func ("/samples/vtu/compressors", test_vtu_compressors);
  g_test_add_func ("/samples/medit/flat", test_medit_flat);
  g_test_add_func ("/samples/medit/mirrored", test_medit_mirrored);
  g_test_add_func ("/samples/stl/solids", test_stl_solids);
  g_test_add_func ("/samples/obj/groups", test_obj_groups);
  g_test_add_func ("/samples/obj/polygons", test_polygons);
  g_test_add_func ("/samples/obj/latin-1-names", test_latin_1_names);
  return g_test_run ();
}
