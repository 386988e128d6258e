#include "core/io/surface/rw-obj.h"

#include "core/io/rw-polygon.h"
#include "core/io/rw-reading.h"

typedef struct
{
  RwScanner scanner;
  RwModel *model;
  RwSpan line; /* What is left of the statement. */
  GHashTable *groups, *dropped;
  RwLabel object, label;
  GArray *corners; /* RwIndex */
  int n_split;
} Reader;

static gboolean
sniff (RwSpan content)
{
  static const char *const openers[] = { "v", "vn", "vt", "o", "g", "mtllib" };
  RwSpan word = rw_span_take_uncommented_word (&content);
  for (gsize i = 0; i < G_N_ELEMENTS (openers); i++)
    if (rw_span_is (word, openers[i]))
      return TRUE;
  return FALSE;
}

/* Empty at the end of the statement, which a backslash carries on to the next line. */
static RwSpan
take_word (Reader *reader)
{
  RwSpan word = rw_span_take_word (&reader->line);
  while (rw_span_is (word, "\\") && rw_input_line (reader->scanner.input, &reader->line))
    word = rw_span_take_word (&reader->line);
  if (rw_span_starts_with (word, "#"))
    word = reader->line = (RwSpan){ word.start, word.start };
  return word;
}

static void
drop_once (Reader *reader, char *what)
{
  if (!g_hash_table_contains (reader->dropped, what))
    rw_model_drop (reader->model, "%s are left out", what);
  g_hash_table_add (reader->dropped, what);
}

static void
read_vertex (Reader *reader)
{
  RwScanner *scanner = &reader->scanner;
  double xyz[3] = { 0 };
  for (int i = 0; i < 3; i++)
    rw_input_to_double (scanner->input, take_word (reader), &xyz[i], rw_scanner_error (scanner));
  RwMesh *mesh = reader->model->mesh;
  rw_mesh_add_node (mesh, rw_vec3 (xyz[0], xyz[1], xyz[2]), mesh->highest_node + 1, 0);
  if (!rw_span_is_empty (take_word (reader)))
    drop_once (reader, g_strdup ("The vertices' colours and weights"));
}

/* Each is vertex/texture/normal, and counts back from the last vertex where negative. */
static gboolean
read_corners (Reader *reader)
{
  RwScanner *scanner = &reader->scanner;
  RwIndex n_nodes = reader->model->mesh->n_nodes;
  g_array_set_size (reader->corners, 0);
  for (RwSpan word; scanner->error == NULL && !rw_span_is_empty (word = take_word (reader));)
    {
      gint64 number = 0;
      rw_input_to_integer (scanner->input, rw_span_take_field (&word, '/'), &number,
                           &scanner->error);
      if (number == 0 || number > n_nodes || number < -n_nodes)
        rw_scanner_fail (scanner, "vertex %" G_GINT64_FORMAT " is not defined", number);
      RwIndex node = (RwIndex) (number > 0 ? number - 1 : n_nodes + number);
      g_array_append_val (reader->corners, node);
    }
  return scanner->error == NULL;
}

static void
read_cells (Reader *reader, gboolean is_face)
{
  if (!read_corners (reader))
    return;
  RwMesh *mesh = reader->model->mesh;
  const RwIndex *corners = (const RwIndex *) reader->corners->data;
  guint n = reader->corners->len;
  if (is_face)
    rw_scanner_add_polygon (&reader->scanner, mesh, corners, n, reader->label);
  for (guint i = 0; !is_face && i + 1 < n; i++)
    rw_mesh_add_next_cell (mesh, RW_CELL_LINE2, &corners[i], reader->label);
  reader->n_split += is_face && n > 4;
}

static RwLabel
add_group (Reader *reader, RwLabel label, RwSpan text)
{
  if (rw_span_is_empty (text) || rw_span_is (text, RW_OBJ_NO_GROUP))
    return label;
  RwGroups *groups = reader->model->groups;
  g_autofree char *name = rw_span_dup (text);
  return rw_scanner_label_with (&reader->scanner, groups, label,
                                rw_named_groups_get (reader->groups, groups, name, 1));
}

static void
read_statement (Reader *reader, RwSpan keyword)
{
  if (rw_span_is (keyword, "v"))
    read_vertex (reader);
  else if (rw_span_is (keyword, "f") || rw_span_is (keyword, "l"))
    read_cells (reader, rw_span_is (keyword, "f"));
  else if (rw_span_is (keyword, "o"))
    reader->label = reader->object = add_group (reader, 0, rw_span_trim (reader->line));
  else if (rw_span_is (keyword, "g"))
    {
      reader->label = reader->object;
      for (RwSpan word; !rw_span_is_empty (word = take_word (reader));)
        reader->label = add_group (reader, reader->label, word);
    }
  else if (!g_ascii_isalpha (*keyword.start))
    rw_scanner_fail (&reader->scanner, "'%.*s' is no statement of OBJ", RW_SPAN_ARGS (keyword));
  else
    {
      g_autofree char *name = rw_span_dup (keyword);
      drop_once (reader, g_strdup_printf ("The '%s' statements", name));
      while (!rw_span_is_empty (take_word (reader)))
        continue;
    }
}

static gboolean
read_obj (RwInput *input, G_GNUC_UNUSED const RwReadOptions *options, RwModel *model,
          GError **error)
{
  g_autoptr (GHashTable) groups = rw_named_groups_new ();
  g_autoptr (GHashTable) dropped = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GArray) corners = rw_indices_new ();
  Reader reader = {
    .scanner = { input }, .model = model, .groups = groups, .dropped = dropped, .corners = corners
  };
  while (rw_scanner_ok (&reader.scanner) && rw_input_line (input, &reader.line))
    {
      RwSpan keyword = take_word (&reader);
      if (!rw_span_is_empty (keyword))
        read_statement (&reader, keyword);
    }
  if (reader.n_split > 0)
    rw_model_drop (model, "%d polygons are split into triangles", reader.n_split);
  rw_model_find_group_dimensions (model);
  return rw_scanner_finish (&reader.scanner, error);
}

const RwFormat rw_format_obj = {
  .name = "obj",
  .title = "OBJ",
  .extensions = { "obj" },
  .holds = RW_HOLDS_SKIN | RW_HOLDS_CELL_GROUPS,
  .cell_kinds =
      RW_KIND_BIT (RW_CELL_LINE2) | RW_KIND_BIT (RW_CELL_TRI3) | RW_KIND_BIT (RW_CELL_QUAD4),
  .sniff = sniff,
  .read = read_obj,
  .write = rw_obj_write,
};
