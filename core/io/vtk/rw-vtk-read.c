/* Legacy VTK: unstructured grids and polygonal data, of any version. */

#include "core/io/rw-reading.h"
#include "core/io/vtk/rw-vtk.h"

typedef struct
{
  RwScanner scanner; /* For text, but while in an array. */
  RwEncoding encoding;
  RwModel *model;
  RwVtkPiece *piece;
  GPtrArray *data; /* Where attributes go; NULL for those of the whole data set. */
  gsize n_rows;
  gboolean is_grid;
} Reader;

static const char *const list_keywords[] = { "CELLS", "VERTICES", "LINES", "POLYGONS",
                                             "TRIANGLE_STRIPS" };

/* Attributes whose line is: keyword, name, type. */
static const struct
{
  const char *keyword;
  int n_components;
} plain_attributes[] = {
  { "VECTORS", 3 },    { "NORMALS", 3 },      { "TENSORS", 9 },    { "TENSORS6", 6 },
  { "GLOBAL_IDS", 1 }, { "PEDIGREE_IDS", 1 }, { "EDGE_FLAGS", 1 },
};

static gboolean
accept_word (Reader *reader, const char *word)
{
  RwSpan rest = reader->scanner.input->rest;
  if (!rw_span_is (rw_span_take_word (&rest), word))
    return FALSE;
  rw_input_word (reader->scanner.input);
  return TRUE;
}

static gsize
scan_count (Reader *reader)
{
  return rw_scan_count (&reader->scanner, RW_INT64, 1);
}

static int
scan_components (Reader *reader)
{
  return rw_scan_within (&reader->scanner, RW_INT32, 1, RW_MAX_FIELD_COMPONENTS,
                         "the number of components");
}

static RwScalar
scan_type (Reader *reader)
{
  RwSpan word = rw_input_word (reader->scanner.input);
  for (RwScalar type = 0; type <= RW_FLOAT64; type++)
    {
      g_autofree char *sized = g_strconcat ("vtktype", rw_vtu_scalar_names[type], NULL);
      if (rw_span_is (word, rw_vtk_scalar_names[type]) || rw_span_is (word, sized))
        return type;
    }
  if (rw_span_is (word, "signed_char") || (rw_span_is (word, "bit") && reader->encoding == RW_TEXT))
    return RW_INT8;
  if (!rw_span_is (word, "vtkIdType"))
    rw_scanner_refuse (&reader->scanner, RW_ERROR_UNSUPPORTED, "arrays of type '%.*s' are not read",
                       RW_SPAN_ARGS (word));
  return RW_INT32;
}

static char *
scan_name (Reader *reader)
{
  RwSpan word = rw_input_word (reader->scanner.input);
  g_autofree char *plain = g_uri_unescape_segment (word.start, word.end, NULL);
  return rw_span_dup (plain != NULL ? rw_span (plain) : word);
}

/* Metadata is cached ranges and the names of components, up to an empty line. */
static void
skip_metadata (Reader *reader)
{
  if (!accept_word (reader, "METADATA"))
    return;
  rw_scan_line (&reader->scanner);
  while (!rw_span_is_empty (rw_scan_line (&reader->scanner)))
    continue;
}

/* From the end of the line that announces it. */
static RwVtkArray *
scan_array (Reader *reader, const char *name, RwScalar type, int n_components, gsize n_rows)
{
  RwScanner *scanner = &reader->scanner;
  RwVtkArray *array = rw_vtk_array_new (name, type, n_components);
  array->place = scanner->input->place;
  if (reader->encoding != RW_TEXT)
    rw_scan_line (scanner);
  scanner->encoding = reader->encoding;
  rw_vtk_array_scan (array, scanner, n_rows * n_components);
  scanner->encoding = RW_TEXT;
  skip_metadata (reader);
  return array;
}

static void
fill (Reader *reader, RwVtkArray **slot, RwScalar type, int n_components, gsize n_rows)
{
  if (*slot != NULL)
    rw_scanner_fail (&reader->scanner, "this part of the mesh is given twice");
  else
    *slot = scan_array (reader, "", type, n_components, n_rows);
}

static void
read_list (Reader *reader, RwVtkList *list)
{
  gsize n_rows = scan_count (reader), size = scan_count (reader);
  if (!accept_word (reader, "OFFSETS"))
    {
      fill (reader, &list->connectivity, RW_INT32, 1, size);
      return;
    }
  fill (reader, &list->ends, scan_type (reader), 1, n_rows);
  if (rw_vtk_array_length (list->ends) > 0)
    g_string_erase (list->ends->bytes, 0, (gssize) rw_scalar_size (list->ends->type));
  rw_scan_expect (&reader->scanner, "CONNECTIVITY");
  fill (reader, &list->connectivity, scan_type (reader), 1, size);
}

static void
keep (Reader *reader, RwVtkArray *array)
{
  if (reader->data != NULL)
    {
      g_ptr_array_add (reader->data, array);
      return;
    }
  rw_model_drop (reader->model, "The array %s, of the whole data set, is left out", array->name);
  rw_vtk_array_free (array);
}

/* In binary, a string's length comes first, and its two highest bits tell how long that is. */
static void
skip_string (Reader *reader)
{
  RwScanner *scanner = &reader->scanner;
  if (reader->encoding == RW_TEXT)
    {
      if (rw_span_is_empty (scanner->input->rest))
        rw_scanner_fail (scanner, "the file is cut short");
      rw_scan_line (scanner);
      return;
    }
  scanner->encoding = reader->encoding;
  guint64 first = (guint64) rw_scan_integer (scanner, RW_UINT8), length = first & 0x3f;
  for (int more = (8 >> (first >> 6)) - 1; more > 0; more--)
    length = length << 8 | (guint64) rw_scan_integer (scanner, RW_UINT8);
  rw_scan_bytes (scanner, length);
  scanner->encoding = RW_TEXT;
}

static void
read_field_array (Reader *reader)
{
  g_autofree char *name = scan_name (reader);
  if (g_str_equal (name, "NULL_ARRAY"))
    return;
  int n_components = scan_components (reader);
  gsize n_rows = scan_count (reader);
  if (!accept_word (reader, "string"))
    {
      keep (reader, scan_array (reader, name, scan_type (reader), n_components, n_rows));
      return;
    }
  rw_scan_line (&reader->scanner);
  for (gsize i = 0; i < n_rows * n_components && rw_scanner_ok (&reader->scanner); i++)
    skip_string (reader);
  skip_metadata (reader);
  rw_model_drop (reader->model, "The array of text %s is left out", name);
}

static void
read_field (Reader *reader)
{
  rw_input_word (reader->scanner.input);
  for (gsize n = scan_count (reader); n > 0 && rw_scanner_ok (&reader->scanner); n--)
    read_field_array (reader);
}

static RwScalar
colour_type (const Reader *reader)
{
  return reader->encoding == RW_TEXT ? RW_FLOAT32 : RW_UINT8;
}

static gboolean
line_goes_on (const Reader *reader)
{
  RwSpan rest = reader->scanner.input->rest;
  return !rw_span_is_empty (rw_span_trim (rw_span_take_line (&rest)));
}

static void
read_scalars (Reader *reader, const char *name)
{
  RwScalar type = scan_type (reader);
  int n_components = line_goes_on (reader) ? scan_components (reader) : 1;
  if (accept_word (reader, "LOOKUP_TABLE"))
    rw_input_word (reader->scanner.input);
  keep (reader, scan_array (reader, name, type, n_components, reader->n_rows));
}

static void
read_attribute (Reader *reader, RwSpan keyword)
{
  g_autofree char *name = scan_name (reader);
  int n_components = 0;
  for (gsize i = 0; i < G_N_ELEMENTS (plain_attributes); i++)
    if (rw_span_is (keyword, plain_attributes[i].keyword))
      n_components = plain_attributes[i].n_components;
  if (rw_span_is (keyword, "TEXTURE_COORDINATES"))
    n_components = scan_components (reader);

  if (n_components > 0)
    keep (reader, scan_array (reader, name, scan_type (reader), n_components, reader->n_rows));
  else if (rw_span_is (keyword, "SCALARS"))
    read_scalars (reader, name);
  else if (rw_span_is (keyword, "COLOR_SCALARS"))
    keep (reader, scan_array (reader, name, colour_type (reader), scan_components (reader),
                              reader->n_rows));
  else if (rw_span_is (keyword, "LOOKUP_TABLE"))
    {
      rw_vtk_array_free (scan_array (reader, name, colour_type (reader), 4, scan_count (reader)));
      rw_model_drop (reader->model, "The colour table %s is left out", name);
    }
  else
    {
      reader->scanner.input->place = keyword.start;
      rw_scanner_fail (&reader->scanner, "'%.*s' is no keyword of VTK", RW_SPAN_ARGS (keyword));
    }
}

static void
read_part (Reader *reader, RwSpan keyword)
{
  RwVtkPiece *piece = reader->piece;
  RwVtkListKind list = 0;
  while (list < RW_VTK_N_LISTS && !rw_span_is (keyword, list_keywords[list]))
    list++;

  if (list < RW_VTK_N_LISTS)
    read_list (reader, &piece->lists[list]);
  else if (rw_span_is (keyword, "POINTS"))
    {
      gsize count = scan_count (reader);
      fill (reader, &piece->points, scan_type (reader), 3, count);
    }
  else if (rw_span_is (keyword, "CELL_TYPES"))
    fill (reader, &piece->lists[RW_VTK_CELLS].types, RW_INT32, 1, scan_count (reader));
  else if (rw_span_is (keyword, "POINT_DATA") || rw_span_is (keyword, "CELL_DATA"))
    {
      reader->data = rw_span_is (keyword, "POINT_DATA") ? piece->node_data : piece->cell_data;
      reader->n_rows =
          (gsize) rw_scan_within (&reader->scanner, RW_INT32, 0, G_MAXINT32, "the count");
    }
  else if (rw_span_is (keyword, "FIELD"))
    read_field (reader);
  else
    read_attribute (reader, keyword);
}

static void
read_header (Reader *reader)
{
  RwScanner *scanner = &reader->scanner;
  RwInput *input = scanner->input;
  input->rest.start = rw_span_trim (input->rest).start;
  if (!rw_span_starts_with (rw_scan_line (scanner), "# vtk"))
    rw_scanner_fail (scanner, "this is no VTK file: it does not start with '# vtk DataFile'");
  rw_scan_line (scanner); /* The title. */
  if (accept_word (reader, "BINARY"))
    reader->encoding = RW_BIG_ENDIAN;
  else
    rw_scan_expect (scanner, "ASCII");
  rw_scan_expect (scanner, "DATASET");
  RwSpan sort = rw_input_word (input);
  if (!rw_span_is (sort, "UNSTRUCTURED_GRID") && !rw_span_is (sort, "POLYDATA"))
    rw_scanner_refuse (scanner, RW_ERROR_UNSUPPORTED,
                       "'%.*s' is not read: only UNSTRUCTURED_GRID and POLYDATA are",
                       RW_SPAN_ARGS (sort));
  reader->is_grid = rw_span_is (sort, "UNSTRUCTURED_GRID");
  input->binary = reader->encoding != RW_TEXT;
}

gboolean
rw_vtk_read (RwInput *input, G_GNUC_UNUSED const RwReadOptions *options, RwModel *model,
             GError **error)
{
  g_autoptr (GPtrArray) pieces = g_ptr_array_new_with_free_func (rw_vtk_piece_free);
  Reader reader = { .scanner = { input }, .model = model, .piece = rw_vtk_piece_new () };
  g_ptr_array_add (pieces, reader.piece);
  read_header (&reader);
  for (RwSpan word;
       rw_scanner_ok (&reader.scanner) && !rw_span_is_empty (word = rw_input_word (input));)
    read_part (&reader, word);
  if (reader.is_grid && reader.piece->lists[RW_VTK_CELLS].connectivity == NULL)
    rw_scanner_fail (&reader.scanner, "the file is cut short before CELLS");
  rw_vtk_import (&reader.scanner, pieces, model);
  return rw_scanner_finish (&reader.scanner, error);
}
