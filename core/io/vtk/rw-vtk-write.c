/* Legacy VTK, in version 4.2: many programs do not read the offsets of 5.1. */

#include "core/io/vtk/rw-vtk.h"

static void
write_data (RwOutput *output, RwEncoding encoding, const RwVtkExport *export, gboolean on_nodes)
{
  guint n_items = rw_vtk_export_count_items (export, on_nodes);
  guint n_arrays = rw_vtk_export_count_data (export, on_nodes);
  rw_output_printf (output, "%s_DATA %u\nFIELD FieldData %u\n", on_nodes ? "POINT" : "CELL",
                    n_items, n_arrays);
  for (guint i = 0; i < n_arrays; i++)
    {
      g_autoptr (RwVtkArray) array = rw_vtk_export_data (export, on_nodes, i);
      g_autofree char *name = g_uri_escape_string (array->name, ":()[],/+", FALSE);
      rw_output_printf (output, "%s %d %u %s\n", name, array->n_components, n_items,
                        rw_vtk_scalar_names[array->type]);
      rw_vtk_array_print (array, output, encoding);
    }
}

gboolean
rw_vtk_write (RwWriting *writing, G_GNUC_UNUSED GError **error)
{
  RwOutput *output = writing->output;
  RwEncoding encoding = writing->binary ? RW_BIG_ENDIAN : RW_TEXT;
  g_autoptr (RwVtkExport) export = rw_vtk_export_new (writing);
  rw_output_printf (output, "# vtk DataFile Version 4.2\nRework\n%s\nDATASET UNSTRUCTURED_GRID\n",
                    writing->binary ? "BINARY" : "ASCII");

  g_autoptr (RwVtkArray) points = rw_vtk_export_points (export);
  rw_output_printf (output, "POINTS %u double\n", rw_vtk_export_count_items (export, TRUE));
  rw_vtk_array_print (points, output, encoding);

  g_auto (RwVtkList) cells = rw_vtk_export_cells (export, TRUE);
  guint n_cells = rw_vtk_export_count_items (export, FALSE);
  rw_output_printf (output, "CELLS %u %zu\n", n_cells, rw_vtk_array_length (cells.connectivity));
  rw_vtk_array_print (cells.connectivity, output, encoding);
  rw_output_printf (output, "CELL_TYPES %u\n", n_cells);
  rw_vtk_array_print (cells.types, output, encoding);

  write_data (output, encoding, export, TRUE);
  write_data (output, encoding, export, FALSE);
  return TRUE;
}
