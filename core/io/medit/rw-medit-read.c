#include "core/io/medit/rw-medit.h"
#include "core/io/rw-orient.h"
#include "core/io/rw-polygon.h"
#include "core/io/rw-reading.h"

/* The least bytes that a node or cell takes. */
#define ITEM_SIZE 6

typedef struct
{
  RwScanner scanner;
  RwModel *model;
  GHashTable *groups;
  RwScalar integer_type, real_type, offset_type;
  int dimension;
  gboolean ended;
} Reader;

static RwLabel
scan_reference (Reader *reader, int dimension)
{
  int reference = rw_scan_within (&reader->scanner, reader->integer_type, G_MININT32, G_MAXINT32,
                                  "the reference");
  RwGroups *groups = reader->model->groups;
  if (reference == 0)
    return 0;
  return rw_label_with (groups, 0,
                        rw_numbered_groups_get (reader->groups, groups, dimension, reference));
}

static void
read_vertices (Reader *reader)
{
  RwScanner *scanner = &reader->scanner;
  RwMesh *mesh = reader->model->mesh;
  for (gsize n = rw_scan_count (scanner, reader->integer_type, ITEM_SIZE);
       n > 0 && rw_scanner_ok (scanner); n--)
    {
      RwVec3 xyz = rw_scan_point (scanner, reader->real_type, reader->dimension);
      rw_mesh_add_node (mesh, xyz, mesh->highest_node + 1, scan_reference (reader, 0));
    }
}

static void
read_cells (Reader *reader, RwCellKind kind)
{
  RwScanner *scanner = &reader->scanner;
  RwMesh *mesh = reader->model->mesh;
  const RwCellShape *shape = &rw_cell_shapes[kind];
  for (gsize n = rw_scan_count (scanner, reader->integer_type, ITEM_SIZE);
       n > 0 && rw_scanner_ok (scanner); n--)
    {
      RwIndex nodes[RW_MAX_CELL_NODES];
      for (int i = 0; i < shape->n_nodes; i++)
        nodes[i] =
            rw_scan_within (scanner, reader->integer_type, 1, mesh->n_nodes, "the vertex number")
            - 1;
      rw_mesh_add_next_cell (mesh, kind, nodes, scan_reference (reader, shape->dimension));
    }
}

static void
read_keyword (Reader *reader, const RwMeditKeyword *keyword)
{
  if (keyword->code == RW_MEDIT_DIMENSION)
    reader->dimension = rw_scan_within (&reader->scanner, RW_INT32, 2, 3, "the dimension");
  else if (keyword->code == RW_MEDIT_VERTICES)
    read_vertices (reader);
  else if (keyword->code == RW_MEDIT_END)
    reader->ended = TRUE;
  else
    read_cells (reader, keyword->kind);
}

static RwSpan
take_word (RwInput *input)
{
  RwSpan word = rw_span_take_uncommented_word (&input->rest);
  input->place = word.start;
  return word;
}

/* Passes over the numbers of an unknown keyword. */
static void
skip_numbers (RwInput *input)
{
  for (RwSpan rest = input->rest;; input->rest = rest)
    {
      RwSpan word = rw_span_take_uncommented_word (&rest);
      if (rw_span_is_empty (word) || g_ascii_isalpha (*word.start))
        return;
    }
}

static void
read_text (Reader *reader)
{
  RwScanner *scanner = &reader->scanner;
  if (!rw_span_is (take_word (scanner->input), "MeshVersionFormatted"))
    rw_scanner_fail (scanner, "this is no Medit file: it does not start with MeshVersionFormatted");
  rw_scan_integer (scanner, RW_INT32);
  while (!reader->ended && rw_scanner_ok (scanner))
    {
      RwSpan word = take_word (scanner->input);
      if (rw_span_is_empty (word))
        return;
      const RwMeditKeyword *keyword = rw_medit_keywords;
      while (keyword->name != NULL && !rw_span_is (word, keyword->name))
        keyword++;
      if (keyword->name != NULL)
        read_keyword (reader, keyword);
      else if (!g_ascii_isalpha (*word.start))
        rw_scanner_fail (scanner, "'%.*s' stands where a keyword should", RW_SPAN_ARGS (word));
      else
        {
          g_autofree char *name = rw_span_dup (word);
          rw_model_drop (reader->model, "The section %s is left out", name);
          skip_numbers (scanner->input);
        }
    }
}

static void
read_binary_section (Reader *reader, gint64 code)
{
  RwScanner *scanner = &reader->scanner;
  RwInput *input = scanner->input;
  gint64 next = rw_scan_integer (scanner, reader->offset_type);
  const RwMeditKeyword *keyword = rw_medit_keywords;
  while (keyword->name != NULL && keyword->code != code)
    keyword++;
  if (keyword->name != NULL)
    {
      read_keyword (reader, keyword);
      return;
    }
  rw_model_drop (reader->model, "The section with code %" G_GINT64_FORMAT " is left out", code);
  if (next < input->rest.start - input->content.start
      || next > (gint64) rw_span_length (input->content))
    rw_scanner_fail (scanner, "the next section lies outside the file");
  else
    input->rest.start = input->content.start + next;
}

static void
read_binary (Reader *reader)
{
  RwScanner *scanner = &reader->scanner;
  scanner->input->binary = TRUE;
  rw_scan_integer (scanner, RW_INT32);
  gint64 version = rw_scan_integer (scanner, RW_INT32);
  reader->real_type = version >= 2 ? RW_FLOAT64 : RW_FLOAT32;
  reader->offset_type = version >= 3 ? RW_INT64 : RW_INT32;
  reader->integer_type = version >= 4 ? RW_INT64 : RW_INT32;
  for (gint64 code;
       rw_scanner_ok (scanner) && (code = rw_scan_integer (scanner, RW_INT32)) != RW_MEDIT_END;)
    read_binary_section (reader, code);
}

gboolean
rw_medit_read (RwInput *input, G_GNUC_UNUSED const RwReadOptions *options, RwModel *model,
               GError **error)
{
  g_autoptr (GHashTable) groups = rw_numbered_groups_new ();
  Reader reader = {
    { input, rw_medit_find_encoding (input->content), NULL }, model, groups, .dimension = 3
  };
  if (reader.scanner.encoding == RW_TEXT)
    read_text (&reader);
  else
    read_binary (&reader);
  if (!rw_scanner_finish (&reader.scanner, error))
    return FALSE;
  rw_model_mend_handedness (model);
  return TRUE;
}
