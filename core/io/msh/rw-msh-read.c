/* The sections of a .msh file, but for its nodes and elements. */

#include "core/io/msh/rw-msh-reader.h"
#include "core/io/rw-colour-notes.h"

/* Each takes two bytes at least, as text or binary. */
#define NUMBER_SIZE 2

gsize
rw_msh_scan_text_count (RwMshReader *reader, gsize item_size)
{
  reader->scanner.encoding = RW_TEXT;
  gsize count = rw_scan_count (&reader->scanner, RW_INT32, item_size);
  rw_span_take_line (&reader->scanner.input->rest);
  reader->scanner.encoding = reader->encoding;
  return count;
}

int
rw_msh_scan_tag (RwMshReader *reader)
{
  return abs (rw_scan_within (&reader->scanner, RW_INT32, -G_MAXINT32, G_MAXINT32, "a tag"));
}

RwLabel
rw_msh_add_physical (RwMshReader *reader, RwLabel label, int dimension, int physical)
{
  RwGroups *groups = reader->model->groups;
  if (physical == 0)
    return label;
  return rw_scanner_label_with (
      &reader->scanner, groups, label,
      rw_numbered_groups_get (reader->physicals, groups, dimension, physical));
}

static void
read_byte_order (RwMshReader *reader)
{
  RwScanner *scanner = &reader->scanner;
  scanner->input->binary = TRUE;
  scanner->encoding = RW_LITTLE_ENDIAN;
  gint64 one = rw_scan_integer (scanner, RW_INT32);
  reader->encoding = one == 1 ? RW_LITTLE_ENDIAN : RW_BIG_ENDIAN;
  if (one != 1 && one != 1 << 24)
    rw_scanner_fail (scanner, "the binary data is damaged: its first number is not 1");
}

static void
read_format (RwMshReader *reader)
{
  RwScanner *scanner = &reader->scanner;
  scanner->encoding = RW_TEXT;
  double version = rw_scan_real (scanner, RW_FLOAT64);
  if (!(version >= 2 && version < 3) && version != 4 && version != 4.1)
    rw_scanner_refuse (scanner, RW_ERROR_UNSUPPORTED,
                       "only versions 2, 4.0 and 4.1 of Gmsh's format are read");
  gboolean binary = rw_scan_within (scanner, RW_INT32, 0, 1, "the file type");
  int data_size = rw_scan_within (scanner, RW_INT32, 4, 8, "the data size");
  rw_scan_line (scanner);
  if (binary)
    read_byte_order (reader);
  reader->source->version = version < 3 ? RW_MSH_2_2 : version == 4 ? RW_MSH_4_0 : RW_MSH_4_1;
  reader->count_type = data_size == 4 ? RW_UINT32 : RW_UINT64;
  reader->tag_type = version == 4.1 ? reader->count_type : RW_UINT32;
}

static char *
scan_quoted (RwScanner *scanner)
{
  RwSpan *rest = &scanner->input->rest;
  rest->start = rw_span_trim (*rest).start;
  RwSpan text = rw_scan_line (scanner);
  if (rw_span_length (text) >= 2 && text.start[0] == '"' && text.end[-1] == '"')
    text = (RwSpan){ text.start + 1, text.end - 1 };
  return rw_span_dup (text);
}

static void
read_physical_names (RwMshReader *reader)
{
  RwScanner *scanner = &reader->scanner;
  RwGroups *groups = reader->model->groups;
  scanner->encoding = RW_TEXT;
  for (gsize n = rw_scan_count (scanner, RW_INT32, 3 * NUMBER_SIZE);
       n > 0 && rw_scanner_ok (scanner); n--)
    {
      int dimension = rw_scan_within (scanner, RW_INT32, 0, 3, "the dimension");
      int index =
          rw_numbered_groups_get (reader->physicals, groups, dimension, rw_msh_scan_tag (reader));
      g_autofree char *name = scan_quoted (scanner);
      RwGroup *group = rw_groups_get (groups, index);
      if (*name == '\0')
        continue;
      g_free (group->name);
      group->name = g_steal_pointer (&name);
    }
}

static void
skip_list (RwMshReader *reader, gsize item_length)
{
  gsize count = rw_scan_count (&reader->scanner, reader->count_type, NUMBER_SIZE);
  rw_scan_skip (&reader->scanner, RW_INT32, item_length * count);
}

static void
read_entity (RwMshReader *reader, int dimension, gboolean partitioned)
{
  RwScanner *scanner = &reader->scanner;
  int tag = rw_msh_scan_tag (reader);
  gboolean seam = FALSE;
  if (partitioned)
    {
      seam = rw_scan_integer (scanner, RW_INT32) > dimension;
      rw_scan_skip (scanner, RW_INT32, 1);
      skip_list (reader, 1);
    }
  gboolean has_box = dimension > 0 || reader->source->version == RW_MSH_4_0;
  rw_scan_skip (scanner, RW_FLOAT64, has_box ? 6 : 3);

  RwLabel label = seam ? RW_MSH_SEAM : 0;
  for (gsize n = rw_scan_count (scanner, reader->count_type, NUMBER_SIZE);
       n > 0 && rw_scanner_ok (scanner); n--)
    {
      int physical = rw_msh_scan_tag (reader);
      if (!seam)
        label = rw_msh_add_physical (reader, label, dimension, physical);
    }
  g_hash_table_insert (reader->entity_labels[dimension], GINT_TO_POINTER (tag),
                       GUINT_TO_POINTER (label));
  if (dimension > 0)
    skip_list (reader, 1);
}

static void
read_entity_lists (RwMshReader *reader, gboolean partitioned)
{
  gsize counts[4];
  for (int dimension = 0; dimension < 4; dimension++)
    counts[dimension] = rw_scan_count (&reader->scanner, reader->count_type, 5 * NUMBER_SIZE);
  for (int dimension = 0; dimension < 4; dimension++)
    for (gsize i = 0; i < counts[dimension] && rw_scanner_ok (&reader->scanner); i++)
      read_entity (reader, dimension, partitioned);
}

static void
read_entities (RwMshReader *reader)
{
  read_entity_lists (reader, FALSE);
}

static void
read_partitioned_entities (RwMshReader *reader)
{
  rw_scan_skip (&reader->scanner, reader->count_type, 1);
  skip_list (reader, 2); /* Ghost entities. */
  read_entity_lists (reader, TRUE);
  reader->partitioned = TRUE;
}

/* A partitioned view comes in several sections, which fill one field. */
static RwField *
get_field (RwMshReader *reader, RwMshView view, gboolean on_nodes, int n_components)
{
  g_autofree char *name = view.step == 0 ? g_strdup (view.name)
                                         : g_strdup_printf ("%s (step %d)", view.name, view.step);
  const RwMesh *mesh = reader->model->mesh;
  gsize length = (gsize) n_components * (on_nodes ? mesh->n_nodes : mesh->n_cells);
  for (guint i = 0; i < reader->model->fields->len; i++)
    {
      RwField *field = reader->model->fields->pdata[i];
      if (g_str_equal (field->name, name) && field->on_nodes == on_nodes
          && field->n_components == n_components && field->values->len == length)
        return field;
    }
  view.name = g_strdup (view.name);
  g_hash_table_insert (reader->source->views, g_strdup (name), g_memdup2 (&view, sizeof view));
  return rw_scanner_add_field (&reader->scanner, reader->model, name, on_nodes, n_components);
}

static void
read_values (RwMshReader *reader, RwField *field, gsize count)
{
  RwScanner *scanner = &reader->scanner;
  for (gsize i = 0; i < count && rw_scanner_ok (scanner); i++)
    {
      gint64 number = rw_scan_integer (scanner, RW_UINT32);
      RwIndex item;
      if (!rw_number_map_get (field->on_nodes ? reader->nodes : reader->cells, number, &item,
                              scanner->input, rw_scanner_error (scanner)))
        return;
      if (item == RW_MSH_NO_CELL)
        rw_scan_skip (scanner, RW_FLOAT64, field->n_components);
      for (int k = 0; item != RW_MSH_NO_CELL && k < field->n_components; k++)
        rw_field_values (field, item)[k] = rw_scan_real (scanner, RW_FLOAT64);
    }
}

static void
read_view (RwMshReader *reader, gboolean on_nodes)
{
  RwScanner *scanner = &reader->scanner;
  scanner->encoding = RW_TEXT;
  gsize n_strings = rw_scan_count (scanner, RW_INT32, NUMBER_SIZE);
  g_autofree char *name = n_strings > 0 ? scan_quoted (scanner) : g_strdup ("View");
  for (gsize i = 1; i < n_strings; i++)
    g_free (scan_quoted (scanner));
  RwMshView view = { .name = name };
  gsize n_reals = rw_scan_count (scanner, RW_INT32, NUMBER_SIZE);
  if (n_reals > 0)
    view.time = rw_scan_real (scanner, RW_FLOAT64);
  rw_scan_skip (scanner, RW_FLOAT64, MAX (n_reals, 1) - 1);
  int n_integers = rw_scan_within (scanner, RW_INT32, 3, 99, "the number of integer tags");
  view.step = rw_scan_within (scanner, RW_INT32, 0, G_MAXINT32, "the time step");
  int n_components =
      rw_scan_within (scanner, RW_INT32, 1, RW_MAX_FIELD_COMPONENTS, "the number of components");
  gsize count = rw_scan_count (scanner, RW_INT32, 2 * NUMBER_SIZE);
  rw_scan_skip (scanner, RW_INT32, n_integers - 3);
  rw_scan_line (scanner);

  scanner->encoding = reader->encoding;
  RwField *field = get_field (reader, view, on_nodes, n_components);
  if (field != NULL)
    read_values (reader, field, count);
}

static void
read_node_data (RwMshReader *reader)
{
  read_view (reader, TRUE);
}

static void
read_element_data (RwMshReader *reader)
{
  read_view (reader, FALSE);
}

static const struct
{
  const char *name;
  /* NULL for a section that refers to entities or elements in a way that we cannot keep true. */
  void (*read) (RwMshReader *reader);
} sections[] = {
  { "$MeshFormat", read_format },
  { "$PhysicalNames", read_physical_names },
  { "$Entities", read_entities },
  { "$PartitionedEntities", read_partitioned_entities },
  { "$Nodes", rw_msh_read_nodes },
  { "$ParametricNodes", rw_msh_read_parametric_nodes },
  { "$Elements", rw_msh_read_elements },
  { "$NodeData", read_node_data },
  { "$ElementData", read_element_data },
  { "$ElementNodeData", NULL },
  { "$GhostElements", NULL },
  { "$Parametrizations", NULL },
  { "$Periodic", NULL },
};

static void
skip_to (RwScanner *scanner, const char *end_word)
{
  RwSpan *rest = &scanner->input->rest;
  const char *found = rw_span_find (*rest, end_word);
  rest->start = found != NULL ? found : rest->end;
}

static void
read_section (RwMshReader *reader, RwSpan word)
{
  RwScanner *scanner = &reader->scanner;
  g_autofree char *name = rw_span_dup (word);
  g_autofree char *end_word = g_strconcat ("$End", name + 1, NULL);
  gsize known = 0;
  while (known < G_N_ELEMENTS (sections) && !rw_span_is (word, sections[known].name))
    known++;
  rw_scan_line (scanner);
  scanner->encoding = reader->encoding;

  if (known < G_N_ELEMENTS (sections) && sections[known].read != NULL)
    sections[known].read (reader);
  else
    skip_to (scanner, end_word);
  rw_scan_expect (scanner, end_word);

  if (rw_span_is (word, "$ReworkColours"))
    reader->colours = (RwSpan){ word.end, scanner->input->rest.start };
  else if (known == G_N_ELEMENTS (sections))
    {
      g_string_append_len (reader->source->sections, word.start,
                           scanner->input->rest.start - word.start);
      g_string_append_c (reader->source->sections, '\n');
      g_ptr_array_add (reader->source->section_names, g_steal_pointer (&name));
    }
  else if (sections[known].read == NULL)
    rw_model_drop (reader->model, "The section %s is left out", sections[known].name);
}

static void
read_sections (RwMshReader *reader)
{
  RwScanner *scanner = &reader->scanner;
  while (rw_scanner_ok (scanner))
    {
      RwSpan word = rw_input_word (scanner->input);
      if (rw_span_is_empty (word))
        return;
      if (rw_span_is (word, "$NOD"))
        rw_scanner_refuse (scanner, RW_ERROR_UNSUPPORTED,
                           "version 1 of Gmsh's format is not read; save it anew in Gmsh");
      else if (*word.start == '$')
        read_section (reader, word);
      else
        rw_scan_line (scanner); /* Gmsh too passes over text between sections. */
    }
}

static void
clear_reader (RwMshReader *reader)
{
  rw_number_map_free (reader->nodes);
  rw_number_map_free (reader->cells);
  g_hash_table_unref (reader->physicals);
  g_array_unref (reader->stretches);
  for (int dimension = 0; dimension < 4; dimension++)
    {
      g_hash_table_unref (reader->entity_labels[dimension]);
      rw_index_set_free (reader->listed[dimension]);
    }
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RwMshReader, clear_reader)

gboolean
rw_msh_read (RwInput *input, G_GNUC_UNUSED const RwReadOptions *options, RwModel *model,
             GError **error)
{
  g_auto (RwMshReader) reader = {
    .scanner = { input },
    .model = model,
    .source = rw_msh_source_new (),
    .nodes = rw_number_map_new ("node"),
    .cells = rw_number_map_new ("element"),
    .physicals = rw_numbered_groups_new (),
    .stretches = g_array_new (FALSE, FALSE, sizeof (RwMshStretch)),
  };
  for (int dimension = 0; dimension < 4; dimension++)
    reader.entity_labels[dimension] = g_hash_table_new (NULL, NULL);
  model->source.data = reader.source;
  model->source.free_data = rw_msh_source_free;

  read_sections (&reader);
  if (!reader.has_elements)
    rw_scanner_fail (&reader.scanner,
                     "there is no $Elements section: the file is cut short, or no Gmsh mesh");
  if (!rw_scanner_finish (&reader.scanner, error))
    return FALSE;
  if (reader.partitioned)
    rw_model_drop (model, "The mesh's partitions are joined");
  if (reader.n_reduced > 0)
    rw_model_drop (model, "%d wedges and pyramids lose the nodes at the centres of their faces",
                   reader.n_reduced);
  rw_colour_notes_read (model->groups, reader.colours, "");
  rw_msh_keep_entities (&reader);
  return TRUE;
}
