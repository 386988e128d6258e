/* Arrays, and the pieces that own them. */

#include "core/io/rw-printer.h"
#include "core/io/vtk/rw-vtk.h"

#define VALUES_PER_ROW 12

RwVtkArray *
rw_vtk_array_new (const char *name, RwScalar type, int n_components)
{
  RwVtkArray *array = g_new (RwVtkArray, 1);
  *array = (RwVtkArray){ g_strdup (name),  NULL,         type,
                         RW_LITTLE_ENDIAN, n_components, g_string_new (NULL) };
  return array;
}

void
rw_vtk_array_free (gpointer data)
{
  RwVtkArray *array = data;
  if (array == NULL)
    return;
  g_free (array->name);
  g_string_free (array->bytes, TRUE);
  g_free (array);
}

static void
append_bits (RwVtkArray *array, guint64 bits)
{
  GString *bytes = array->bytes;
  gsize length = bytes->len;
  if (length + sizeof bits >= bytes->allocated_len)
    g_string_set_size (bytes, length + sizeof bits);
  memcpy (bytes->str + length, &bits, sizeof bits);
  bytes->len = length + rw_scalar_size (array->type);
}

void
rw_vtk_array_append (RwVtkArray *array, double value)
{
  append_bits (array, rw_scalar_is_real (array->type) ? rw_scalar_real_bits (value, array->type)
                                                      : (guint64) (gint64) value);
}

void
rw_vtk_array_scan (RwVtkArray *array, RwScanner *scanner, gsize count)
{
  if (scanner->encoding != RW_TEXT)
    {
      gsize size = count * rw_scalar_size (array->type);
      const char *data = rw_scan_bytes (scanner, size);
      array->encoding = scanner->encoding;
      if (data != NULL)
        g_string_append_len (array->bytes, data, (gssize) size);
      return;
    }
  /* Text may have more digits than the type that it declares. */
  gboolean real = rw_scalar_is_real (array->type);
  if (real || rw_scalar_size (array->type) > 1)
    array->type = real ? RW_FLOAT64 : RW_INT64;
  for (gsize i = 0; i < count && rw_scanner_ok (scanner); i++)
    if (real)
      rw_vtk_array_append (array, rw_scan_real (scanner, array->type));
    else
      append_bits (array, (guint64) rw_scan_integer (scanner, array->type));
}

void
rw_vtk_array_print (const RwVtkArray *array, RwOutput *output, RwEncoding encoding)
{
  RwPrinter printer = { output, encoding, FALSE };
  gsize length = rw_vtk_array_length (array);
  gsize row = array->n_components > 1 ? (gsize) array->n_components : VALUES_PER_ROW;
  for (gsize i = 0; i < length; i++)
    {
      rw_print_real (&printer, array->type, rw_vtk_array_get (array, i));
      if ((i + 1) % row == 0 || i + 1 == length)
        rw_print_end_row (&printer);
    }
  rw_print_end_data (&printer);
}

void
rw_vtk_list_clear (RwVtkList *list)
{
  g_clear_pointer (&list->connectivity, rw_vtk_array_free);
  g_clear_pointer (&list->ends, rw_vtk_array_free);
  g_clear_pointer (&list->types, rw_vtk_array_free);
}

RwVtkPiece *
rw_vtk_piece_new (void)
{
  RwVtkPiece *piece = g_new0 (RwVtkPiece, 1);
  piece->node_data = g_ptr_array_new_with_free_func (rw_vtk_array_free);
  piece->cell_data = g_ptr_array_new_with_free_func (rw_vtk_array_free);
  return piece;
}

void
rw_vtk_piece_free (gpointer data)
{
  RwVtkPiece *piece = data;
  rw_vtk_array_free (piece->points);
  for (int i = 0; i < RW_VTK_N_LISTS; i++)
    rw_vtk_list_clear (&piece->lists[i]);
  g_ptr_array_unref (piece->node_data);
  g_ptr_array_unref (piece->cell_data);
  g_free (piece);
}
