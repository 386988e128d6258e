/* Broken files are refused with their name, line and cause. */

#include "tests/support/rw-test-files.h"
#include "tests/support/rw-test-models.h"

#define MSH "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
#define NODES MSH "$Nodes\n2\n1 0 0 0\n2 1 0 0\n$EndNodes\n"
#define VTK "# vtk DataFile Version 3.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\n"
#define POINTS VTK "POINTS 2 float\n0 0 0 1 0 0\n"
#define VTU(attributes)                                                                            \
  "<VTKFile type='UnstructuredGrid' " attributes ">\n<Piece NumberOfPoints='1'>\n<Points>"
#define ARRAY(format, data)                                                                        \
  "<DataArray type='Float32' NumberOfComponents='3' format='" format "'>" data                     \
  "</DataArray></Points></Piece></VTKFile>"

static const struct
{
  const char *name, *text, *message;
} cases[] = {
  /* clang-format off */
  { "a.msh", " \n", "a.msh: the file is empty" },
  { "a.txt", "Dear colleague,\n", "a.txt: the format is none that Rework reads" },
  { "a.msh", "\x1f\x8b\x08", "a.msh: the compressed data is cut short" },
  { "a.msh", "$MeshFormat\n5 0 8\n", "a.msh:2: only versions 2, 4.0 and 4.1" },
  { "a.msh", MSH "$Nodes\n2000000000\n1 0 0 0\n", "a.msh:5: the file is cut short, or the count 2000000000" },
  { "a.msh", MSH "$Nodes\n1\n1 0 nan 0\n$EndNodes\n", "a.msh:6: a coordinate is not a finite number" },
  { "a.msh", MSH "$Nodes\n1\n1 0 0,5 0\n$EndNodes\n", "a.msh:6: '0,5' is not a finite number" },
  { "a.msh", MSH "$Nodes\n2\n1 0 0 0\n1 1 0 0\n$EndNodes\n", "a.msh:7: node 1 is defined twice" },
  { "a.msh", MSH "$Nodes\n1\n1 0 0 0\n2 1 0 0\n$EndNodes\n", "a.msh:7: '2' stands where $EndNodes should" },
  { "a.msh", MSH "$Nodes\n1\n4294967297 0 0 0\n$EndNodes\n", "a.msh:6: node number 4294967297 is not within" },
  { "a.msh", NODES, "there is no $Elements section" },
  { "a.msh", NODES "$Elements\n1\n1 1 0 1 3\n$EndElements\n", "a.msh:11: node 3 is not defined" },
  { "a.msh", NODES "$Elements\n2\n1 1 0 1 2\n1 1 0 2 1\n", "a.msh:12: element 1 is defined twice" },
  { "a.msh", NODES "$Elements\n1\n1 26 0 1 2 1 2\n", "a.msh:11: element type 26 is not read" },
  { "a.vtk", "# vtk DataFile Version 3.0\n\nASCII\nDATASET STRUCTURED_POINTS\n", "a.vtk:4: 'STRUCTURED_POINTS' is not read" },
  { "a.vtk", POINTS, "the file is cut short before CELLS" },
  { "a.vtk", POINTS "CELLS 1 3\n2 0 2\nCELL_TYPES 1\n3\n", "a.vtk:7: point 2 of cell 0 is not defined" },
  { "a.vtk", POINTS "CELLS 1 3\n3 0 1\nCELL_TYPES 1\n5\n", "a.vtk:7: cell 0 lies outside" },
  { "a.vtk", POINTS "CELLS 1 3\n2 0 1\n", "a.vtk:7: there are 1 cells but 0 cell types" },
  { "a.vtk", POINTS "CELLS 1 3\n2 0 1\nCELL_TYPES 1\n42\n", "VTK type 42 with 2 nodes are not read" },
  { "a.vtk", POINTS "CELLS 0 0\nPOINT_DATA 1\nVECTORS v float\n1 2 3\n", "a.vtk:9: the array v has 3 values, not 6" },
  { "a.vtu", "<html><body>Not found</body></html>", "a.vtu:1: this is no VTK file" },
  { "a.vtu", "<!DOCTYPE x [<!ENTITY a 'b'>]><VTKFile/>", "a.vtu:1: this is no VTK file" },
  { "a.vtu", VTU (""), "a.vtu:3: the XML is damaged or cut short" },
  { "a.vtu", VTU ("") ARRAY ("ascii", "0 0 0 1 0 0"), "a.vtu:2: the piece has 2 points, not 1" },
  { "a.vtu", VTU ("") ARRAY ("ascii", "0 inf 0"), "a.vtu:3: a coordinate of point 0 is not a finite" },
  { "a.vtu", VTU ("") ARRAY ("binary", "////fwAA"), "a.vtu:3: the data of this array is cut short" },
  { "a.vtu", VTU ("") ARRAY ("appended", ""), "the appended data is missing" },
  { "a.vtu", VTU ("compressor='vtkZstdDataCompressor'") ARRAY ("binary", "AAAA"), "a.vtu:3: vtkZstdDataCompressor is not read" },
  { "a.vtu", VTU ("compressor='vtkLZ4DataCompressor'") ARRAY ("binary", "AQAAAAwAAAAAAAAAAgAAAA==EEE="), "a.vtu:3: the compressed data is damaged" },
  { "a.vtu", VTU ("compressor='vtkLZ4DataCompressor'") ARRAY ("binary", "AQAAAAAAAEAAAAAAAgAAAA==EEE="), "a.vtu:3: the compressed data unpacks past" },
  { "a.vtu", VTU ("compressor='vtkLZMADataCompressor'") ARRAY ("binary", "AQAAAAwAAAAAAAAAAgAAAA==EEE="), "a.vtu:3: the compressed data is damaged" },
  { "a.vtu", VTU ("compressor='vtkLZMADataCompressor'") ARRAY ("binary", "AQAAAAAAAEAAAAAAAgAAAA==EEE="), "a.vtu:3: the compressed data unpacks past" },
  { "a.mesh", "MeshVersionFormatted 2\nVertices 1\n0 0 0 0\nEdges 1\n1 2 0\n", "a.mesh:5: the vertex number is 2" },
  { "a.stl", "solid\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nendloop\n", "a.stl:5: 'endloop' stands where vertex" },
  { "a.obj", "v 0 0 0\nv 1 0 0\nf 1 2 -3\n", "a.obj:3: vertex -3 is not defined" },
  { "a.obj", "v 0 0 0\nv 1 0\n", "a.obj:2: a number is missing" },
  { "a.obj", "v 0 0 \x1b[2J\n", "a.obj:1: '?[2J' is not" },
  /* clang-format on */
};

static void
test_messages (void)
{
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GError) error = NULL;
      g_test_message ("%s", cases[i].message);
      g_assert_null (rw_test_read (cases[i].name, cases[i].text, -1, &error));
      rw_test_assert_contains (error->message, cases[i].message);
    }
}

static char *
dup_saved_box (const char *name, gboolean binary, gsize *size, RwIndex *n_cells)
{
  g_autoptr (RwModel) model = rw_test_box_new (rw_vec3 (1, 1, 1), 1, 1, 1, 1);
  g_autoptr (RwModel) copy = rw_test_save_and_open (model, name, binary, NULL);
  g_autofree char *path = rw_test_dup_path (name);
  *n_cells = copy->mesh->n_cells;
  return rw_test_dup_contents (path, size);
}

/* These formats mark their end or count their items, so no cut may pass for a smaller mesh. */
static void
test_cut_short (void)
{
  const char *const names[] = { "a.msh", "a.vtk", "a.vtu", "a.meshb", "a.stl", "a.obj.gz" };
  for (gsize i = 0; i < 2 * G_N_ELEMENTS (names); i++)
    {
      gsize size;
      RwIndex n_cells;
      g_autofree char *data = dup_saved_box (names[i / 2], i % 2, &size, &n_cells);
      for (gsize cut = 0; cut < size; cut++)
        {
          g_autoptr (GError) error = NULL;
          g_autoptr (RwModel) model = rw_test_read (names[i / 2], data, (gssize) cut, &error);
          if (model != NULL)
            g_assert_cmpint (model->mesh->n_cells, ==, n_cells);
          else
            rw_test_assert_contains (error->message, names[i / 2]);
        }
    }
}

/* A seeded taste of ./dev fuzz. MED is left out, as its library parses it. */
static void
test_damaged (void)
{
  for (const RwFormat *const *format = rw_formats; *format != NULL; format++)
    for (gboolean binary = FALSE; binary <= TRUE && !g_str_equal ((*format)->name, "med"); binary++)
      {
        gsize size;
        RwIndex n_cells;
        g_autofree char *name = g_strconcat ("a.", (*format)->extensions[0], NULL);
        g_autofree char *data = dup_saved_box (name, binary, &size, &n_cells);
        for (int round = 0; round < 300; round++)
          {
            g_autofree char *copy = g_memdup2 (data, size);
            for (int n = g_test_rand_int_range (1, 4); n > 0; n--)
              {
                char other = data[g_test_rand_int_range (0, (int) size)];
                copy[g_test_rand_int_range (0, (int) size)] =
                    (char) (round % 4 == 0 ? ~other : other);
              }
            g_autoptr (GError) error = NULL;
            g_autoptr (RwModel) model = rw_test_read (name, copy, (gssize) size, &error);
            if (model == NULL)
              rw_test_assert_contains (error->message, name);
            g_assert_true (model == NULL || error == NULL);
          }
      }
}

static void
test_bomb (void)
{
  g_autofree char *path = rw_test_dup_path ("bomb.msh.gz"), *blanks = g_strnfill (1 << 20, ' ');
  g_autoptr (RwOutput) output = rw_output_open (path, NULL, NULL);
  for (int i = 0; i < 66; i++)
    rw_output_text (output, blanks);
  g_assert_true (rw_output_commit (output, NULL));
  g_autoptr (GError) error = NULL;
  g_assert_null (rw_model_open (path, NULL, NULL, &error));
  g_assert_error (error, RW_ERROR, RW_ERROR_LIMIT);
}

static void
test_limits (void)
{
  g_autoptr (GString) nested = g_string_new (VTU ("")), polygon = g_string_new ("v 0 0 0\nf");
  g_autoptr (GString) views = g_string_new (MSH "$Nodes\n20000\n");
  g_autoptr (GString) groups = g_string_new ("g");
  for (int i = 1; i <= 20000; i++)
    {
      g_string_append_printf (groups, " %d", i);
      g_string_append (nested, "<a>");
      g_string_append (polygon, " 1");
      g_string_append_printf (views, "%d 0 0 0\n", i);
    }
  g_string_append (views, "$EndNodes\n$NodeData\n0\n0\n3\n0\n1024\n0\n$EndNodeData\n");
  const GString *texts[] = { nested, polygon, views, groups };
  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    {
      g_autoptr (GError) error = NULL;
      g_assert_null (rw_test_read ("a", texts[i]->str, -1, &error));
      g_assert_error (error, RW_ERROR, RW_ERROR_LIMIT);
    }
}

static void
test_too_large_for_binary_stl (void)
{
  g_autoptr (RwModel) model = rw_test_sheet_new (1e39, 1, 1, 1, 1);
  g_autofree char *path = rw_test_dup_path ("a.stl");
  g_autoptr (GError) error = NULL;
  g_assert_false (
      rw_model_save (model, path, &(RwWriteOptions){ .binary = TRUE }, NULL, NULL, &error));
  g_assert_error (error, RW_ERROR, RW_ERROR_LIMIT);
}

int
main (int argc, char **argv)
{
  rw_test_init (&argc, &argv);
  g_test_add_func ("/bad-files/messages", test_messages);
  g_test_add_func ("/bad-files/cut-short", test_cut_short);
  g_test_add_func ("/bad-files/damaged", test_damaged);
  g_test_add_func ("/bad-files/bomb", test_bomb);
  g_test_add_func ("/bad-files/limits", test_limits);
  g_test_add_func ("/bad-files/too-large-for-binary-stl", test_too_large_for_binary_stl);
  return g_test_run ();
}
