/* VTK's XML files of unstructured grids and polygonal data. Expat finds the elements; the arrays'
 * values are read straight from the file, since appended data need not be XML. */

#include "core/io/rw-inflate.h"
#include "core/io/rw-reading.h"
#include "core/io/vtk/rw-vtu-data.h"

#include <expat.h>

#define MAX_DEPTH 64
#define CHUNK_SIZE ((gsize) 1 << 20)

static const char *const list_elements[] = { "Cells", "Verts", "Lines", "Polys", "Strips" };

typedef struct
{
  RwVtkArray *array;
  gsize offset;
} Appended;

/* The counts that a piece announces; -1 where it does not. */
typedef struct
{
  const char *place;
  gint64 n_points, n_cells;
} Counts;

typedef struct
{
  RwScanner scanner;
  RwModel *model;
  XML_Parser parser;
  RwSpan xml;
  RwVtuPacking packing;
  char *compressor; /* One that we do not have, or NULL. */
  int depth;
  char *section; /* The element that holds the arrays to come. */
  GPtrArray *pieces;
  GArray *counts;   /* Counts, by piece. */
  GArray *appended; /* Appended: arrays that wait for their data. */
  gboolean done;
} Reader;

static const char *
get_attribute (const char **attributes, const char *name, const char *fallback)
{
  for (; *attributes != NULL; attributes += 2)
    if (g_str_equal (attributes[0], name))
      return attributes[1];
  return fallback;
}

static gint64
get_count (Reader *reader, const char **attributes, const char *name, gint64 fallback)
{
  RwSpan text = rw_span_trim (rw_span (get_attribute (attributes, name, "")));
  gint64 count = fallback;
  if (!rw_span_is_empty (text) && (!rw_span_to_integer (text, &count) || count < 0))
    rw_scanner_fail (&reader->scanner, "%s is '%.*s', which is no count", name,
                     RW_SPAN_ARGS (text));
  return reader->scanner.error == NULL ? count : fallback;
}

/* What follows the tag at hand. */
static RwSpan
after_tag (const Reader *reader)
{
  return (RwSpan){ reader->scanner.input->place + XML_GetCurrentByteCount (reader->parser),
                   reader->xml.end };
}

static void
start_file (Reader *reader, const char *element, const char **attributes)
{
  const char *type = get_attribute (attributes, "type", "");
  if (!g_str_equal (element, "VTKFile"))
    rw_scanner_fail (&reader->scanner, "this is no VTK file: it starts with <%.40s>", element);
  if (!g_str_equal (type, "UnstructuredGrid") && !g_str_equal (type, "PolyData"))
    rw_scanner_refuse (&reader->scanner, RW_ERROR_UNSUPPORTED,
                       "'%.40s' is not read: only UnstructuredGrid and PolyData are", type);
  const char *compressor = get_attribute (attributes, "compressor", "");
  reader->packing = (RwVtuPacking){
    g_str_equal (get_attribute (attributes, "header_type", ""), "UInt64") ? RW_UINT64 : RW_UINT32,
    g_str_equal (get_attribute (attributes, "byte_order", ""), "BigEndian") ? RW_BIG_ENDIAN
                                                                            : RW_LITTLE_ENDIAN,
    rw_vtu_find_compressor (compressor),
    rw_inflate_limit (rw_span_length (reader->xml)),
  };
  if (reader->packing.compressor == RW_VTU_UNKNOWN_COMPRESSOR)
    reader->compressor = g_strdup (compressor);
}

static void
start_piece (Reader *reader, const char **attributes)
{
  Counts counts = { reader->scanner.input->place,
                    get_count (reader, attributes, "NumberOfPoints", -1),
                    get_count (reader, attributes, "NumberOfCells", -1) };
  g_array_append_val (reader->counts, counts);
  g_ptr_array_add (reader->pieces, rw_vtk_piece_new ());
}

static RwVtkArray **
find_mesh_slot (RwVtkPiece *piece, const char *section, const char *name)
{
  if (g_str_equal (section, "Points"))
    return &piece->points;
  for (RwVtkListKind kind = 0; kind < RW_VTK_N_LISTS; kind++)
    if (g_str_equal (section, list_elements[kind]))
      return g_str_equal (name, "connectivity") ? &piece->lists[kind].connectivity
             : g_str_equal (name, "offsets")    ? &piece->lists[kind].ends
             : g_str_equal (name, "types")      ? &piece->lists[kind].types
                                                : NULL;
  return NULL;
}

/* Gives @array to the piece, unless it has no place there. */
static gboolean
place_array (Reader *reader, RwVtkArray *array)
{
  if (reader->pieces->len == 0)
    return FALSE;
  RwVtkPiece *piece = reader->pieces->pdata[reader->pieces->len - 1];
  gboolean on_nodes = g_str_equal (reader->section, "PointData");
  if (on_nodes || g_str_equal (reader->section, "CellData"))
    {
      g_ptr_array_add (on_nodes ? piece->node_data : piece->cell_data, array);
      return TRUE;
    }
  RwVtkArray **slot = find_mesh_slot (piece, reader->section, array->name);
  if (slot == NULL || *slot != NULL)
    return FALSE;
  *slot = array;
  return TRUE;
}

static void
read_text (Reader *reader, RwVtkArray *array, RwSpan text)
{
  gsize count = 0;
  for (RwSpan rest = text; !rw_span_is_empty (rw_span_take_word (&rest));)
    count++;
  reader->scanner.input->rest = text;
  rw_vtk_array_scan (array, &reader->scanner, count);
}

static void
read_binary (Reader *reader, RwVtkArray *array, RwSpan data, gboolean base64)
{
  RwScanner *scanner = &reader->scanner;
  scanner->input->place = array->place;
  reader->model->source.binary = TRUE;
  if (reader->compressor != NULL)
    rw_scanner_refuse (
        scanner, RW_ERROR_UNSUPPORTED,
        "%.40s is not read: save the file with ZLib, LZ4 or LZMA compression, or none",
        reader->compressor);
  else
    rw_vtu_unpack (scanner, &reader->packing, data, base64, array);
  scanner->input->rest.start = data.start;
}

static void
read_values (Reader *reader, RwVtkArray *array, const char **attributes)
{
  const char *format = get_attribute (attributes, "format", "ascii");
  if (g_ascii_strcasecmp (format, "appended") == 0)
    {
      Appended appended = { array, (gsize) get_count (reader, attributes, "offset", 0) };
      g_array_append_val (reader->appended, appended);
      return;
    }
  RwSpan rest = after_tag (reader), text = rw_span_take_field (&rest, '<');
  if (g_ascii_strcasecmp (format, "ascii") == 0)
    read_text (reader, array, text);
  else if (!rw_span_is_empty (text))
    read_binary (reader, array, text, TRUE);
}

static void
start_array (Reader *reader, const char **attributes)
{
  const char *type_name = get_attribute (attributes, "type", "");
  RwScalar type = 0;
  while (type < RW_FLOAT64 && !g_str_equal (type_name, rw_vtu_scalar_names[type]))
    type++;
  gint64 n_components = get_count (reader, attributes, "NumberOfComponents", 1);
  if (n_components > RW_MAX_FIELD_COMPONENTS)
    rw_scanner_refuse (&reader->scanner, RW_ERROR_LIMIT, "an array has more than %d components",
                       RW_MAX_FIELD_COMPONENTS);
  RwVtkArray *array = rw_vtk_array_new (get_attribute (attributes, "Name", "Array"), type,
                                        (int) CLAMP (n_components, 1, RW_MAX_FIELD_COMPONENTS));
  array->place = reader->scanner.input->place;
  if (g_str_equal (type_name, rw_vtu_scalar_names[type]) && place_array (reader, array))
    {
      read_values (reader, array, attributes);
      return;
    }
  rw_model_drop (reader->model, "The array %s (%s, in %s) is left out", array->name, type_name,
                 reader->section);
  rw_vtk_array_free (array);
}

static void
read_appended (Reader *reader, const char **attributes)
{
  gboolean base64 = g_str_equal (get_attribute (attributes, "encoding", ""), "base64");
  RwSpan data = after_tag (reader);
  rw_span_take_field (&data, '_');
  for (guint i = 0; i < reader->appended->len && rw_scanner_ok (&reader->scanner); i++)
    {
      const Appended *appended = &g_array_index (reader->appended, Appended, i);
      RwSpan own = { data.start + MIN (appended->offset, rw_span_length (data)), data.end };
      read_binary (reader, appended->array, own, base64);
    }
  g_array_set_size (reader->appended, 0);
  reader->done = TRUE;
}

static void
point_at_event (Reader *reader)
{
  reader->scanner.input->place =
      reader->xml.start + MAX (XML_GetCurrentByteIndex (reader->parser), 0);
}

static void
start_element (void *data, const char *element, const char **attributes)
{
  Reader *reader = data;
  point_at_event (reader);
  if (++reader->depth == 1)
    start_file (reader, element, attributes);
  else if (reader->depth > MAX_DEPTH)
    rw_scanner_refuse (&reader->scanner, RW_ERROR_LIMIT, "elements are nested more than %d deep",
                       MAX_DEPTH);
  else if (g_str_equal (element, "Piece"))
    start_piece (reader, attributes);
  else if (g_str_equal (element, "DataArray") || g_str_equal (element, "Array"))
    start_array (reader, attributes);
  else if (g_str_equal (element, "AppendedData"))
    read_appended (reader, attributes);
  else if (!g_str_equal (element, "InformationKey") && !g_str_equal (element, "Value"))
    {
      g_free (reader->section);
      reader->section = g_strdup (element);
    }
  if (reader->done || !rw_scanner_ok (&reader->scanner))
    XML_StopParser (reader->parser, XML_FALSE);
}

static void
end_element (void *data, G_GNUC_UNUSED const char *element)
{
  ((Reader *) data)->depth--;
}

/* Entities are XML's own bombs, and VTK has no use for them. */
static void
refuse_doctype (void *data, const char *name, G_GNUC_UNUSED const char *system_id,
                G_GNUC_UNUSED const char *public_id, G_GNUC_UNUSED int has_subset)
{
  Reader *reader = data;
  point_at_event (reader);
  rw_scanner_fail (&reader->scanner, "this is no VTK file: its document type is %.40s", name);
  XML_StopParser (reader->parser, XML_FALSE);
}

/* The input layer has undone UTF-16, whatever the file declares. */
static const char *
find_encoding (RwSpan xml)
{
  const char *appended = rw_span_find (xml, "<AppendedData");
  gsize length = (gsize) ((appended != NULL ? appended : xml.end) - xml.start);
  return g_utf8_validate_len (xml.start, length, NULL) ? "UTF-8" : "ISO-8859-1";
}

static void
parse (Reader *reader)
{
  XML_SetUserData (reader->parser, reader);
  XML_SetElementHandler (reader->parser, start_element, end_element);
  XML_SetStartDoctypeDeclHandler (reader->parser, refuse_doctype);
  for (RwSpan rest = reader->xml; !rw_span_is_empty (rest);)
    {
      gsize size = MIN (rw_span_length (rest), CHUNK_SIZE);
      if (XML_Parse (reader->parser, rest.start, (int) size, size == rw_span_length (rest))
          != XML_STATUS_OK)
        break;
      rest.start += size;
    }
  enum XML_Error fault = XML_GetErrorCode (reader->parser);
  point_at_event (reader);
  if (fault != XML_ERROR_NONE && !reader->done)
    rw_scanner_fail (&reader->scanner, "the XML is damaged or cut short: %s",
                     XML_ErrorString (fault));
  if (reader->appended->len > 0)
    rw_scanner_fail (&reader->scanner, "the appended data is missing");
}

static void
check_count (Reader *reader, gint64 announced, gsize found, const char *what)
{
  if (announced >= 0 && (gsize) announced != found)
    rw_scanner_fail (&reader->scanner, "the piece has %zu %s, not %" G_GINT64_FORMAT, found, what,
                     announced);
}

static void
check_piece (Reader *reader, const RwVtkPiece *piece, const Counts *counts)
{
  const RwVtkList *cells = &piece->lists[RW_VTK_CELLS];
  reader->scanner.input->place = counts->place;
  check_count (reader, counts->n_points,
               piece->points ? rw_vtk_array_length (piece->points) / piece->points->n_components
                             : 0,
               "points");
  check_count (reader, counts->n_cells, cells->connectivity ? rw_vtk_array_length (cells->ends) : 0,
               "cells");
}

static void
clear_reader (Reader *reader)
{
  XML_ParserFree (reader->parser);
  g_free (reader->compressor);
  g_free (reader->section);
  g_ptr_array_unref (reader->pieces);
  g_array_unref (reader->counts);
  g_array_unref (reader->appended);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Reader, clear_reader)

gboolean
rw_vtu_read (RwInput *input, G_GNUC_UNUSED const RwReadOptions *options, RwModel *model,
             GError **error)
{
  g_auto (Reader) reader = {
    .scanner = { input },
    .model = model,
    .parser = XML_ParserCreate (find_encoding (input->content)),
    .xml = { rw_span_trim (input->content).start, input->content.end },
    .section = g_strdup ("VTKFile"),
    .pieces = g_ptr_array_new_with_free_func (rw_vtk_piece_free),
    .counts = g_array_new (FALSE, FALSE, sizeof (Counts)),
    .appended = g_array_new (FALSE, FALSE, sizeof (Appended)),
  };
  parse (&reader);
  for (guint i = 0; i < reader.pieces->len; i++)
    check_piece (&reader, reader.pieces->pdata[i], &g_array_index (reader.counts, Counts, i));
  rw_vtk_import (&reader.scanner, reader.pieces, model);
  return rw_scanner_finish (&reader.scanner, error);
}
