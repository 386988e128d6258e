#include "core/io/surface/rw-stl.h"

#include "core/io/rw-index-set.h"
#include "core/io/rw-polygon.h"
#include "core/io/rw-reading.h"

#define HEADER_SIZE (RW_STL_TITLE_SIZE + 4)
#define TRIANGLE_SIZE 50
#define SNIFF_SIZE 1024

typedef struct
{
  RwScanner scanner;
  RwModel *model;
  RwIndexSet *points;
  int n_collapsed;
} Reader;

/* Binary files may start with "solid" too. */
static gboolean
is_text (RwSpan content)
{
  content.end = content.start + MIN (rw_span_length (content), SNIFF_SIZE);
  return rw_span_starts_with (rw_span_trim (content), "solid")
         && memchr (content.start, '\0', rw_span_length (content)) == NULL;
}

static gboolean
sniff (RwSpan content)
{
  gsize size = rw_span_length (content);
  if (size > HEADER_SIZE
      && size - HEADER_SIZE
             == TRIANGLE_SIZE
                    * rw_scalar_load_bits (content.start + RW_STL_TITLE_SIZE, RW_UINT32,
                                           RW_LITTLE_ENDIAN))
    return TRUE;
  RwSpan rest = rw_span_trim (content);
  rw_span_take_line (&rest);
  return is_text (content) && rw_span_is (rw_span_take_word (&rest), "facet");
}

static const void *
get_point (const RwMesh *mesh, RwIndex node, gsize *size)
{
  *size = sizeof (RwVec3);
  return &mesh->xyz[node];
}

static RwIndex
scan_corner (Reader *reader)
{
  RwMesh *mesh = reader->model->mesh;
  /* The sum turns -0 into 0, so that equal points have equal bytes. */
  RwVec3 xyz = rw_add (rw_scan_point (&reader->scanner, RW_FLOAT32, 3), rw_vec3 (0, 0, 0));
  RwIndex node = rw_index_set_intern (reader->points, &xyz, sizeof xyz, mesh->n_nodes);
  return node < mesh->n_nodes ? node : rw_mesh_add_node (mesh, xyz, mesh->highest_node + 1, 0);
}

static void
add_triangle (Reader *reader, const RwIndex corners[3])
{
  if (corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0])
    reader->n_collapsed++;
  else
    rw_mesh_add_next_cell (reader->model->mesh, RW_CELL_TRI3, corners, 0);
}

static void
read_binary (Reader *reader)
{
  RwScanner *scanner = &reader->scanner;
  scanner->input->binary = TRUE;
  scanner->encoding = RW_LITTLE_ENDIAN;
  rw_scan_bytes (scanner, RW_STL_TITLE_SIZE);
  gboolean coloured = FALSE;
  for (gsize n = rw_scan_count (scanner, RW_UINT32, TRIANGLE_SIZE);
       n > 0 && rw_scanner_ok (scanner); n--)
    {
      rw_scan_bytes (scanner, 3 * sizeof (float));
      RwIndex corners[3];
      for (int i = 0; i < 3; i++)
        corners[i] = scan_corner (reader);
      add_triangle (reader, corners);
      coloured |= rw_scan_integer (scanner, RW_UINT16) != 0;
    }
  if (rw_span_length (scanner->input->rest) >= TRIANGLE_SIZE)
    rw_scanner_fail (scanner, "there are more triangles than the file's count says");
  if (coloured)
    rw_model_drop (reader->model, "The triangles' colours are left out");
}

static void
read_facet (Reader *reader)
{
  RwScanner *scanner = &reader->scanner;
  /* The normal follows from the corners, and programs spell an undefined one in many ways. */
  for (int i = 0; i < 4; i++)
    rw_input_word (scanner->input);
  rw_scan_expect (scanner, "outer");
  rw_scan_expect (scanner, "loop");
  RwIndex corners[3];
  for (int i = 0; i < 3; i++)
    {
      rw_scan_expect (scanner, "vertex");
      corners[i] = scan_corner (reader);
    }
  rw_scan_expect (scanner, "endloop");
  rw_scan_expect (scanner, "endfacet");
  add_triangle (reader, corners);
}

/* The solids of a file that has several are groups. */
static void
read_solid (Reader *reader, GHashTable *known)
{
  RwScanner *scanner = &reader->scanner;
  RwModel *model = reader->model;
  rw_scan_expect (scanner, "solid");
  g_autofree char *name = rw_span_dup (rw_scan_line (scanner));
  RwIndex first = model->mesh->n_cells;
  RwSpan word = rw_input_word (scanner->input);
  for (; rw_span_is (word, "facet") && rw_scanner_ok (scanner);
       word = rw_input_word (scanner->input))
    read_facet (reader);
  scanner->input->rest.start = word.start;
  rw_scan_expect (scanner, "endsolid");
  rw_scan_line (scanner);

  if (*name == '\0' || (first == 0 && rw_span_is_empty (rw_span_trim (scanner->input->rest))))
    return;
  RwLabel label =
      rw_label_with (model->groups, 0, rw_named_groups_get (known, model->groups, name, 2));
  for (RwIndex cell = first; cell < model->mesh->n_cells; cell++)
    model->mesh->cells[cell].label = label;
}

static gboolean
read_stl (RwInput *input, G_GNUC_UNUSED const RwReadOptions *options, RwModel *model,
          GError **error)
{
  g_autoptr (RwIndexSet) points = rw_index_set_new (model->mesh, get_point);
  g_autoptr (GHashTable) known = rw_named_groups_new ();
  Reader reader = { .scanner = { input }, model, points };
  if (!is_text (input->content))
    read_binary (&reader);
  else
    while (!rw_span_is_empty (rw_span_trim (input->rest)) && rw_scanner_ok (&reader.scanner))
      read_solid (&reader, known);
  if (reader.n_collapsed > 0)
    rw_model_drop (model, "%d triangles with two equal corners are left out", reader.n_collapsed);
  return rw_scanner_finish (&reader.scanner, error);
}

const RwFormat rw_format_stl = {
  .name = "stl",
  .title = "STL",
  .extensions = { "stl" },
  .holds = RW_HOLDS_SKIN | RW_HOLDS_CELL_GROUPS,
  .cell_kinds = RW_KIND_BIT (RW_CELL_TRI3) | RW_KIND_BIT (RW_CELL_QUAD4),
  .sniff = sniff,
  .read = read_stl,
  .write = rw_stl_write,
};
