#include "core/io/vtk/rw-vtu-data.h"

static void
write_array (RwWriting *writing, const RwVtkArray *array)
{
  RwOutput *output = writing->output;
  g_autofree char *name = g_markup_escape_text (array->name, -1);
  rw_output_printf (output, "<DataArray type=\"%s\" Name=\"%s\"", rw_vtu_scalar_names[array->type],
                    name);
  if (array->n_components > 1)
    rw_output_printf (output, " NumberOfComponents=\"%d\"", array->n_components);
  rw_output_printf (output, " format=\"%s\">\n", writing->binary ? "binary" : "ascii");
  if (writing->binary)
    rw_vtu_pack (output, array);
  else
    rw_vtk_array_print (array, output, RW_TEXT);
  rw_output_text (output, "</DataArray>\n");
}

static void
write_geometry (RwWriting *writing, const RwVtkExport *export)
{
  g_autoptr (RwVtkArray) points = rw_vtk_export_points (export);
  rw_output_text (writing->output, "<Points>\n");
  write_array (writing, points);
  rw_output_text (writing->output, "</Points>\n<Cells>\n");
  g_auto (RwVtkList) cells = rw_vtk_export_cells (export, FALSE);
  write_array (writing, cells.connectivity);
  write_array (writing, cells.ends);
  write_array (writing, cells.types);
  rw_output_text (writing->output, "</Cells>\n");
}

static void
write_data (RwWriting *writing, const RwVtkExport *export, gboolean on_nodes)
{
  const char *element = on_nodes ? "PointData" : "CellData";
  rw_output_printf (writing->output, "<%s>\n", element);
  for (guint i = 0; i < rw_vtk_export_count_data (export, on_nodes); i++)
    {
      g_autoptr (RwVtkArray) array = rw_vtk_export_data (export, on_nodes, i);
      write_array (writing, array);
    }
  rw_output_printf (writing->output, "</%s>\n", element);
}

gboolean
rw_vtu_write (RwWriting *writing, G_GNUC_UNUSED GError **error)
{
  g_autoptr (RwVtkExport) export = rw_vtk_export_new (writing);
  rw_output_printf (writing->output,
                    "<?xml version=\"1.0\"?>\n"
                    "<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"LittleEndian\""
                    " header_type=\"UInt64\"%s>\n"
                    "<UnstructuredGrid>\n<Piece NumberOfPoints=\"%u\" NumberOfCells=\"%u\">\n",
                    writing->binary ? " compressor=\"vtkZLibDataCompressor\"" : "",
                    rw_vtk_export_count_items (export, TRUE),
                    rw_vtk_export_count_items (export, FALSE));
  write_geometry (writing, export);
  write_data (writing, export, TRUE);
  write_data (writing, export, FALSE);
  rw_output_text (writing->output, "</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
  return TRUE;
}
